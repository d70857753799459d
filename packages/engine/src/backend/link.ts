import type { Endpoint } from '../http/endpoint.ts';
import { RawConnection } from '../http/raw-connection.ts';
import type { ConnectOptions } from '../io/transport.ts';
import type { Counters } from '../state/counters.ts';
import type { Sharing } from '../state/gauge.ts';
import type { Stream } from '../stream/stream.ts';
import type { Connecting, Handshake } from './connecting.ts';
import type { Dispatch } from './dispatch.ts';
import { Http1Server } from './http1-server.ts';
import { IdlePool } from './pool.ts';
import { WaitQueue } from './queue.ts';

/** One thread's way to one server: how to connect, which connections are idle, and who waits. */
export class ServerLink {
  readonly pool = new IdlePool();
  readonly queue: WaitQueue;
  /** The PROXY protocol, then TLS. */
  readonly handshakes: Handshake[] = [];
  /** What else two streams must share to share a connection: an SNI, a PROXY header, a source address. */
  readonly poolKeyParts: ((stream: Stream) => string)[] = [];
  /** Told of each attempt to connect that fails. */
  readonly onConnectFailure: ((stream: Stream) => void)[] = [];
  /** Told when the server has answered a stream, or has accepted one in TCP mode. */
  onResponse: ((stream: Stream) => void) | undefined = undefined;
  /** Told when an HTTP stream ends for want of a valid response. */
  onResponseFailure: ((stream: Stream) => void) | undefined = undefined;
  /** Set where the server has TLS settings. `set server ssl` turns it on and off, in every thread. */
  tls: { enabled: boolean } | undefined = undefined;
  /** A check has no stream. */
  connectOptions: (stream: Stream | undefined) => ConnectOptions | undefined = () => undefined;
  /** May answer a stream in the server's stead, and says whether it has. */
  intercept: ((stream: Stream) => boolean) | undefined = undefined;
  /** What ALPN offers for a stream in place of the server's list, where `ws` leaves no choice. */
  protocolsFor: ((stream: Stream) => readonly string[] | undefined) | undefined = undefined;
  /** Another protocol than HTTP/1. Either method may decline, and HTTP/1 then goes on. */
  multiplexer: Multiplexer | undefined = undefined;

  constructor(sharing: Sharing, counters: Counters) {
    this.queue = new WaitQueue(sharing, counters);
  }

  /** An endpoint on a connection that is already open, if `http-reuse` lets this stream have one. */
  reuse(stream: Stream, key: string): Endpoint | undefined {
    return this.multiplexer?.reuse(stream, key) ?? this.pool.take(stream, key);
  }

  open(connection: Connecting, stream: Stream, key: string): Endpoint {
    const { transport } = connection;
    if (!stream.isHttp) return new RawConnection(transport, stream.backend.timeouts.server);
    return this.multiplexer?.open(connection, stream, key) ?? new Http1Server(transport, stream, this.pool, key);
  }
}

export interface Multiplexer {
  reuse(stream: Stream, key: string): Endpoint | undefined;
  open(connection: Connecting, stream: Stream, key: string): Endpoint | undefined;
  /** Says whether a dispatch that is about to connect should wait for a connection that another is making. */
  follow(dispatch: Dispatch, key: string): boolean;
  /** The dispatch has stopped connecting or waiting. Those that wait for it are told to `reconnect`. */
  leave(dispatch: Dispatch): void;
}
