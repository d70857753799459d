// The wire format of Protocol Buffers: https://protobuf.dev/programming-guides/encoding/.
import { toBuffer } from '../bytes.ts';
import type { Call } from '../call.ts';
import { type ConverterTable, converter } from '../definitions.ts';
import { wrap } from '../integers.ts';
import { Binary, type Value } from '../value.ts';

const VARINT = 0;
const FIXED64 = 1;
const DELIMITED = 2;
const FIXED32 = 5;
const MAX_VARINT_BYTES = 10;
/** A flag for compression, and a length. */
const GRPC_HEADER = 5;

interface Field {
  readonly wireType: number;
  readonly bytes: Buffer;
}

function varintEnd(bytes: Buffer, start: number): number {
  for (let at = start; at < bytes.length && at < start + MAX_VARINT_BYTES; at++) if (bytes[at] < 0x80) return at + 1;
  return Number.POSITIVE_INFINITY;
}

const readVarint = (bytes: Buffer): bigint =>
  bytes.reduceRight((value, byte) => (value << 7n) | BigInt(byte & 0x7f), 0n);
const unzigzag = (value: bigint): bigint => (value >> 1n) ^ -(value & 1n);

function findField(message: Buffer, [number, ...inner]: readonly number[]): Field | undefined {
  for (let at = 0; at < message.length; ) {
    let start = varintEnd(message, at);
    const tag = Number(readVarint(message.subarray(at, Math.min(start, at + MAX_VARINT_BYTES))));
    const wireType = tag % 8;
    if (wireType === FIXED64 || wireType === FIXED32) at = start + (wireType === FIXED64 ? 8 : 4);
    else if (wireType === VARINT || wireType === DELIMITED) at = varintEnd(message, start);
    else return undefined;
    if (wireType === DELIMITED && at <= message.length)
      [start, at] = [at, at + Number(readVarint(message.subarray(start, at)))];
    if (at > message.length) return undefined;
    if (Math.floor(tag / 8) !== number) continue;
    const bytes = message.subarray(start, at);
    if (inner.length === 0) return { wireType, bytes };
    return wireType === DELIMITED ? findField(bytes, inner) : undefined;
  }
  return undefined;
}

type Decoder = [wireType: number, decode: (bytes: Buffer) => bigint];

const truncate = (value: number): bigint => (Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n);
const PLAIN: Decoder = [VARINT, readVarint];
const ZIGZAG: Decoder = [VARINT, (bytes) => unzigzag(readVarint(bytes))];

const TYPES: Record<string, Decoder> = {
  int32: PLAIN,
  int64: PLAIN,
  uint32: PLAIN,
  uint64: PLAIN,
  bool: PLAIN,
  enum: PLAIN,
  sint32: ZIGZAG,
  sint64: ZIGZAG,
  fixed64: [FIXED64, (bytes) => bytes.readBigUInt64LE()],
  sfixed64: [FIXED64, (bytes) => bytes.readBigInt64LE()],
  double: [FIXED64, (bytes) => truncate(bytes.readDoubleLE())],
  fixed32: [FIXED32, (bytes) => BigInt(bytes.readUInt32LE())],
  sfixed32: [FIXED32, (bytes) => BigInt(bytes.readInt32LE())],
  float: [FIXED32, (bytes) => truncate(bytes.readFloatLE())],
};

function compileField(call: Call): (message: Buffer) => Value | undefined {
  const path = call.parsed(0, 'field numbers with dots between them', (text) =>
    /^\d+(\.\d+)*$/.test(text) ? text.split('.').map(Number) : undefined,
  );
  const [wireType, decode] = call.stated(1) ? call.choice(1, TYPES) : [];
  return (message) => {
    const field = findField(message, path);
    if (field && !decode) return new Binary(field.bytes.toString('latin1'));
    return field && decode && field.wireType === wireType ? wrap(decode(field.bytes)) : undefined;
  };
}

export const PROTOBUF: ConverterTable = {
  protobuf: converter('bin', 'any', (call) => {
    const extract = compileField(call);
    return (bytes) => extract(toBuffer(bytes));
  }),
  ungrpc: converter('bin', 'any', (call) => {
    const extract = compileField(call);
    return (bytes) => {
      const frame = toBuffer(bytes);
      const end = GRPC_HEADER + (frame.length < GRPC_HEADER ? 0 : frame.readUInt32BE(1));
      return end > frame.length ? undefined : extract(frame.subarray(GRPC_HEADER, end));
    };
  }),
};
