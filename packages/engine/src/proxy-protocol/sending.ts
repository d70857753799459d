import type { Handshake } from '../backend/connecting.ts';
import { checksLikeTraffic } from '../backend/health/connection.ts';
import { each, flag, type Field as KeywordField, keywordTable } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { wordBytes } from '../sample/bytes.ts';
import { uniqueIdOf } from '../sample/unique-id.ts';
import { type Endpoints, Field, receivedHeader } from '../state/proxy-header.ts';
import type { Server } from '../state/server.ts';
import { Outcome } from '../state/stages.ts';
import { commonName, keyDescription, type TlsFacts } from '../state/tls-facts.ts';
import type { Stream } from '../stream/stream.ts';
import { formatField, formatV1, formatV2, LONGEST_FIELDS } from './header.ts';

const EXTRAS = ['ssl', 'cert-cn', 'ssl-cipher', 'cert-sig', 'cert-key', 'authority', 'crc32c', 'unique-id'] as const;
type Part = 'v1' | 'v2' | (typeof EXTRAS)[number];

/** What each keyword turns on, and its `no-` form turns off. */
const SWITCHES: Record<string, Part[]> = {
  'send-proxy': ['v1'],
  'send-proxy-v2': ['v2'],
  'send-proxy-v2-ssl': ['v2', 'ssl'],
  'send-proxy-v2-ssl-cn': ['v2', 'ssl', 'cert-cn'],
};
const INSIDE_SSL: readonly Part[] = ['ssl', 'cert-cn', 'ssl-cipher', 'cert-sig', 'cert-key'];
const [USED_TLS, CERTIFICATE_ON_CONNECTION, CERTIFICATE_IN_SESSION] = [1, 2, 4];

const switches: KeywordField<Part[]> = {
  keywords: Object.keys(SWITCHES).flatMap((keyword) => [keyword, `no-${keyword}`]),
  initial: [],
  read({ setting: { keyword } }, _site, previous) {
    if (!keyword.startsWith('no-')) return [...previous, ...SWITCHES[keyword]];
    return previous.filter((part) => !SWITCHES[keyword.slice('no-'.length)].includes(part));
  },
};

const options = keywordTable('server', {
  switches,
  extras: each('proxy-v2-options', (args) =>
    args
      .text('a list of options')
      .split(',')
      .map((name) => EXTRAS.find((extra) => extra === name) ?? args.fail(`'${name}' is none of ${EXTRAS.join(', ')}`)),
  ),
  inChecks: flag('check-send-proxy', 'no-check-send-proxy'),
});

const globals = keywordTable('global', { neverLocal: flag('pp2-never-send-local') });

function readParts(server: Server, site: Site): ReadonlySet<Part> {
  const { switches, extras } = options.read(server.line, site);
  return new Set([...switches, ...extras.flat()]);
}

/** Section 2.2.6 of the specification. */
function describeTls(tls: TlsFacts | undefined, parts: ReadonlySet<Part>): string {
  if (!tls) return `\0${wordBytes(0)}`;
  const { peerCertificate: client, ownCertificate: own } = tls;
  const flags = client ? CERTIFICATE_IN_SESSION | (tls.resumed ? 0 : CERTIFICATE_ON_CONNECTION) : 0;
  return [
    String.fromCharCode(USED_TLS | flags),
    wordBytes(tls.faults?.at(-1)?.code ?? 0),
    formatField(Field.SslVersion, tls.version),
    parts.has('cert-cn') && client ? formatField(Field.SslCommonName, commonName(client.subject)?.slice(0, 255)) : '',
    parts.has('cert-key') && own ? formatField(Field.SslKeyAlgorithm, keyDescription(own)) : '',
    parts.has('cert-sig') ? formatField(Field.SslSignatureAlgorithm, own?.signatureAlgorithm) : '',
    parts.has('ssl-cipher') ? formatField(Field.SslCipher, tls.cipher) : '',
  ].join('');
}

/** A value that the next hop would have to refuse is left out. */
function boundedField(type: Field, value: string | undefined): string {
  return value && value.length <= (LONGEST_FIELDS[type] ?? 0) ? formatField(type, value) : '';
}

function headerWriter(parts: ReadonlySet<Part>): (stream: Stream) => string {
  if (!parts.has('v2')) return formatV1;
  const describesTls = INSIDE_SSL.some((part) => parts.has(part));
  return (stream) => {
    const { session } = stream;
    const authority = receivedHeader.get(session)?.fields.get(Field.Authority) ?? session.tls?.serverName;
    const fields = [
      formatField(Field.Alpn, session.tls?.alpn),
      parts.has('authority') ? boundedField(Field.Authority, authority) : '',
      parts.has('unique-id') ? boundedField(Field.UniqueId, uniqueIdOf(stream)) : '',
      describesTls ? formatField(Field.Ssl, describeTls(session.tls, parts)) : '',
    ];
    return formatV2(stream, fields.join(''), parts.has('crc32c'));
  };
}

/** A check speaks for itself: version 2 says so, and version 1 can only name the connection's own ends. */
function checkHandshake(parts: ReadonlySet<Part>, neverLocal: boolean): Handshake {
  return ({ transport, address }) => {
    const own: Endpoints = { source: transport.localAddress(), destination: address };
    const header = parts.has('v2') ? formatV2(neverLocal ? own : undefined, '', parts.has('crc32c')) : formatV1(own);
    transport.writeText(header);
    return Outcome.Next;
  };
}

const sends = (parts: ReadonlySet<Part>): boolean => parts.has('v1') || parts.has('v2');

export const proxyHeaderSending: Feature = {
  keywords: [options, globals],
  configure(site) {
    globals.read(site.runtime.config.global, site);
  },
  configureServer(server, site) {
    const parts = readParts(server, site);
    if (!sends(parts)) return;
    const write = headerWriter(parts);
    server.link.poolKeyParts.push(write);
    server.link.handshakes.push(({ transport, dialer: { stream } }) => {
      transport.writeText(stream ? write(stream) : formatV1(undefined));
      return Outcome.Next;
    });
  },
  checkHandshakes(server, connection, site) {
    const parts = readParts(server, site);
    const byServer = options.read(server.line, site).inChecks || (sends(parts) && checksLikeTraffic(server));
    if (!connection.sendProxy && !(connection.usesServerOptions && byServer)) return [];
    return [checkHandshake(parts, globals.read(site.runtime.config.global, site).neverLocal)];
  },
};
