import type * as http2 from 'node:http2';
import { clock } from '../io/clock.ts';
import { reportFault } from '../io/faults.ts';

/** Loading it takes time and memory that an engine with no HTTP/2 traffic need not spend. */
export function nodeHttp2(): typeof http2 {
  return process.getBuiltinModule('node:http2');
}

/** Names and values in turn, as they came. Node passes them last to each event that brings fields. */
export type RawFields = readonly string[];

/**
 * Runs a callback from Node that enters the core. It opens no batch: Node reports each stream in a tick of its own,
 * and what all of them write goes out together in the microtask that follows.
 */
export function enter(owner: { onFault(): void }, work: () => void): void {
  clock.tick();
  try {
    work();
  } catch (error) {
    reportFault(error, () => owner.onFault());
  }
}

/** An error of a stream or session is followed by its `close`, and is dealt with there. */
export const ignoreError = (): void => {};
