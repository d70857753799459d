// Reads a file of requests and expectations, as schemas/cases.schema.json describes it.

import type { Explanation, Question } from '@haproxyctl/engine';
import { note } from '../output/print.ts';
import { InputError, reasonOf } from '../support/errors.ts';
import { loadSchema } from '../support/schema.ts';
import { readTextFile } from '../support/text-file.ts';

type Scalar = string | number | boolean;
type StatedHeaders = Record<string, Scalar | Scalar[]>;
/** Null for a header that must be absent. */
export type ExpectedHeaders = Record<string, Scalar | Scalar[] | null>;

export interface Expectation {
  frontend?: Scalar;
  backend?: Scalar | null;
  server?: Scalar | Scalar[] | null;
  outcome?: Explanation['outcome'];
  endedIn?: Scalar;
  status?: number;
  location?: string | null;
  headers?: ExpectedHeaders;
  body?: string;
  request?: { method?: string; uri?: string; headers?: ExpectedHeaders };
}

interface StatedRequest extends Omit<Question, 'url' | 'headers' | 'response'> {
  headers?: StatedHeaders;
  response?: { status?: number; headers?: StatedHeaders };
}

interface CasesFile {
  defaults?: StatedRequest;
  cases: (StatedRequest & { name?: Scalar; url: string; expect: Expectation })[];
}

export interface Case {
  readonly name: string;
  /** As `file:line`. */
  readonly place: string;
  readonly question: Question;
  readonly expect: Expectation;
}

const LARGEST_FILE = 16 * 1024 * 1024;

/** A later set replaces the earlier one's headers of the same name. */
function headerLines(...sets: (StatedHeaders | undefined)[]): Question['headers'] {
  const byName = new Map(
    sets.flatMap((set) => Object.entries(set ?? {})).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return [...byName].flatMap(([name, value]) => [value].flat().map((one) => [name, `${one}`] as const));
}

/** YAML includes JSON, so one parser reads both, and knows the line of each value. */
async function parse(path: string): Promise<{ value: unknown; lineOf(keys: (string | number)[]): number }> {
  const [{ text, encoding }, { isNode, LineCounter, parseDocument }] = await Promise.all([
    readTextFile(path, { maxBytes: LARGEST_FILE }),
    import('yaml'),
  ]);
  if (encoding === 'latin1') note(`warning: ${path} is not UTF-8, so it is read as Latin-1`);
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    lineCounter,
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [fault] = document.errors;
  if (fault) throw new InputError(`${path}:${lineAt(fault.pos[0])}: ${fault.message}`);
  const lineOf = (keys: (string | number)[]): number => {
    const node = document.getIn(keys, true);
    return lineAt(isNode(node) ? node.range?.[0] : 0);
  };
  try {
    return { value: document.toJS({ maxAliasCount: 10_000 }), lineOf };
  } catch (error) {
    throw new InputError(`${path}: ${reasonOf(error)}`);
  }
}

export async function readCases(path: string): Promise<Case[]> {
  const [{ value, lineOf }, validate] = await Promise.all([parse(path), loadSchema<CasesFile>('cases')]);
  if (value === null) throw new InputError(`${path} holds no cases`);
  const isList = Array.isArray(value);
  const placeOf = (keys: (string | number)[]): string => `${path}:${lineOf(isList ? keys.slice(1) : keys)}`;
  const { defaults = {}, cases } = validate(isList ? { cases: value } : value, placeOf);
  return cases.map(({ name, expect, ...stated }, index) => ({
    name: `${name ?? `${stated.method ?? defaults.method ?? (stated.body === undefined ? 'GET' : 'POST')} ${stated.url}`}`,
    place: placeOf(['cases', index]),
    expect,
    question: {
      ...defaults,
      ...stated,
      headers: headerLines(defaults.headers, stated.headers),
      response: {
        status: stated.response?.status ?? defaults.response?.status,
        headers: headerLines(defaults.response?.headers, stated.response?.headers),
      },
    },
  }));
}
