/** The format of `show servers state`, which is also that of state files. */

import type { Scope } from '../../config/model.ts';
import { clock } from '../../io/clock.ts';
import { type CheckState, CheckStatus, Verdict } from '../../state/check-state.ts';
import { Admin, Health, type Server } from '../../state/server.ts';
import { NamedServer } from '../resolvers/named-server.ts';
import { CheckTargets } from './connection.ts';

export enum CheckBit {
  Running = 0x01,
  Configured = 0x02,
  Enabled = 0x04,
  Paused = 0x08,
  Agent = 0x10,
}

const VERSION = '1';
const DEFAULT_RISE = 2;

function bitsOf(check: CheckState): number {
  return CheckBit.Configured | (check.enabled ? CheckBit.Enabled : 0) | (check.running ? CheckBit.Running : 0);
}

function checkBits({ check, inMaintenance, state }: Server): number {
  if (!check) return state.admin & Admin.ConfiguredMaintenance ? CheckBit.Paused : 0;
  return bitsOf(check) | (check.enabled && inMaintenance ? CheckBit.Paused : 0);
}

const statesId = ({ settings }: Scope): number => +settings.some(({ keyword }) => keyword === 'id');

const COLUMNS = {
  be_id: ({ proxy }) => proxy.id,
  be_name: ({ proxy }) => proxy.name,
  srv_id: ({ id }) => id,
  srv_name: ({ name }) => name,
  srv_addr: ({ state }) => state.ip,
  srv_op_state: ({ state }) => state.health,
  srv_admin_state: ({ state }) => state.admin,
  srv_uweight: ({ state }) => state.weight,
  srv_iweight: ({ initialWeight }) => initialWeight,
  srv_time_since_last_change: ({ state }) => Math.floor((clock.now - state.changedAt) / 1000),
  srv_check_status: ({ check }) => check?.status ?? CheckStatus.INI,
  srv_check_result: ({ check }) => check?.verdict ?? Verdict.Unknown,
  srv_check_health: ({ check, state }) => check?.health ?? (state.health === Health.Stopped ? 0 : DEFAULT_RISE),
  srv_check_state: checkBits,
  srv_agent_state: ({ agent }) => (agent ? bitsOf(agent) | CheckBit.Agent : 0),
  bk_f_forced_id: ({ proxy }) => statesId(proxy.section),
  srv_f_forced_id: ({ line }) => statesId(line),
  srv_fqdn: ({ hostname }) => hostname || undefined,
  srv_port: ({ state }) => state.port,
  srvrecord: (server) => server.findUnit(NamedServer)?.service || undefined,
  srv_use_ssl: ({ link }) => Number(link.tls?.enabled ?? 0),
  srv_check_port: (server) => server.unit(CheckTargets).check.port,
  srv_check_addr: (server) => server.unit(CheckTargets).check.ip,
  srv_agent_addr: (server) => server.unit(CheckTargets).agent.ip,
  srv_agent_port: (server) => server.unit(CheckTargets).agent.port,
} satisfies Record<string, (server: Server) => unknown>;

type Column = keyof typeof COLUMNS;
const NAMES = Object.keys(COLUMNS) as Column[];
/** Releases before 2.4 wrote fewer columns. */
const FEWEST_COLUMNS = NAMES.indexOf('srv_f_forced_id') + 1;
const TEXTS: readonly Column[] = [
  'be_name',
  'srv_name',
  'srv_addr',
  'srv_fqdn',
  'srvrecord',
  'srv_check_addr',
  'srv_agent_addr',
];

export const STATE_HEADER = `${VERSION}\n# ${NAMES.join(' ')}\n`;

export function formatState(server: Server): string {
  return `${NAMES.map((name) => COLUMNS[name](server) ?? '-').join(' ')}\n`;
}

/** A column that is missing, or holds `-`, is left out. */
export type SavedState = Readonly<Partial<Record<Column, string>>>;

const isNumberColumn = (name: Column): boolean => !TEXTS.includes(name);

function faultIn(words: readonly string[], saved: SavedState): string | undefined {
  if (words.length < FEWEST_COLUMNS) return `it has ${words.length} columns, and needs at least ${FEWEST_COLUMNS}`;
  const column = NAMES.find((name, index) => isNumberColumn(name) && !/^-?\d{1,10}$/.test(words[index] ?? '0'));
  if (column) return `${column} is not a number`;
  const limits = { srv_op_state: Health.Stopping, srv_uweight: 256, srv_check_port: 65535, srv_agent_port: 65535 };
  const [outOfRange] =
    Object.entries(limits).find(
      ([name, most]) => Number(saved[name as Column]) < 0 || Number(saved[name as Column]) > most,
    ) ?? [];
  if (outOfRange || Math.abs(Number(saved.srv_port)) > 65535) return `${outOfRange ?? 'srv_port'} is out of range`;
  return Number(saved.srv_check_status) in CheckStatus ? undefined : 'srv_check_status is not a known status';
}

/** The states in a file, by `backend/server`. Lines that cannot be read are reported and left out. */
export function parseStates(text: string, complain: (line: number, fault: string) => void): Map<string, SavedState> {
  const states = new Map<string, SavedState>();
  const lines = text.split('\n').map((line) => line.trim());
  if (lines[0] !== VERSION) {
    if (text.trim()) complain(1, `it should hold the format's version, ${VERSION}, so the whole file is ignored`);
    return states;
  }
  for (const [index, line] of lines.entries()) {
    if (index === 0 || line === '' || line.startsWith('#')) continue;
    const words = line.split(/\s+/);
    const saved: SavedState = Object.fromEntries(
      NAMES.map((name, at) => [name, words[at] === '-' ? undefined : words[at]]),
    );
    const fault = faultIn(words, saved);
    if (fault) complain(index + 1, `${fault}, so the line is ignored`);
    else states.set(`${saved.be_name}/${saved.srv_name}`, saved);
  }
  return states;
}
