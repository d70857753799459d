import type { ClientHttp2Session, ClientHttp2Stream, ClientSessionRequestOptions } from 'node:http2';
import type { Connecting } from '../backend/connecting.ts';
import type { Poolable } from '../backend/pool.ts';
import { type Expiring, Timer } from '../io/timers.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import { Http2Connection } from './connection.ts';
import { type Frame, FrameType } from './frames.ts';
import { enter, nodeHttp2 } from './library.ts';
import type { Http2Multiplexer } from './multiplexer.ts';
import type { FieldMap } from './outgoing.ts';
import { ServerExchange } from './server-exchange.ts';

/** Stream ids are odd, have 31 bits, and are never used again. */
const MOST_REQUESTS = 2 ** 30 - 1;

/** An HTTP/2 connection to a server. Its multiplexer keeps it while it has streams, and the pool while it has none. */
export class Http2Server extends Http2Connection<ServerExchange> implements Poolable, Expiring {
  uses = 0;
  readonly owner: Session | undefined;
  /** The client whose stream took it when it was idle. */
  borrower: Session | undefined = undefined;
  running = 0;
  brokeProtocol = false;
  readonly #node: ClientHttp2Session;
  readonly #backend: Proxy;
  /** Bounds the wait for the last bytes of streams that have ended. */
  readonly #linger: Timer = new Timer(this);
  #maxStreams: number;
  #requestsLeft: number;

  constructor(
    { transport, address }: Connecting,
    stream: Stream,
    private readonly multiplexer: Http2Multiplexer,
    readonly key: string,
  ) {
    super(transport, stream.backend.backendCounters, 'server');
    const { maxStreams, towardsServers } = multiplexer.tuning;
    this.#backend = stream.backend;
    this.owner = stream.backend.backend.reuse === 'never' ? stream.session : undefined;
    this.#maxStreams = maxStreams;
    this.#requestsLeft = Math.min(multiplexer.pool.maxUses, MOST_REQUESTS);
    // It is the authority of a request that names no host.
    const origin = `http://${address.ip ? address : 'localhost'}`;
    this.#node = this.start((socket) =>
      nodeHttp2().connect(origin, { ...towardsServers, createConnection: () => socket }),
    );
    this.#node.on('remoteSettings', ({ maxConcurrentStreams = maxStreams }) => {
      this.#maxStreams = Math.min(maxStreams, maxConcurrentStreams);
    });
    // Node has read all that came by then, and has reported it by the next turn.
    this.pipe.on('end', () => setImmediate(() => enter(this, () => this.close())));
  }

  /** Whether it can take a stream now. */
  get hasRoom(): boolean {
    return this.#requestsLeft > 0 && this.running < this.#maxStreams && !this.#node.destroyed;
  }

  lendTo(stream: Stream): ServerExchange {
    this.#requestsLeft--;
    if (this.running++ === 0) {
      this.borrower = stream.session;
      this.multiplexer.onBusy(this);
    }
    return new ServerExchange(this, stream.runtime.heads);
  }

  request(exchange: ServerExchange, fields: FieldMap, options: ClientSessionRequestOptions): ClientHttp2Stream {
    const node = this.#node.request(fields, options);
    exchange.id = node.id as number;
    this.exchanges.set(exchange.id, exchange);
    return node;
  }

  onDetached(): void {
    if (--this.running > 0) return;
    this.borrower = undefined;
    this.multiplexer.onIdle(this);
    if (!this.hasRoom || this.#backend.runtime.stopping || !this.multiplexer.pool.put(this)) this.#retire();
  }

  override forget(exchange: ServerExchange): void {
    super.forget(exchange);
    if (this.#requestsLeft === 0) this.#retire();
  }

  onTimeout(): void {
    this.close();
  }

  onEnd(): void {
    this.#retire();
    if (!this.pipe.readableEnded) this.pipe.push(null);
  }

  protected override onBroken(): void {
    this.pipe.discardOutput();
    this.onEnd();
  }

  protected override onViolation(): void {
    this.brokeProtocol = true;
    super.onViolation();
  }

  protected onClosed(): void {
    const { options, timeouts } = this.#backend;
    this.#retire();
    this.#linger.cancel();
    if (options.resetServers) this.transport.reset();
    else this.transport.close(timeouts.server);
  }

  protected override onFrameReceived(frame: Frame): void {
    super.onFrameReceived(frame);
    if (frame.type === FrameType.Goaway) this.#retire();
    const exchange = this.exchanges.get(frame.streamId);
    if (exchange && frame.type === FrameType.Reset) exchange.resetByServer = true;
    if (exchange && frame.type === FrameType.Headers) exchange.headArrived = true;
  }

  /** It takes no more streams. Those that it has may still finish. */
  #retire(): void {
    this.#requestsLeft = 0;
    if (this.running > 0) return;
    this.multiplexer.pool.remove(this);
    if (this.exchanges.size === 0) this.close();
    else if (!this.closed) this.#linger.after(this.#backend.timeouts.server);
  }
}
