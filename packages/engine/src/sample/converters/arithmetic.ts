import type { Call } from '../call.ts';
import type { Reader } from '../context.ts';
import { type Converter, type ConverterTable, converter, plainConverter } from '../definitions.ts';
import { low32, MAX_INTEGER, parseInteger, saturate } from '../integers.ts';
import type { Integer } from '../value.ts';
import { isVariableName, variableArgument } from '../variables.ts';

type Operation<T, Result = T> = (left: T, right: T) => Result;

function operand(call: Call): Reader<Integer> {
  if (isVariableName(call.text(0))) return variableArgument(call, 0, 'sint');
  const value = call.parsed(0, 'an integer or a variable', parseInteger);
  return () => value;
}

/** `fast` is trusted whenever it gives a safe integer. Beyond that, `exact` decides, and the result saturates. */
function operator(fast: Operation<number>, exact: Operation<bigint>): Converter {
  return converter('sint', 'sint', (call) => {
    const read = operand(call);
    return (left, context) => {
      const right = read(context);
      if (right === undefined) return undefined;
      const result = typeof left === 'number' && typeof right === 'number' ? fast(left, right) : Number.NaN;
      // Adding zero turns -0 into 0.
      return Number.isSafeInteger(result) ? result + 0 : saturate(exact(BigInt(left), BigInt(right)));
    };
  });
}

function bitwise(fast: Operation<number>, exact: Operation<bigint>): Converter {
  return operator(
    (left, right) => ((left | 0) === left && (right | 0) === right ? fast(left, right) : Number.NaN),
    exact,
  );
}

// biome-ignore format: a table
export const ARITHMETIC: ConverterTable = {
  add: operator((a, b) => a + b, (a, b) => a + b),
  sub: operator((a, b) => a - b, (a, b) => a - b),
  mul: operator((a, b) => a * b, (a, b) => a * b),
  div: operator((a, b) => (a - (a % b)) / b, (a, b) => (b === 0n ? MAX_INTEGER : a / b)),
  mod: operator((a, b) => a % b, (a, b) => (b === 0n ? 0n : a % b)),
  and: bitwise((a, b) => a & b, (a, b) => a & b),
  or: bitwise((a, b) => a | b, (a, b) => a | b),
  xor: bitwise((a, b) => a ^ b, (a, b) => a ^ b),
  cpl: plainConverter('sint', 'sint', (value) => saturate(~BigInt(value))),
  neg: plainConverter('sint', 'sint', (value) => (typeof value === 'number' ? 0 - value : saturate(-value))),
  bool: plainConverter('sint', 'bool', (value) => value !== 0),
  not: plainConverter('sint', 'bool', (value) => value === 0),
  odd: plainConverter('sint', 'bool', (value) => (low32(value) & 1) === 1),
  even: plainConverter('sint', 'bool', (value) => (low32(value) & 1) === 0),
};
