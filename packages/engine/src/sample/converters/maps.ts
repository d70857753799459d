import type { Call } from '../call.ts';
import { type Converter, type ConverterTable, converter } from '../definitions.ts';
import type { Entry } from '../pattern/entry.ts';
import { MAP_OUTPUTS, type Matcher } from '../pattern/list.ts';
import { MATCH_METHODS, type MethodName } from '../pattern/methods.ts';
import { compileRegex, substitute } from '../pattern/regex.ts';
import { PatternRegistry } from '../pattern/registry.ts';
import type { Value } from '../value.ts';

type Output = keyof typeof MAP_OUTPUTS;

const METHODS = ['str', 'beg', 'sub', 'dir', 'dom', 'end', 'reg', 'int', 'ip'] as const;
const SUFFIXES: Record<string, Output> = { '': 'str', _int: 'sint', _ip: 'addr' };

function loadMap(call: Call, method: MethodName, output: Output): Matcher {
  const path = { text: call.text(0), place: call.place };
  return call.site.runtime.unit(PatternRegistry).loadFile(path, { method, output }, 'map');
}

function mapConverter(method: MethodName, output: Output): Converter {
  return converter(MATCH_METHODS[method].input, output, (call) => {
    const matcher = loadMap(call, method, output);
    const parse = MAP_OUTPUTS[output];
    const fallback = call.stated(1) === undefined ? undefined : call.parsed<Value>(1, `of type ${output}`, parse);
    return (sample) => {
      const value = matcher.index.find(sample)?.value;
      return (value === undefined ? fallback : parse(value)) as ReturnType<typeof parse>;
    };
  });
}

/** `map_regm` fills the groups of the key's match into the value. */
const groupMap = converter('str', 'str', (call) => {
  const matcher = loadMap(call, 'reg', 'str');
  const fallback = call.stated(1);
  const regexes = new WeakMap<Entry, RegExp>();
  return (sample) => {
    const entry = matcher.index.find(sample);
    if (!entry) return fallback;
    if (!regexes.has(entry)) regexes.set(entry, compileRegex(entry.key));
    return substitute(entry.value ?? '', regexes.get(entry)?.exec(sample) ?? []);
  };
});

export const MAPS: ConverterTable = {
  map: mapConverter('str', 'str'),
  map_regm: groupMap,
  ...Object.fromEntries(
    METHODS.flatMap((method) =>
      Object.entries(SUFFIXES).map(([suffix, output]) => [`map_${method}${suffix}`, mapConverter(method, output)]),
    ),
  ),
};
