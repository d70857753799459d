import type { View } from '../replies/view.ts';

/** From the lowest up. */
export const LEVELS = ['user', 'operator', 'admin'] as const;
export type Level = (typeof LEVELS)[number];
export type Release = '2.6' | '2.8' | '3.0' | '3.2' | '3.4';

/** All that is known of one runtime command. */
export interface CommandSpec {
  /** Its fixed words, such as `show table`. */
  name: string;
  /** What may follow them, in the notation of grammar.ts. */
  args?: string;
  summary: string;
  /** A whole line. Without one, the name alone is the example. */
  example?: string;
  /** A `session` command changes only this connection, and is repeated on the next one. */
  effect: 'read' | 'write' | 'session';
  /** The lowest level that may run it, if that is above `user`. */
  level?: Level;
  /** The first release that has it, if that is after 2.6. */
  since?: Release;
  /** Who answers it on a master socket, if not the worker. A `master` command exists nowhere else. */
  answeredBy?: 'master' | 'either';
  /** It takes a payload. `lines` are independent of each other, and so may be sent in several commands. */
  payload?: 'lines' | 'whole';
  /** Its arguments or payload must not be stored or logged. */
  secret?: boolean;
  /** What would be lost, as a phrase that starts with a verb. Undefined where these arguments are harmless. */
  consequence?: (args: string[]) => string | undefined;
  /**
   * How the reply shows success. `silence` is an empty reply, and the default for all but reads. A pattern is tested
   * on a write's whole reply, and on the start of a read's. `no complaint` accepts all but a known refusal.
   */
  success?: 'silence' | 'no complaint' | RegExp;
  /** A read's refusal that comes after a good start. */
  lateRefusal?: RegExp;
  /** How the reply to these arguments becomes rows, if it does. */
  view?: (args: string[]) => View | undefined;
}
