// `tune.vars.*`: how much a client's variables may hold, reckoned as HAProxy does so that the same values fit.
import { Binary, type Value } from './value.ts';

/** What HAProxy 2.6 charges for a variable besides its text, on a 64-bit machine. */
const OVERHEAD = 80;

/** The scopes that each limit covers. `req` and `res` never live at the same time, and are each a case of `reqres`. */
const COVERED = {
  sess: ['sess', 'txn', 'req', 'res'],
  txn: ['txn', 'req', 'res'],
  reqres: ['req', 'res'],
  check: ['check'],
};

/** In bytes. 0 is none. */
export type VariableLimits = Readonly<Record<keyof typeof COVERED, number>>;

export type Held = readonly [scope: string, value: Value];

function sizeOf(value: Value): number {
  return OVERHEAD + (typeof value === 'string' ? value.length : value instanceof Binary ? value.bytes.length : 0);
}

type Fits = (value: Value, others: readonly Held[]) => boolean;

/** Whether a variable of `scope` has room for a value, beside the others that are set. None if no limit covers it. */
export function compileFits(limits: VariableLimits, scope: string): Fits | undefined {
  const applying = Object.entries(COVERED)
    .map(([name, scopes]) => ({ scopes, limit: limits[name as keyof VariableLimits] }))
    .filter(({ scopes, limit }) => limit > 0 && scopes.includes(scope));
  if (applying.length === 0) return undefined;
  return (value, others) =>
    applying.every(({ scopes, limit }) => {
      const used = others.reduce((sum, [other, held]) => (scopes.includes(other) ? sum + sizeOf(held) : sum), 0);
      return used + sizeOf(value) <= limit;
    });
}
