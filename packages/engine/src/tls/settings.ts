import type { Scope, Setting, Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { type Arguments, ConfigError } from '../load/arguments.ts';
import { choice, each, type Field, flag, keywordTable, last, meaningless } from '../load/keywords.ts';
import type { Site } from '../load/loader.ts';
import type { Runtime } from '../state/runtime.ts';
import { versionFields } from './versions.ts';

const file = (args: Arguments): Word => args.word('a file');
const list = (args: Arguments): string => args.text('a list');

function protocolList(args: Arguments): string[] {
  const names = args.text('a list of protocols').split(',').filter(Boolean);
  if (names.some(({ length }) => length > 255)) args.fail('the name of a protocol has at most 255 characters');
  return names;
}

/** Which of OpenSSL's verification errors do not end a handshake. */
function ignoredErrors(args: Arguments): (code: number) => boolean {
  if (args.accept('all')) return () => true;
  const text = args.text("'all' or a list of numbers");
  if (!/^\d+(,\d+)*$/.test(text)) args.fail(`'${args.setting.keyword}' expects 'all' or numbers, not ${quoted(text)}`);
  const codes = text.split(',').map(Number);
  return (code) => codes.includes(code);
}

const ignoreNone = (_code: number): boolean => false;

const BOTH_SIDES = {
  ...versionFields,
  alpn: last('alpn', protocolList),
  authorities: last('ca-file', file),
  revocations: last('crl-file', file),
  ciphers: last('ciphers', list),
  cipherSuites: last('ciphersuites', list),
  curves: last('curves', list),
  signatureAlgorithms: last('sigalgs', list),
  noTickets: flag('no-tls-tickets', 'tls-tickets'),
};

export const bindKeywords = keywordTable('bind', {
  ...BOTH_SIDES,
  enabled: flag('ssl'),
  sources: each(['crt', 'crt-list'], (args) => ({ isList: args.setting.keyword === 'crt-list', word: file(args) })),
  strictSni: flag('strict-sni', 'no-strict-sni'),
  curve: last('ecdhe', (args) => args.text('a curve')),
  preferClientCiphers: flag('prefer-client-ciphers'),
  verify: last('verify', (args) => args.oneOf(['none', 'optional', 'required']), 'none' as const),
  moreAuthorities: last('ca-verify-file', file),
  ignoresInChain: last('ca-ignore-err', ignoredErrors, ignoreNone),
  ignoresInLeaf: last('crt-ignore-err', ignoredErrors, ignoreNone),
  ticketKeys: last('tls-ticket-keys', file),
  noNames: last('no-ca-names', ({ setting }, { loader }) =>
    loader.warn(setting.place, 'the engine always tells clients the names of the CAs that it trusts'),
  ),
});

export const serverKeywords = keywordTable('server', {
  ...BOTH_SIDES,
  enabled: flag('ssl', 'no-ssl'),
  certificate: last('crt', file),
  verify: last('verify', (args) => args.oneOf(['none', 'required'])),
  verifyHost: last('verifyhost', (args) => args.text('a host name')),
  serverName: last('sni', (args) => args.word('a sample expression')),
  checksEnabled: flag('check-ssl', 'no-check-ssl'),
  checkServerName: last('check-sni', (args) => args.text('a host name')),
  checkAlpn: last('check-alpn', protocolList),
  noReuse: flag('no-ssl-reuse', 'ssl-reuse'),
});

export type BindSettings = ReturnType<typeof bindKeywords.read>;
export type ServerSettings = ReturnType<typeof serverKeywords.read>;

const WITH_VALUE = /^(alpn|npn|verify|ecdhe|curves|sigalgs|ciphers|ciphersuites|ssl-m..-ver|.*-file)$/;

/** Reads options that do not stand on a `bind` or `server` line as if they did. */
export function asSettings(words: readonly Word[]): Setting[] {
  const settings: Setting[] = [];
  for (let at = 0; at < words.length; at++) {
    const { text: keyword, place } = words[at];
    const args = WITH_VALUE.test(keyword) ? words.slice(++at, at + 1) : [];
    settings.push({ keyword, place, args, negated: false });
  }
  return settings;
}

/** `ssl-default-bind-ciphers X` comes to `ciphers X` at the start of every line. */
function defaultsFor(side: 'bind' | 'server'): Field<Setting[][]> {
  const prefix = `ssl-default-${side}-`;
  const keywords = ['options', 'ciphers', 'ciphersuites', 'curves', 'sigalgs'].map((name) => prefix + name);
  return each(keywords, (args) => {
    const keyword = args.setting.keyword.slice(prefix.length);
    if (keyword !== 'options') return [{ ...args.setting, keyword, args: args.rest() }];
    const settings = asSettings(args.rest());
    const known = (side === 'bind' ? bindKeywords : serverKeywords).keywords;
    const odd = settings.find(({ keyword }) => !known.includes(keyword));
    if (odd) throw new ConfigError(`the engine does not support ${quoted(odd.keyword)} here`, odd.place);
    return settings;
  });
}

const folder = (args: Arguments): Word => args.word('a folder');
const bytes = (args: Arguments): number => args.integer();

export const globalKeywords = keywordTable('global', {
  bindDefaults: defaultsFor('bind'),
  serverDefaults: defaultsFor('server'),
  serverVerify: last('ssl-server-verify', (args) => args.oneOf(['none', 'required']), 'required' as const),
  certificateBase: last('crt-base', folder),
  authorityBase: last('ca-base', folder),
  issuers: last('issuers-chain-path', folder),
  dhParameters: last('ssl-dh-param-file', file),
  extraFiles: last('ssl-load-extra-files', (args) => args.rest().map(({ text }) => text), ['all']),
  dropsExtension: flag('ssl-load-extra-del-ext'),
  skipsRoot: flag('ssl-skip-self-issued-ca'),
  maxConnections: last('maxsslconn', (args) => args.integer(), 0),
  maxRate: last('maxsslrate', (args) => args.integer(), 0),
  cacheBlocks: last('tune.ssl.cachesize', (args) => args.integer(0, 5_000_000), 20_000),
  lifetime: last('tune.ssl.lifetime', (args) => args.seconds()),
  maxRecord: choice({ 'tune.ssl.maxrecord': bytes, 'tune.ssl.hard-maxrecord': bytes }, 0),
  helloCapture: choice({ 'tune.ssl.capture-buffer-size': bytes, 'tune.ssl.capture-cipherlist-size': bytes }, 0),
  keepsSecrets: last('tune.ssl.keylog', (args) => args.oneOf(['on', 'off']) === 'on', false),
});

/** Node's OpenSSL has neither NPN nor early data, and sizes its DH group by the certificate's key. */
export const KNOBS = {
  bind: meaningless('bind', ['npn', 'allow-0rtt']),
  server: meaningless('server', ['npn', 'allow-0rtt']),
  global: meaningless('global', [
    'tune.ssl.default-dh-param',
    'tune.ssl.ssl-ctx-cache-size',
    'tune.ssl.force-private-cache',
    'ssl-mode-async',
  ]),
};

/** What `global` says about TLS. The feature attaches it to the runtime before anything else. */
export class TlsGlobals {
  constructor(readonly values: ReturnType<typeof globalKeywords.read>) {}
}

export function tlsGlobals(runtime: Runtime): TlsGlobals['values'] {
  return (runtime.findUnit(TlsGlobals) as TlsGlobals).values;
}

/** A line's options, after the global defaults and before those of one line of a `crt-list`. */
export function readBindSettings(line: Scope, site: Site, overrides: readonly Setting[] = []): BindSettings {
  const scope = {
    ...line,
    settings: [...tlsGlobals(site.runtime).bindDefaults.flat(), ...line.settings, ...overrides],
  };
  KNOBS.bind.read(scope, site);
  return bindKeywords.read(scope, site);
}

export function readServerSettings(line: Scope, site: Site): ServerSettings {
  const { serverDefaults, serverVerify } = tlsGlobals(site.runtime);
  KNOBS.server.read(line, site);
  const values = serverKeywords.read({ ...line, settings: [...serverDefaults.flat(), ...line.settings] }, site);
  return { ...values, verify: values.verify ?? serverVerify };
}
