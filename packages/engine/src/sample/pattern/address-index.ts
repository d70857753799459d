import type { IpAddress } from '../../io/ip.ts';
import { toIpv4 } from '../casts.ts';
import { type Entry, EntryMap, type Index, ScanIndex } from './entry.ts';
import { isInNetwork, type Network, parseNetwork } from './network.ts';

type Key = number | string;

const ipv4Key = (address: IpAddress, mask: IpAddress): Key => address.word3 & mask.word3;

function ipv6Key(address: IpAddress, mask: IpAddress): Key {
  const a = address.word0 & mask.word0;
  const b = address.word1 & mask.word1;
  const c = address.word2 & mask.word2;
  const d = address.word3 & mask.word3;
  return String.fromCharCode(a >>> 16, a, b >>> 16, b, c >>> 16, c, d >>> 16, d);
}

/** The networks of one family: one lookup for each length of prefix in use, the longest first. */
class Prefixes {
  #levels: { readonly bits: number; readonly mask: IpAddress; readonly entries: EntryMap<Key> }[] = [];

  constructor(private readonly keyOf: (address: IpAddress, mask: IpAddress) => Key) {}

  add({ address, mask }: Network, bits: number, entry: Entry): void {
    let level = this.#levels.find((other) => other.bits === bits);
    if (!level) {
      level = { bits, mask, entries: new EntryMap() };
      this.#levels = [...this.#levels, level].sort((left, right) => right.bits - left.bits);
    }
    level.entries.add(this.keyOf(address, mask), entry);
  }

  remove({ address, mask, bits }: Network, entry: Entry): void {
    this.#levels.find((level) => level.bits === bits)?.entries.remove(this.keyOf(address, mask), entry);
    this.#levels = this.#levels.filter(({ entries }) => entries.size > 0);
  }

  all({ address, mask, bits }: Network): Entry[] {
    return this.#levels.find((level) => level.bits === bits)?.entries.all(this.keyOf(address, mask)) ?? [];
  }

  find(address: IpAddress): Entry | undefined {
    for (const { mask, entries } of this.#levels) {
      const entry = entries.get(this.keyOf(address, mask));
      if (entry) return entry;
    }
    return undefined;
  }
}

/** The longest prefix of the sample's own family wins, then that of the other family, then masks with holes. */
export class AddressIndex implements Index<IpAddress> {
  readonly #prefixes = { 4: new Prefixes(ipv4Key), 6: new Prefixes(ipv6Key) };
  readonly #irregular = new ScanIndex<IpAddress, Network>((key) => parseNetwork(key, true), isInNetwork);

  constructor(private readonly allowNames: boolean) {}

  add(entry: Entry): void {
    const network = parseNetwork(entry.key, this.allowNames);
    if (network.bits === undefined) this.#irregular.add(entry);
    else this.#prefixes[network.address.family].add(network, network.bits, entry);
  }

  remove(entry: Entry): void {
    const network = parseNetwork(entry.key, true);
    if (network.bits === undefined) this.#irregular.remove(entry);
    else this.#prefixes[network.address.family].remove(network, entry);
  }

  alike(key: string): Entry[] {
    const network = parseNetwork(key, true);
    return network.bits === undefined
      ? [...this.#irregular.entries]
      : this.#prefixes[network.address.family].all(network);
  }

  find(sample: IpAddress): Entry | undefined {
    const { 4: ipv4, 6: ipv6 } = this.#prefixes;
    if (sample.family === 4) return ipv4.find(sample) ?? ipv6.find(sample) ?? this.#irregular.find(sample);
    const entry = ipv6.find(sample);
    if (entry) return entry;
    const embedded = toIpv4(sample);
    return embedded && (ipv4.find(embedded) ?? this.#irregular.find(embedded));
  }
}
