/** RFC 9113, 6. */
export enum FrameType {
  Data = 0,
  Headers = 1,
  Reset = 3,
  Settings = 4,
  Goaway = 7,
  Continuation = 9,
}

/** RFC 9113, 7. */
export enum ErrorCode {
  None = 0,
  Protocol = 1,
  Internal = 2,
  RefusedStream = 7,
  Cancel = 8,
  EnhanceYourCalm = 11,
}

export const END_STREAM = 0x1;
export const END_HEADERS = 0x4;
const PADDED = 0x8;
const PRIORITY = 0x20;
const PRIORITY_SIZE = 5;
const FRAME_HEAD_SIZE = 9;
/** What a client sends before its first frame (RFC 9113, 3.4). */
export const PREFACE_SIZE = 24;
const NOTHING: Buffer = Buffer.alloc(0);

/** A frame that has passed in full. It is only borrowed. */
export interface Frame {
  readonly type: number;
  readonly flags: number;
  readonly streamId: number;
  readonly length: number;
  /** Of a DATA frame, no more than the length of its padding. */
  readonly payload: Buffer;
}

/** Finds the frames in one direction of a connection. It judges nothing: that is left to node:http2. */
export class FrameScanner implements Frame {
  type = 0;
  flags = 0;
  streamId = 0;
  length = 0;
  payload = NOTHING;
  readonly #head = Buffer.alloc(FRAME_HEAD_SIZE);
  #headSize = 0;
  #remaining = 0;
  /** How much of what remains belongs in `payload`. */
  #wanted = 0;
  #pieces: Buffer[] = [];

  constructor(
    private preface: number,
    private readonly onFrame: (frame: Frame) => void,
  ) {}

  /** The bytes must stay as they are, since a frame that is cut keeps a view of them. */
  scan(bytes: Buffer): void {
    let at = Math.min(this.preface, bytes.length);
    this.preface -= at;
    while (at < bytes.length) {
      if (this.#headSize < FRAME_HEAD_SIZE) {
        while (this.#headSize < FRAME_HEAD_SIZE && at < bytes.length) this.#head[this.#headSize++] = bytes[at++];
        if (this.#headSize < FRAME_HEAD_SIZE) return;
        this.#begin();
      }
      const count = Math.min(this.#remaining, bytes.length - at);
      const kept = Math.min(this.#wanted, count);
      if (kept > 0) this.#pieces.push(bytes.subarray(at, at + kept));
      this.#wanted -= kept;
      this.#remaining -= count;
      at += count;
      if (this.#remaining === 0) this.#finish();
    }
  }

  #begin(): void {
    const head = this.#head;
    this.length = head.readUIntBE(0, 3);
    this.type = head[3];
    this.flags = head[4];
    this.streamId = head.readInt32BE(5) & 0x7fffffff;
    this.#remaining = this.length;
    this.#wanted = this.type !== FrameType.Data ? this.length : this.flags & PADDED ? 1 : 0;
  }

  #finish(): void {
    const pieces = this.#pieces;
    this.payload = pieces.length > 1 ? Buffer.concat(pieces.splice(0)) : (pieces.pop() ?? NOTHING);
    this.#headSize = 0;
    this.onFrame(this);
    this.payload = NOTHING;
  }
}

const paddingOf = ({ flags, payload }: Frame): number => (flags & PADDED && payload.length > 0 ? payload[0] : 0);

/** How much of a body a DATA frame carries. */
export function dataSize(frame: Frame): number {
  return frame.flags & PADDED ? frame.length - 1 - paddingOf(frame) : frame.length;
}

/** The part of a field block that a HEADERS or CONTINUATION frame carries. */
export function fieldFragment(frame: Frame): Buffer {
  const { type, flags, payload } = frame;
  if (type === FrameType.Continuation || !(flags & (PADDED | PRIORITY))) return payload;
  const start = (flags & PADDED ? 1 : 0) + (flags & PRIORITY ? PRIORITY_SIZE : 0);
  return payload.subarray(start, payload.length - paddingOf(frame));
}

/** Of a RST_STREAM or GOAWAY frame. */
export function errorCodeOf({ type, payload }: Frame): number {
  const at = type === FrameType.Goaway ? 4 : 0;
  return payload.length >= at + 4 ? payload.readUInt32BE(at) : ErrorCode.Protocol;
}

export function goawayFrame(lastStreamId: number, code: ErrorCode): Buffer {
  const frame = Buffer.alloc(FRAME_HEAD_SIZE + 8);
  frame.writeUIntBE(8, 0, 3);
  frame[3] = FrameType.Goaway;
  frame.writeUInt32BE(lastStreamId, FRAME_HEAD_SIZE);
  frame.writeUInt32BE(code, FRAME_HEAD_SIZE + 4);
  return frame;
}

/** How many fields an HPACK block holds, which takes no table to tell (RFC 7541, 5 and 6). */
export function countFields(block: Buffer): number {
  let at = 0;
  const integer = (prefixMask: number): number => {
    let value = block[at++] & prefixMask;
    if (value < prefixMask) return value;
    for (let scale = 1, more = true; more && at < block.length; scale *= 128) {
      more = block[at] >= 128;
      value += (block[at++] & 127) * scale;
    }
    return value;
  };
  const skipString = (): void => {
    const length = integer(0x7f);
    at += length;
  };

  let count = 0;
  while (at < block.length) {
    const first = block[at];
    const resizesTable = first >> 5 === 1;
    if (!resizesTable) count++;
    if (first & 0x80 || resizesTable) {
      integer(resizesTable ? 0x1f : 0x7f);
    } else {
      if (integer(first & 0x40 ? 0x3f : 0x0f) === 0) skipString();
      skipString();
    }
  }
  return count;
}
