import {
  type Call as CallSyntax,
  type Expression,
  FormatError,
  parseExpression,
  printExpression,
} from '@haproxyctl/logfmt';
import type { Place, Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { ConfigError, didYouMean } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Key } from '../state/stick-table/keys.ts';
import type { StickTable } from '../state/stick-table/table.ts';
import { requireAvailable } from './availability.ts';
import { Call } from './call.ts';
import { findCast, unchanged } from './casts.ts';
import type { Phase, Reader } from './context.ts';
import { CONVERTERS } from './converters/index.ts';
import type { Conversion, Repeating } from './definitions.ts';
import { FETCHES } from './fetches/index.ts';
import { low32 } from './integers.ts';
import { PatternError } from './pattern/error.ts';
import { KEY_SAMPLE_TYPES } from './tables.ts';
import { type Observer, observerOf } from './tracer.ts';
import type { SampleType, Value, Values } from './value.ts';

/** A compiled expression, with the fetch kept apart from what follows it, so that an ACL can try each occurrence. */
export interface Sample {
  readonly type: SampleType;
  readonly source: Reader<Value> | Repeating<Value>;
  /** All its converters as one. */
  readonly convert: Conversion;
}

/** Runs `work`, and reports a fault in a format, an expression or a pattern as one of the config at `place`. */
export function blaming<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof FormatError) throw new ConfigError(error.message, place, error.help);
    throw error instanceof PatternError ? new ConfigError(error.message, place) : error;
  }
}

function chain(first: Conversion, second: Conversion): Conversion {
  if (first === unchanged) return second;
  if (second === unchanged) return first;
  return (value, context) => {
    const between = first(value, context);
    return between === undefined ? undefined : second(between, context);
  };
}

export function requireCast(from: SampleType, to: SampleType, place: Place, user: string): Conversion {
  const cast = findCast(from, to);
  if (!cast) throw new ConfigError(`${user} needs a sample of type ${to}, and ${from} cannot become one`, place);
  return cast;
}

function lookUp<Row>(rows: ReadonlyMap<string, Row>, kind: string, name: string, place: Place): Row {
  const row = rows.get(name);
  if (row) return row;
  throw new ConfigError(`the engine has no ${kind} named ${quoted(name)}`, place, didYouMean(name, rows.keys()));
}

function traced({ type, source, convert }: Sample, text: string, observer: Observer): Sample {
  const report = (value: Value | undefined): Value | undefined => {
    observer.onSample(text, value);
    return value;
  };
  const tracedConvert: Conversion = (value, context) => report(convert(value, context));
  if (typeof source === 'function') {
    return { type, source: (context) => source(context) ?? report(undefined), convert: tracedConvert };
  }
  const read: Reader<Value> = (context) => source.read(context) ?? report(undefined);
  const some: Repeating<Value>['some'] = (context, visit) => read(context) !== undefined && source.some(context, visit);
  return { type, source: { read, some }, convert: tracedConvert };
}

export function compileSample(expression: Expression, place: Place, site: Site, phase: Phase): Sample {
  const compileCall = <T>({ name, args }: CallSyntax, row: { compile(call: Call): T }): T => {
    const call = new Call(
      name,
      args.map(({ value }) => value),
      site,
      place,
      phase,
    );
    const compiled = blaming(place, () => row.compile(call));
    call.finish();
    return compiled;
  };
  const fetch = lookUp(FETCHES, 'sample fetch', expression.fetch.name, place);
  const source = compileCall(expression.fetch, fetch);
  let { type } = fetch;
  let convert: Conversion = unchanged;
  for (const syntax of expression.converters) {
    const converter = lookUp(CONVERTERS, 'converter', syntax.name, place);
    const step = chain(requireCast(type, converter.input, place, `'${syntax.name}'`), compileCall(syntax, converter));
    if (converter.output === 'same') {
      convert = chain(convert, (value, context) => (step(value, context) ? value : undefined));
    } else {
      convert = chain(convert, step);
      type = converter.output;
    }
  }
  const observer = observerOf(site);
  const sample = { type, source, convert };
  return observer ? traced(sample, printExpression(expression), observer) : sample;
}

/** `finish` is applied after the sample's own converters. */
export function readerOf({ source, convert }: Sample, finish: Conversion = unchanged): Reader<Value> {
  const read = typeof source === 'function' ? source : source.read;
  const steps = chain(convert, finish);
  if (steps === unchanged) return read;
  return (context) => {
    const value = read(context);
    return value === undefined ? undefined : steps(value, context);
  };
}

/** Compiles `fetch(args),converter(args),…` into a function that gives a value of `type`, or none. */
export function compileExpression<Type extends SampleType = 'any'>(
  { text, place }: Word,
  site: Site,
  phase: Phase,
  type: Type = 'any' as Type,
): Reader<Values[Type]> {
  const expression = blaming(place, () => parseExpression(text));
  const sample = compileSample(expression, place, site, phase);
  requireAvailable(expression.fetch.name, place, site, phase);
  return readerOf(sample, requireCast(sample.type, type, place, 'this rule')) as Reader<Values[Type]>;
}

/** Compiles an expression whose value is a key of `table`. */
export function compileKey(word: Word, site: Site, phase: Phase, { spec }: StickTable): Reader<Key> {
  if (spec.keyType !== 'integer') return compileExpression(word, site, phase, KEY_SAMPLE_TYPES[spec.keyType]);
  const read = compileExpression(word, site, phase, 'sint');
  return (context) => {
    const value = read(context);
    return value === undefined ? undefined : low32(value);
  };
}
