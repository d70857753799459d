import { blocksOf, mapValues, numberOrText, pairsOf, type Value, type View } from './view.ts';

/** One peer of one `peers` section. Its other fields keep HAProxy's names. */
export type PeerState = {
  section: string;
  name: string;
  local: boolean;
  active: boolean;
  addr: string;
  /** Such as `ESTA` for an established link, or `CONN` while connecting. */
  status: string;
  tables: string[];
  [field: string]: Value | boolean | string[];
};

function parsePeer(section: string, block: string[]): PeerState {
  const [, name = '', traits = ''] = / id=([^\s(]+)\((.*?)\)/.exec(block[0]) ?? [];
  const { id: _, addr, last_status: status, ...counters } = pairsOf(block.slice(0, 2).join(' '));
  const tables = new Set(block.flatMap((line) => /^\s+table:\S+ id=(\S+)/.exec(line)?.[1] ?? []));
  const [local, active] = ['local', 'active'].map((trait) => traits.split(',').includes(trait));
  return { section, name, local, active, addr, status, tables: [...tables], ...mapValues(counters, numberOrText) };
}

export const peersView: View<PeerState> = {
  whole: true,
  parser: () => (lines) =>
    blocksOf(lines, /^0x/).flatMap((section) =>
      blocksOf(section, /^ {2}0x/).map((block) => parsePeer(pairsOf(section[0]).id, block)),
    ),
  columns: ['section', 'name', 'local', 'addr', 'status', 'last_hdshk', 'tables'],
};
