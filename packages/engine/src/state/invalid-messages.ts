import type { Evidence } from '../http/endpoint.ts';
import { clock } from '../io/clock.ts';
import type { Stream } from '../stream/stream.ts';
import type { Proxy } from './proxy.ts';

/** Plain data, so that it can pass between threads. */
export interface InvalidMessage {
  readonly side: 'request' | 'response';
  /** Its number among all of the process, from 0. */
  readonly event: number;
  readonly date: number;
  readonly frontend: string;
  /** Empty where none was chosen. */
  readonly backend: string;
  readonly server: string;
  readonly source: string;
  /** Latin-1. */
  readonly text: string;
  readonly position: number;
}

/** A proxy's last invalid request and response in this thread, for `show errors`. */
export class InvalidMessages {
  readonly last: { request?: InvalidMessage; response?: InvalidMessage } = {};

  constructor(readonly proxy: Proxy) {}

  record(side: InvalidMessage['side'], stream: Stream, { bytes, position }: Evidence): void {
    this.last[side] = {
      side,
      event: this.proxy.runtime.invalidMessages.add(1) - 1,
      date: clock.date(),
      frontend: stream.frontend.name,
      backend: stream.routed ? stream.backend.name : '',
      server: stream.server?.name ?? '',
      source: `${stream.source}`,
      text: bytes.toString('latin1', 0, this.proxy.runtime.heads.bufferSize),
      position,
    };
  }
}
