import type { Place } from '@haproxyctl/logfmt';
import { type SocketAddress, UNNAMED } from '../io/address.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';

/** Where in a stream's life an expression is evaluated. It decides, at load, which fetches have anything to give. */
export type Phase = Place;

/** What samples are fetched from. A Session and a Stream are each their own context. */
export interface SampleContext {
  readonly session: Session;
  readonly stream: Stream | undefined;
  /** The client's address and the one that it has called. A rule changes them for its own context only. */
  source: SocketAddress;
  destination: SocketAddress;
}

export type Reader<T> = (context: SampleContext) => T | undefined;

/** For `set-var` in `global` and on the stats socket. Fetches that need a client are refused there at load. */
export const NO_TRAFFIC: SampleContext = {
  session: {} as Session,
  stream: undefined,
  source: UNNAMED,
  destination: UNNAMED,
};

export function isResponsePhase(phase: Phase): boolean {
  return /response|store/.test(phase);
}
