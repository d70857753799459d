import { fromHex } from '../bytes.ts';
import type { SampleType, Value, Values } from '../value.ts';
import { AddressIndex } from './address-index.ts';
import { type Index, ScanIndex } from './entry.ts';
import { PatternError } from './error.ts';
import { IntegerIndex, LengthIndex, parseVersion } from './integer-index.ts';
import { parseNetwork } from './network.ts';
import { compileRegex } from './regex.ts';
import { CaselessIndex, ExactIndex, PrefixIndex, SuffixIndex, WordIndex } from './text-index.ts';

export interface MatchOptions {
  /** `-i` */
  readonly ignoreCase?: boolean;
  /** `-n` */
  readonly numericOnly?: boolean;
  /** Numbers are written `major.minor`. */
  readonly dottedVersions?: boolean;
}

export interface MatchMethod {
  /** What a sample is cast to before it is matched. */
  readonly input: SampleType;
  createIndex(options: MatchOptions): Index<Value>;
  /** Whether HAProxy would keep this pattern in a tree, where the most specific wins, rather than in a list. */
  inTree(key: string, options: MatchOptions): boolean;
}

function method<Input extends SampleType>(
  input: Input,
  createIndex: (options: MatchOptions) => Index<Values[Input]>,
  inTree: MatchMethod['inTree'] = () => false,
): MatchMethod {
  return { input, createIndex, inTree };
}

function textMethod(create: (options: MatchOptions) => Index<string>, inTree?: MatchMethod['inTree']): MatchMethod {
  return method(
    'str',
    (options) => (options.ignoreCase ? new CaselessIndex(create(options)) : create(options)),
    inTree,
  );
}

function parseHexBlock(key: string): string {
  const bytes = fromHex(key);
  if (bytes === undefined) throw new PatternError(`'${key}' is not an even number of hexadecimal digits`);
  return bytes;
}

const unlessCaseless: MatchMethod['inTree'] = (_, { ignoreCase }) => !ignoreCase;
const asWritten = (key: string): string => key;
/** For the methods that judge the sample alone. They keep whatever patterns they are given, and match none. */
const patternless = <Sample>(): Index<Sample> => new ScanIndex(asWritten, () => false);

export const MATCH_METHODS = {
  found: method('any', patternless),
  bool: method('bool', patternless),
  int: method('sint', ({ dottedVersions }) => new IntegerIndex(dottedVersions ? parseVersion : undefined)),
  ip: method(
    'addr',
    ({ numericOnly }) => new AddressIndex(!numericOnly),
    (key) => parseNetwork(key, true).bits !== undefined,
  ),
  bin: method('bin', () => new ExactIndex(parseHexBlock)),
  len: method('str', () => new LengthIndex()),
  str: textMethod(() => new ExactIndex(), unlessCaseless),
  beg: textMethod(({ ignoreCase }) => new PrefixIndex(ignoreCase ? 'first' : 'longest'), unlessCaseless),
  end: textMethod(() => new SuffixIndex()),
  sub: textMethod(() => new ScanIndex(asWritten, (sample, key) => sample.includes(key))),
  dir: textMethod(() => new WordIndex('/?')),
  dom: textMethod(() => new WordIndex('/?.:')),
  reg: method(
    'str',
    ({ ignoreCase }) =>
      new ScanIndex(
        (key) => compileRegex(key, { ignoreCase }),
        (sample, regex) => regex.test(sample),
      ),
  ),
};

export type MethodName = keyof typeof MATCH_METHODS;
