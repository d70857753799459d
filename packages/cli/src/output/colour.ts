import { Chalk, type ChalkInstance } from 'chalk';

export type Paint = ChalkInstance;

/** Paints nothing. */
export const plain: Paint = new Chalk({ level: 0 });

/** Colour for a stream: on for a terminal or under FORCE_COLOR, and always off under NO_COLOR. */
export function paintFor(stream: { isTTY?: boolean } = process.stdout): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : stream.isTTY && TERM !== 'dumb';
  return wanted && !NO_COLOR ? new Chalk({ level: 1 }) : plain;
}

/** The colour of a proxy's, server's or check's state, such as `UP 1/3` or `L4CON`. */
export function stateColour(state: string): 'green' | 'yellow' | 'red' | 'blue' | undefined {
  if (/^(UP|DOWN) \d|^(DRAIN|NOLB|FULL|PAUSED|WARNING)/.test(state)) return 'yellow';
  if (/^(UP|OPEN|OK|ESTA|READY|L\dOK)/.test(state)) return 'green';
  if (/^(DOWN|STOP|CRITICAL|SOCKERR|(\* )?L\d)/.test(state)) return 'red';
  return state.startsWith('MAINT') ? 'blue' : undefined;
}
