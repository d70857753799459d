import type { Encoding, Options, ValueItem } from '../syntax/tree.ts';
import type { Getter, SampleValue } from './binding.ts';
import { escapeJson, hex } from './escapes.ts';
import { plainWriter, type Writer } from './plain.ts';
import { type Source, sampleText } from './sources.ts';

type Datum = SampleValue | readonly (string | undefined)[];

interface Encoder {
  readonly open: string;
  readonly separator: string;
  readonly close: string;
  key(name: string): string;
  value(datum: Datum): string;
}

const isList = (datum: Datum): datum is readonly (string | undefined)[] => Array.isArray(datum);

function toJson(datum: Datum): string {
  if (datum === undefined) return 'null';
  if (isList(datum)) return `[${datum.map(toJson).join(', ')}]`;
  if (typeof datum === 'string' || typeof datum === 'object') return `"${escapeJson(sampleText(datum, true) ?? '')}"`;
  return `${datum}`;
}

/** RFC 8949, section 3: a major type, and its argument in the fewest bytes. */
function cborHead(major: number, argument: bigint): string {
  if (argument < 24n) return String.fromCharCode((major << 5) | Number(argument));
  const scale = argument < 0x100n ? 0 : argument < 0x10000n ? 1 : argument < 0x100000000n ? 2 : 3;
  const bytes = Array.from({ length: 1 << scale }, (_, index) => Number((argument >> BigInt(index * 8)) & 0xffn));
  return String.fromCharCode((major << 5) | (24 + scale), ...bytes.reverse());
}

function toCbor(datum: Datum): string {
  if (datum === undefined) return '\xf6';
  if (typeof datum === 'boolean') return datum ? '\xf5' : '\xf4';
  if (typeof datum === 'string') return cborHead(3, BigInt(datum.length)) + datum;
  if (isList(datum)) return `\x9f${datum.map(toCbor).join('')}\xff`;
  if (typeof datum === 'object') return cborHead(2, BigInt(datum.length)) + sampleText(datum, true);
  return datum < 0 ? cborHead(1, -1n - BigInt(datum)) : cborHead(0, BigInt(datum));
}

const toHexCbor = (datum: Datum): string => toCbor(datum).replace(/./gs, (byte) => hex(byte.charCodeAt(0), 2));

const JSON_ENCODER: Encoder = {
  open: '{',
  separator: ', ',
  close: '}',
  key: (name) => `${toJson(name)}: `,
  value: toJson,
};
const RAW_CBOR_ENCODER: Encoder = { open: '\xbf', separator: '', close: '\xff', key: toCbor, value: toCbor };
const HEX_CBOR_ENCODER: Encoder = { open: 'BF', separator: '', close: 'FF', key: toHexCbor, value: toHexCbor };

export function encoderFor(encoding: Encoding, raw: boolean): Encoder {
  return encoding === 'json' ? JSON_ENCODER : raw ? RAW_CBOR_ENCODER : HEX_CBOR_ENCODER;
}

export function encodedWriter<C>(source: Source<C>, item: ValueItem, encoder: Encoder): Writer<C> {
  const get = datumGetter(source, item.options);
  const cast = CASTS[item.label?.type ?? ''];
  if (!cast) return (context) => encoder.value(get(context));
  return (context) => {
    const datum = get(context);
    return encoder.value(datum === undefined || isList(datum) ? datum : cast(datum));
  };
}

function toInteger(value: SampleValue): bigint | undefined {
  const digits = /^[+-]?\d+/.exec(sampleText(value) ?? '');
  return digits ? BigInt(digits[0]) : undefined;
}

const CASTS: Partial<Record<string, (value: SampleValue) => SampleValue>> = {
  str: (value) => sampleText(value),
  sint: toInteger,
  bool: (value) => {
    const integer = toInteger(value);
    return integer === undefined ? undefined : integer !== 0n;
  },
};

/** The value with its type kept: an encoding does its own quoting and escaping, and has no room for a `+` mark. */
function datumGetter<C>(source: Source<C>, { X, bin }: Options): Getter<C, Datum> {
  switch (source.kind) {
    case 'number':
    case 'port':
    case 'address': {
      if (!X || (source.kind === 'number' && !source.hexDigits)) return source.get;
      const write = plainWriter(source, { X }, false);
      return (context) => write(context) || undefined;
    }
    case 'captures': {
      if (!source.braced) return source.get;
      const write = plainWriter(source, {}, false);
      return (context) => write(context) || undefined;
    }
    case 'sample':
      return (context) => {
        const value = source.get(context);
        return typeof value === 'object' && !bin ? sampleText(value) : value;
      };
    default:
      return source.get;
  }
}
