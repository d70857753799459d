// The rows of the tables of fetches and converters. Each does at load all that it can, and leaves a closure.
import type { Call } from './call.ts';
import type { Reader, SampleContext } from './context.ts';
import type { SampleType, Value, Values } from './value.ts';

/** `true` and `undefined` end a search: a match, or a sample that could not be converted. */
export type Visitor<T> = (value: T, context: SampleContext) => boolean | undefined;

/** A fetch that can occur several times, as a header does. An ACL tries each occurrence; all else calls `read`. */
export interface Repeating<T> {
  readonly read: Reader<T>;
  /** Gives the first verdict that is not `false`. */
  some(context: SampleContext, visit: Visitor<T>): boolean | undefined;
}

export interface Fetch {
  readonly type: SampleType;
  compile(call: Call): Reader<Value> | Repeating<Value>;
}

export type Conversion<From = Value, To = Value> = (value: From, context: SampleContext) => To | undefined;

export interface Converter {
  readonly input: SampleType;
  /** `same` passes the sample on with the type that it came with. */
  readonly output: SampleType | 'same';
  compile(call: Call): Conversion;
}

export type FetchTable = Record<string, Fetch>;
export type ConverterTable = Record<string, Converter>;

export function fetch<Type extends SampleType>(
  type: Type,
  compile: (call: Call) => Reader<Values[Type]> | Repeating<Values[Type]>,
): Fetch {
  return { type, compile };
}

export function plainFetch<Type extends SampleType>(type: Type, read: Reader<Values[Type]>): Fetch {
  return { type, compile: () => read };
}

/** A fetch whose value is known at load. */
export function constant<Type extends SampleType>(
  type: Type,
  compute: (call: Call) => Values[Type] | undefined,
): Fetch {
  return fetch(type, (call) => {
    const value = compute(call);
    return () => value;
  });
}

export function converter<Input extends SampleType, Output extends SampleType>(
  input: Input,
  output: Output,
  compile: (call: Call) => Conversion<Values[Input], Values[Output]>,
): Converter {
  return { input, output, compile: compile as unknown as Converter['compile'] };
}

export function plainConverter<Input extends SampleType, Output extends SampleType>(
  input: Input,
  output: Output,
  convert: (value: Values[Input]) => Values[Output] | undefined,
): Converter {
  return converter(input, output, () => convert);
}

/** A converter that is there for its side effect, and says whether the sample goes on. */
export function observer(compile: (call: Call) => (value: Value, context: SampleContext) => boolean): Converter {
  return { input: 'any', output: 'same', compile };
}
