import { printable } from '../output/escape.ts';
import { ConnectionError } from '../runtime/errors.ts';
import type { Outcome } from '../runtime/fleet.ts';
import { errorCode, reasonOf } from '../support/errors.ts';
import type { Health, Status } from './status.ts';

type State = Health | 'UNKNOWN';

const EXIT_CODES: Record<State, number> = { OK: 0, WARNING: 1, CRITICAL: 2, UNKNOWN: 3 };
const WORST_FIRST: State[] = ['CRITICAL', 'WARNING', 'UNKNOWN', 'OK'];

export interface PluginResult {
  line: string;
  exitCode: number;
}

function result(state: State, text: string, figures = ''): PluginResult {
  // A bar starts the figures, so the text may hold none.
  return {
    line: `HAPROXY ${state} - ${printable(text).replaceAll('|', '/')}${figures && ` | ${figures}`}`,
    exitCode: EXIT_CODES[state],
  };
}

/** The check itself could not be run. */
export function unknownResult(error: unknown): PluginResult {
  return result('UNKNOWN', reasonOf(error));
}

function judge(outcome: Outcome<Status>): { state: State; text: string } {
  if (outcome.ok) {
    const { health, problems, backends } = outcome.value;
    const total = (key: 'up' | 'servers'): number => backends.reduce((sum, backend) => sum + backend[key], 0);
    return {
      state: health,
      text: problems.map(({ message }) => message).join(', ') || `${total('up')} of ${total('servers')} servers up`,
    };
  }
  // A proxy that does not answer is an outage. One that we may not ask is a fault of the check.
  const { error } = outcome;
  const isOutage = error instanceof ConnectionError && errorCode(error.cause) !== 'EACCES';
  return { state: isOutage ? 'CRITICAL' : 'UNKNOWN', text: reasonOf(error) };
}

/** One line and an exit code, as a monitoring plugin gives them. A fleet is as bad as its worst node. */
export function pluginResult(outcomes: Outcome<Status>[]): PluginResult {
  const nodes = outcomes.map((outcome) => ({ address: outcome.client.address, ...judge(outcome) }));
  const state = WORST_FIRST.find((each) => nodes.some((node) => node.state === each)) ?? 'OK';
  const text = nodes.map((node) => (nodes.length > 1 ? `${node.address}: ${node.text}` : node.text)).join('; ');
  const reached = outcomes.flatMap((outcome) => (outcome.ok ? outcome.value : []));
  const backends = reached.flatMap((status) => status.backends);
  const sum = <K extends string>(rows: Record<K, number>[], key: K): number =>
    rows.reduce((total, row) => total + row[key], 0);
  const figures = `connections=${sum(reached, 'connections')};;;0;${sum(reached, 'maxconn')} servers_up=${sum(backends, 'up')};;;0;${sum(backends, 'servers')} queued=${sum(backends, 'queued')}`;
  return result(state, text, reached.length > 0 ? figures : '');
}
