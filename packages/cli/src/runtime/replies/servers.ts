import { eachLine, numberOrText, type Value, type View } from './view.ts';

/** One line of `show servers state`, keyed by HAProxy's column names, and `state` in the words of `show stat`. */
export type ServerState = {
  be_name: string;
  srv_name: string;
  state: 'UP' | 'DOWN' | 'NOLB' | 'DRAIN' | 'MAINT';
  [column: string]: Value;
};

/** The bits of `srv_admin_state`: forced, inherited, by resolution and by host name; then forced and inherited. */
const MAINTENANCE = 0x01 | 0x02 | 0x20 | 0x40;
const DRAIN = 0x08 | 0x10;

function stateOf({ srv_admin_state: admin, srv_op_state: operational }: Record<string, Value>): ServerState['state'] {
  if (Number(admin) & MAINTENANCE) return 'MAINT';
  if (operational === 0) return 'DOWN';
  if (Number(admin) & DRAIN) return 'DRAIN';
  return operational === 3 ? 'NOLB' : 'UP';
}

/** Columns between spaces, under a `# ` heading. The last one takes whatever is left over. */
function spacedColumns(): (lines: string[]) => Record<string, Value>[] {
  let names: string[] | undefined;
  return eachLine((line) => {
    if (line.startsWith('# ')) names = line.slice(2).trim().split(' ');
    if (!names || line === '' || line.startsWith('# ')) return undefined;
    const cells = line.trimEnd().split(' ');
    cells.push(cells.splice(names.length - 1).join(' '));
    const value = (name: string, cell?: string): Value =>
      !cell || cell === '-' ? null : name.endsWith('name') ? cell : numberOrText(cell);
    return Object.fromEntries(
      names.flatMap((name, index) => (name === '-' ? [] : [[name, value(name, cells[index])]])),
    );
  })();
}

export const serverStatesView: View<ServerState> = {
  parser() {
    const parse = spacedColumns();
    return (lines) => parse(lines).map((row) => ({ ...row, state: stateOf(row) }) as ServerState);
  },
  columns: [
    'be_name',
    'srv_name',
    'state',
    'srv_addr',
    'srv_port',
    'srv_uweight',
    'srv_time_since_last_change',
    'srv_fqdn',
  ],
  unitOf: (column) => (column === 'srv_time_since_last_change' ? 'seconds' : undefined),
};

export const serverConnectionsView: View = { parser: spacedColumns };

export const backendsView: View = { parser: spacedColumns };

export const weightView: View = {
  single: true,
  parser: eachLine((line) => {
    const match = /(\d+) \(initial (\d+)\)/.exec(line);
    return match ? { weight: Number(match[1]), initial: Number(match[2]) } : undefined;
  }),
};
