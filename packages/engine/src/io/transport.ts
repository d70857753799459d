import type { Server, Socket } from 'node:net';
import type { SocketAddress } from './address.ts';

/** Hears what happens on a transport. It is never called from within one of the transport's own methods. */
export interface Receiver {
  /** An outgoing connection is established. */
  onConnected(): void;
  /** The bytes are only borrowed: copy what must outlive the call. */
  onData(bytes: Buffer, start: number, end: number): void;
  /** The peer has closed its sending side. */
  onEnd(): void;
  /** The transport was `full`, and is no longer. */
  onDrain(): void;
  /** Nothing more can be read or sent; the receiver must still `close`. The code is errno's name, or INTERNAL. */
  onError(code: string): void;
}

/** What `onError` is given after the receiver has thrown. */
export const INTERNAL = 'INTERNAL';

/** A connection, as the core sees it. It starts paused. */
export interface Transport {
  receiver: Receiver;
  /** Enough is waiting to be sent: stop writing until `onDrain`. */
  readonly full: boolean;
  /** Copies the bytes. All that one event writes goes out together when the event ends. */
  write(bytes: Buffer, start: number, end: number): void;
  /** Writes Latin-1 text. */
  writeText(text: string): void;
  /** What the driver has read already may still arrive. */
  pause(): void;
  resume(): void;
  /** Closes the sending side, after what has been written. */
  shutdown(): void;
  /** Ends all callbacks, and closes once what has been written is sent, or after `linger` milliseconds. */
  close(linger?: number): void;
  /** Closes with a reset, after one try to send what has been written. */
  reset(): void;
  localAddress(): SocketAddress;
  /** Only the native drivers have it. A refusal by the kernel is ignored. */
  setOption?(option: SocketOption): void;
  /** The socket's descriptor, where `fd` is not that. It is for looking only. */
  peekDescriptor?(): number;
  /** Gives the connection up as a Node socket, for node:tls and node:http2. Only a short header may have been written. */
  surrender(): Socket;
  /** While set, a driver that can may have the kernel move what arrives, instead of calling `onData`. */
  splicer: Splicer | undefined;
  /** The descriptor, where the driver works on one, for socket options. */
  readonly fd: number;
}

export interface Splicer {
  readonly spliceTarget: Transport | undefined;
  /** How many of the bytes to come may pass unseen. */
  readonly spliceLimit: number;
  onSpliced(count: number): void;
}

/** A socket option in setsockopt's terms. Only the native drivers can set one. */
export interface SocketOption {
  readonly level: number;
  readonly name: number;
  readonly value: number | string;
}

export interface ListenOptions {
  /** An address to bind, or a descriptor that is bound already. */
  address: SocketAddress | number;
  backlog: number;
  v6only?: boolean;
  /** Lets a new process bind while the old one still listens. The node driver cannot. */
  reusePort?: boolean;
  keepAlive?: boolean;
  readonly extra: SocketOption[];
}

export interface ConnectOptions {
  readonly source?: SocketAddress;
  readonly keepAlive?: boolean;
  readonly extra?: readonly SocketOption[];
}

export interface Acceptor {
  /** Asked before each connection is taken. On `false` the socket pauses itself, until its `resume`. */
  admit(): boolean;
  /** Follows each `admit` that gave `true`. */
  onAccepted(transport: Transport, source: SocketAddress): void;
  /** Follows an `admit` instead, if nothing was waiting, or with the code of what went wrong. */
  onNothing(code?: string): void;
}

/** A listening socket. It starts paused. */
export interface ListeningSocket {
  readonly fd: number;
  readonly address: SocketAddress;
  readonly closed: boolean;
  /** Has Node hold the socket for as long as `use` takes, so that it can be sent to another process. */
  lend(use: (holder: Server | Socket) => Promise<void>): Promise<void>;
  pause(): void;
  resume(): void;
  /** Has the kernel refuse a paused socket's clients, or take them again. It keeps its address. Not on every driver. */
  setRefusing?(refusing: boolean): void;
  close(): void;
}

export interface Driver {
  readonly name: string;
  /** Rejects with an error whose `code` is errno's name. */
  listen(options: ListenOptions, acceptor: Acceptor): Promise<ListeningSocket>;
  /** Ends in the receiver's `onConnected` or `onError`. */
  connect(address: SocketAddress, receiver: Receiver, options?: ConnectOptions): Transport;
  /** Frees the driver once the transports that are still sending have closed. */
  close(): void;
}

const ignore = (): void => {};

/** For a transport that nobody listens to yet, or any more. */
export const DEAF: Receiver = { onConnected: ignore, onData: ignore, onEnd: ignore, onDrain: ignore, onError: ignore };
