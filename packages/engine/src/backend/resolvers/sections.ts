import { readFileSync } from 'node:fs';
import type { Scope, Word } from '../../config/model.ts';
import { quoted } from '../../config/text.ts';
import { SocketAddress } from '../../io/address.ts';
import { withAddress } from '../../io/config-addresses.ts';
import { IpAddress } from '../../io/ip.ts';
import { type Arguments, ConfigError, describeSystemError, didYouMean } from '../../load/arguments.ts';
import { readAddress } from '../../load/endpoints.ts';
import { each, type Field, keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { Nameserver } from './nameserver.ts';
import { Resolver } from './resolver.ts';

const SYSTEM_FILE = '/etc/resolv.conf';
const DNS_PORT = 53;
const SMALLEST_PAYLOAD = 512;

/** Makes a line's nameservers, once the section's `accepted_payload_size` is known. */
type Nameservers = (payloadSize: number) => Nameserver[];

function systemNameservers(text: string): Nameservers {
  const ips = [...text.matchAll(/^nameserver\s+(\S+)/gm)].flatMap(([, host]) => IpAddress.parse(host) ?? []);
  return (size) =>
    ips.map((ip) => Object.assign(new Nameserver(`${ip}`, false, size), { address: new SocketAddress(ip, DNS_PORT) }));
}

function readNameservers(args: Arguments, site: Site): Nameservers {
  if (args.setting.keyword === 'parse-resolv-conf') {
    try {
      return systemNameservers(readFileSync(SYSTEM_FILE, 'latin1'));
    } catch (error) {
      site.loader.warn(args.place, `cannot read ${SYSTEM_FILE}: ${describeSystemError(error)}`);
      return () => [];
    }
  }
  const name = args.text('a name');
  const word = args.word('an address');
  const overTcp = readAddress(word, ['ip']).socketType === 'stream';
  return (size) => {
    const nameserver = new Nameserver(name, overTcp, size);
    withAddress(word, site, (address) => Object.assign(nameserver, { address }));
    return [nameserver];
  };
}

const time = (keyword: string, fallback: number): Field<number> => last(keyword, (args) => args.time(), fallback);

const settings = keywordTable('resolvers', {
  lines: each(['nameserver', 'parse-resolv-conf'], readNameservers),
  payloadSize: last('accepted_payload_size', (args) => args.integer(SMALLEST_PAYLOAD, 65535), SMALLEST_PAYLOAD),
  tries: last('resolve_retries', (args) => args.integer(), 3),
  period: time('timeout resolve', 1000),
  patience: time('timeout retry', 1000),
  nx: time('hold nx', 30_000),
  refused: time('hold refused', 30_000),
  timeout: time('hold timeout', 30_000),
  other: time('hold other', 30_000),
  valid: time('hold valid', 10_000),
  obsolete: time('hold obsolete', 0),
});

/** All `resolvers` sections, by name. */
export class Resolvers {
  readonly byName = new Map<string, Resolver>();

  /** A config that names `default` without defining it gets the system's nameservers. */
  find({ text, place }: Pick<Word, 'text' | 'place'>, site: Site): Resolver {
    const known = this.byName.get(text);
    if (known) return known;
    if (text === 'default')
      return this.add(
        text,
        { place, settings: [{ keyword: 'parse-resolv-conf', negated: false, args: [], place }] },
        site,
      );
    throw new ConfigError(
      `there is no 'resolvers' section named ${quoted(text)}`,
      place,
      didYouMean(text, this.byName.keys()),
    );
  }

  add(name: string, scope: Scope, site: Site): Resolver {
    const { lines, payloadSize, tries, period, patience, ...hold } = settings.read(scope, site);
    const nameservers = lines.flatMap((make) => site.loader.attempt(() => make(payloadSize)) ?? []);
    const resolver = new Resolver(name, { nameservers, tries, period, patience, hold }, site.runtime);
    this.byName.set(name, resolver);
    site.runtime.onStop(() => resolver.close());
    return resolver;
  }
}

/** It comes before the rules, which may name a section. */
export const resolverSections: Feature = {
  keywords: [settings],
  configure(site) {
    for (const section of site.loader.claimSections('resolvers'))
      site.runtime.unit(Resolvers).add(section.name, section, site);
  },
};
