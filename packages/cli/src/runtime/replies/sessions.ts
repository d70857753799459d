import { readDuration } from '../../support/duration.ts';
import { blocksOf, mapValues, numberOrText, pairsOf, type Value, type View } from './view.ts';

/** One stream. Its other fields keep HAProxy's names. */
export type SessionState = {
  id: string;
  proto: string;
  src: string | null;
  fe: string | null;
  be: string | null;
  srv: string | null;
  /** In seconds. */
  age: number;
  [field: string]: Value;
};

/** Hexadecimal without a `0x`. */
const FLAG_FIELDS = new Set(['ts']);

function seconds(age = ''): number {
  return (readDuration(age) ?? 0) / 1000;
}

function idOf(line: string): string {
  return line.slice(0, line.indexOf(':'));
}

function parseListed(line: string): SessionState {
  const { proto, src = null, fe = null, be = null, srv = null, age, ...rest } = pairsOf(line);
  const channels = Object.fromEntries(
    [...line.matchAll(/ (rq|rp)(\[[^\]]*\])/g)].map(([, name, state]) => [name, state]),
  );
  const others = mapValues(rest, (text, name) => (FLAG_FIELDS.has(name) ? text : numberOrText(text)));
  return { ...{ id: idOf(line), proto, src, fe, be, srv, age: seconds(age) }, ...others, ...channels };
}

function parseDetailed(lines: string[]): SessionState {
  const part = (name: string): Record<string, string | undefined> =>
    pairsOf(lines.find((line) => line.startsWith(`  ${name}=`)) ?? '');
  const { id, proto, source } = pairsOf(lines[0]);
  const [frontend, backend, server, task, transaction] = ['frontend', 'backend', 'server', 'task', 'txn'].map(part);
  const number = (text?: string): Value => (text === undefined ? null : numberOrText(text));
  return {
    id: idOf(lines[0]),
    proto,
    src: source ?? null,
    fe: frontend.frontend ?? null,
    be: backend.backend ?? null,
    srv: server.server ?? null,
    age: seconds(task.age),
    started: /\[(.*?)\]/.exec(lines[0])?.[1] ?? null,
    unique_id: number(id),
    mode: frontend.mode ?? null,
    fe_addr: frontend.addr ?? null,
    srv_addr: server.addr ?? null,
    conn_retries: number(part('flags').conn_retries),
    calls: number(task.calls),
    exp: task.exp ?? null,
    status: number(transaction.status),
    request_state: transaction['req.st'] ?? null,
    response_state: transaction['rsp.st'] ?? null,
    // 3.4 counts on the client's connector, and earlier releases on the channels.
    request_bytes: number(part('req').total ?? part('scf').in),
    response_bytes: number(part('res').total ?? part('scf').out),
    dump: lines.join('\n'),
  };
}

const unitOf: View['unitOf'] = (column) =>
  column === 'age' ? 'seconds' : column.endsWith('_bytes') ? 'bytes' : undefined;

/** A line for each stream, or after `show sess all`, a block. */
export const sessionsView: View<SessionState> = {
  whole: true,
  parser: () => (lines) =>
    blocksOf(lines, /^0x/).map((block) => (/^\w+: \[/.test(block[0]) ? parseDetailed(block) : parseListed(block[0]))),
  columns: ['id', 'src', 'fe', 'be', 'srv', 'age', 'proto', 'calls', 'exp'],
  unitOf,
};

export const sessionView: View<SessionState> = { whole: true, single: true, parser: sessionsView.parser, unitOf };
