import type { Http2Session } from 'node:http2';
import type { Duplex } from 'node:stream';
import { INTERNAL, type Receiver, type Transport } from '../io/transport.ts';
import { Count, type Counters, Open } from '../state/counters.ts';
import type { Exchange } from './exchange.ts';
import {
  dataSize,
  END_STREAM,
  ErrorCode,
  errorCodeOf,
  type Frame,
  FrameScanner,
  FrameType,
  goawayFrame,
  PREFACE_SIZE,
} from './frames.ts';
import { enter, ignoreError } from './library.ts';
import { Pipe } from './pipe.ts';

/** Each stream's own window bounds memory, so the connection's need never hold one back. */
const CONNECTION_WINDOW = 2 ** 30;

const RECEIVED: Readonly<Record<number, Count | undefined>> = {
  [FrameType.Data]: Count.Http2DataReceived,
  [FrameType.Headers]: Count.Http2HeadersReceived,
  [FrameType.Settings]: Count.Http2SettingsReceived,
  [FrameType.Reset]: Count.Http2ResetsReceived,
  [FrameType.Goaway]: Count.Http2GoawaysReceived,
};

/** Whether a reset or a GOAWAY with this code blames the peer for what it has sent. */
export const isComplaint = (code: number): boolean =>
  code !== ErrorCode.None && code !== ErrorCode.Cancel && code !== ErrorCode.RefusedStream;

/**
 * What the two ends of HTTP/2 have in common: a node:http2 session on a transport. It also watches the frames go by,
 * for what Node does not tell: whether a message ended or was cut off, which streams Node has refused, and the counts.
 */
export abstract class Http2Connection<Side extends Exchange> implements Receiver {
  closed = false;
  /** By stream id, from their first frame until Node has closed them. */
  protected readonly exchanges = new Map<number, Side>();
  protected readonly pipe: Pipe;
  /** The highest id of a stream that the peer has opened. */
  protected lastPeerId = 0;
  readonly #input: FrameScanner;
  #node: Http2Session | undefined = undefined;
  #toldToGo = false;

  constructor(
    readonly transport: Transport,
    readonly counters: Counters,
    peer: 'client' | 'server',
  ) {
    const output = new FrameScanner(peer === 'server' ? PREFACE_SIZE : 0, (frame) => this.onFrameSent(frame));
    this.#input = new FrameScanner(peer === 'client' ? PREFACE_SIZE : 0, (frame) => this.onFrameReceived(frame));
    this.pipe = new Pipe(transport, (bytes) => enter(this, () => output.scan(bytes)));
    transport.receiver = this;
    counters.begin(Count.Http2Connections, Open.Http2Connections);
  }

  /** Closes the transport, and tells whoever keeps the connection. */
  protected abstract onClosed(): void;
  /** An exchange's stream is done with it. */
  abstract onDetached(exchange: Side): void;
  abstract onEnd(): void;

  /** Node has closed the exchange's stream. */
  forget(exchange: Side): void {
    this.exchanges.delete(exchange.id);
  }

  onConnected(): void {}

  onData(bytes: Buffer, start: number, end: number): void {
    const copy = Buffer.allocUnsafe(end - start);
    bytes.copy(copy, 0, start, end);
    this.#input.scan(copy);
    if (!this.closed && !this.pipe.push(copy)) this.transport.pause();
  }

  onDrain(): void {
    this.pipe.unblock();
  }

  onError(code: string): void {
    if (code === INTERNAL) this.onFault();
    else this.onBroken();
  }

  onFault(): void {
    this.close(ErrorCode.Internal);
  }

  /** Ends the connection now, and all streams on it. */
  close(code = ErrorCode.None): void {
    if (this.closed) return;
    this.closed = true;
    if (!this.#toldToGo || code !== ErrorCode.None) {
      // Node would lose its own GOAWAY behind a write in progress. It writes whole frames, so this one fits in.
      const frame = goawayFrame(this.lastPeerId, code);
      this.transport.write(frame, 0, frame.length);
      this.counters.add(Count.Http2GoawaysSent);
    }
    this.counters.adjust(Open.Http2Connections, -1);
    this.pipe.discardOutput();
    this.onClosed();
    // This may be a call from within nghttp2, which must not be torn down under itself.
    setImmediate(() => {
      this.#node?.destroy();
      this.pipe.destroy();
    });
  }

  protected start<Session extends Http2Session>(open: (socket: Duplex) => Session): Session {
    const node = open(this.pipe);
    const close = (): void => enter(this, () => this.close());
    this.#node = node;
    this.pipe.on('finish', close).on('close', close);
    node.on('error', ignoreError).setLocalWindowSize(CONNECTION_WINDOW);
    this.transport.resume();
    return node;
  }

  /** The transport has failed. */
  protected onBroken(): void {
    this.close();
  }

  /** The peer has broken the protocol, and has been told so. */
  protected onViolation(): void {
    this.counters.add(Count.Http2ConnectionErrors);
    this.close();
  }

  /** Called before Node sees the frame. */
  protected onFrameReceived(frame: Frame): void {
    const { type, flags } = frame;
    const count = RECEIVED[type];
    if (count !== undefined) this.counters.add(count);
    if (type === FrameType.Data) {
      this.exchanges.get(frame.streamId)?.noteData(dataSize(frame), (flags & END_STREAM) !== 0);
    } else if (type === FrameType.Headers && flags & END_STREAM) {
      this.exchanges.get(frame.streamId)?.noteLastFields();
    }
  }

  protected onFrameSent(frame: Frame): void {
    const { type, streamId } = frame;
    if (type === FrameType.Data || type === FrameType.Headers) {
      if (frame.flags & END_STREAM) this.exchanges.get(streamId)?.noteEndSent();
    } else if (type === FrameType.Reset) {
      this.counters.add(Count.Http2ResetsSent);
      if (isComplaint(errorCodeOf(frame))) this.counters.add(Count.Http2StreamErrors);
    } else if (type === FrameType.Goaway) {
      this.counters.add(Count.Http2GoawaysSent);
      this.#toldToGo = true;
      if (isComplaint(errorCodeOf(frame))) this.onViolation();
    }
  }
}
