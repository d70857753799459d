import type { Transport } from '../io/transport.ts';
import type { Head } from './head.ts';

/** Lower-case names with their values. */
export type Fields = readonly (readonly [name: string, value: string])[];

/** Where a message goes: an endpoint, or a filter in front of one. A TCP stream's has no head. */
export interface Sink {
  /** The head stays the caller's, and may be reused as soon as this returns. */
  sendHead(head: Head): void;
  /** The bytes are only borrowed. */
  sendData(bytes: Buffer, start: number, end: number): void;
  /** Ends the message. In a tunnel, it closes the sending side. */
  sendEnd(trailers: Fields | undefined): void;
  /** It still takes what it is given, but the sender should pause until its inbox hears `onDrain`. */
  readonly full: boolean;
  /** The transport on which the body's bytes go out unchanged, if there is one. */
  readonly rawOutput?: Transport | undefined;
}

/** One side of a stream: an HTTP/1 connection, an HTTP/2 stream, a TCP connection, or a service of our own. */
export interface Endpoint extends Sink {
  /** The connection under it. A service has none. */
  readonly transport?: Transport | undefined;
  /** Stated by an HTTP/2 stream. */
  readonly httpMajor?: number;
  /** From now on it reports to `inbox`. */
  attach(inbox: Inbox): void;
  pause(): void;
  resume(): void;
  /** Asks to pass the rest of what it receives straight to `target`. */
  spliceTo?(target: Transport): void;
  /** Asks that its connection end with this message. Call it before `sendHead`. */
  closeAfterMessage?(): void;
  /** Ends a connection that it shares with other streams, which `detach` would leave open. */
  condemnConnection?(release: Release): void;
  /** After a 101, or a CONNECT's 2xx: all that follows is plain bytes, both ways. */
  startTunnel(): void;
  /** The stream is done with it. Unless both messages were complete, its connection cannot be used again. */
  detach(release: Release): void;
}

export enum Release {
  Complete,
  /** Close, once what has been sent to it has gone out. */
  Close,
  Reset,
}

export enum Failure {
  /** It closed before its message was complete. */
  Closed,
  Reset,
  /** An HTTP/2 peer has given this stream up on purpose, which HTTP/1 has no way to say. */
  Cancelled,
  /** It broke the protocol. */
  Invalid,
  /** A bug of ours. */
  Internal,
}

/** Hears what an endpoint receives. The endpoint reports all that it has, and then calls `process` once. */
export interface Inbox {
  /** The head becomes the inbox's to release. */
  onHead(head: Head): void;
  /** A 1xx response other than 101. The head is only borrowed. */
  onInterim(head: Head): void;
  /** Bytes of the body, without their framing. They are only borrowed. */
  onData(bytes: Buffer, start: number, end: number): void;
  onSpliced(count: number): void;
  onEnd(trailers: Fields | undefined): void;
  /** The peer closed or reset its connection after a complete message. */
  onHangUp(): void;
  process(): void;
  /** The endpoint is no longer `full`. */
  onDrain(): void;
  onFailure(failure: Failure, evidence?: Evidence): void;
}

/** An invalid message as it came, for `show errors`. The bytes are only borrowed. */
export interface Evidence {
  readonly bytes: Buffer;
  readonly position: number;
}

const ignore = (): void => {};

/** For a stream that exists only to be logged. */
export const NOBODY: Endpoint = {
  full: false,
  sendHead: ignore,
  sendData: ignore,
  sendEnd: ignore,
  attach: ignore,
  pause: ignore,
  resume: ignore,
  startTunnel: ignore,
  detach: ignore,
};

/** For an endpoint that belongs to no stream. */
export const NO_INBOX: Inbox = {
  onHead: (head) => head.pool.release(head),
  onInterim: ignore,
  onData: ignore,
  onSpliced: ignore,
  onEnd: ignore,
  onHangUp: ignore,
  process: ignore,
  onDrain: ignore,
  onFailure: ignore,
};
