import type { ChalkInstance } from 'chalk';
import { onDemand } from '../support/on-demand.ts';

export type Paint = ChalkInstance;

const chalk = onDemand<typeof import('chalk')>('chalk');

/** Paints nothing, whatever style is asked of it, and so spares a command in a pipe the loading of chalk. */
export const plain = new Proxy((text: unknown) => String(text), {
  get: (_, name): unknown => (name === 'level' ? 0 : plain),
}) as Paint;

export function paintIf(coloured: boolean): Paint {
  return coloured ? new (chalk().Chalk)({ level: 1 }) : plain;
}

/** Colour for a stream: on for a terminal or under FORCE_COLOR, and always off under NO_COLOR. */
export function paintFor(stream: { isTTY?: boolean } = process.stdout): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : stream.isTTY && TERM !== 'dumb';
  return paintIf(Boolean(wanted) && !NO_COLOR);
}

/** The colour of a proxy's, server's or check's state, such as `UP 1/3` or `L4CON`. */
export function stateColour(state: string): 'green' | 'yellow' | 'red' | 'blue' | undefined {
  if (/^(UP|DOWN) \d|^(DRAIN|NOLB|FULL|PAUSED|WARNING)/.test(state)) return 'yellow';
  if (/^(UP|OPEN|OK|ESTA|READY|L\dOK)/.test(state)) return 'green';
  if (/^(DOWN|STOP|CRITICAL|SOCKERR|(\* )?L\d)/.test(state)) return 'red';
  return state.startsWith('MAINT') ? 'blue' : undefined;
}
