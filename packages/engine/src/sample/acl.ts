import { parseExpression } from '@haproxyctl/logfmt';
import type { Acl } from '../config/acl.ts';
import { expandAclKeyword, METHOD_OF_TYPE } from '../config/catalog/acl-keywords.ts';
import type { Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { ConfigError, didYouMean } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import { unchanged } from './casts.ts';
import type { Phase, SampleContext } from './context.ts';
import type { Visitor } from './definitions.ts';
import { blaming, compileSample, readerOf, requireCast, type Sample } from './expression.ts';
import { parseInteger } from './integers.ts';
import { parseVersion } from './pattern/integer-index.ts';
import type { Matcher, MatcherSpec } from './pattern/list.ts';
import { MATCH_METHODS, type MethodName } from './pattern/methods.ts';
import { PatternRegistry } from './pattern/registry.ts';
import { Userlists } from './userlist.ts';
import type { Value } from './value.ts';

export type Condition = (context: SampleContext) => boolean;

/** One `acl` line, or one pair of braces. */
export interface AclTest {
  readonly fetch: string;
  readonly matches: Condition;
}

/** Fetches that serve both directions elsewhere, and mean the request in an ACL. */
const ACL_MEANINGS = new Map([
  ['hdr', { fetch: 'req.hdr', method: 'str' }],
  ['payload', { fetch: 'req.payload', method: 'bin' }],
  ['payload_lv', { fetch: 'req.payload_lv', method: 'bin' }],
]);

function chooseMethod({ method, expression }: Acl, implied: string | undefined): MethodName {
  if (!method && implied) return implied as MethodName;
  if (!method)
    throw new ConfigError(
      'this sample has no matching method of its own',
      expression.place,
      "name one, as in '-m str'",
    );
  if (Object.hasOwn(MATCH_METHODS, method.text)) return method.text as MethodName;
  const hint = didYouMean(method.text, Object.keys(MATCH_METHODS));
  throw new ConfigError(`${quoted(method.text)} is not a matching method`, method.place, hint);
}

const OPERATORS: Record<string, (bound: (offset: number) => string) => string> = {
  eq: (bound) => bound(0),
  ge: (bound) => `${bound(0)}:`,
  gt: (bound) => `${bound(1)}:`,
  le: (bound) => `:${bound(0)}`,
  lt: (bound) => `:${bound(-1)}`,
};

/** Rewrites `gt 5` as the range `6:`. An operator holds for all the numbers after it. */
function withoutOperators(words: readonly Word[], { dottedVersions }: MatcherSpec): Word[] {
  let operator = OPERATORS.eq;
  return words.flatMap(({ text, place }) => {
    if (Object.hasOwn(OPERATORS, text)) {
      operator = OPERATORS[text];
      return [];
    }
    const value = dottedVersions ? parseVersion(text) : parseInteger(text);
    if (value === undefined) return { text, place };
    const bound = (offset: number): string => {
      const moved = BigInt(value) + BigInt(offset);
      return dottedVersions ? `${moved >> 16n}.${moved & 0xffffn}` : `${moved}`;
    };
    return { text: operator(bound), place };
  });
}

/** The files first, and then the line's own list, which the stats socket can fill even if it starts empty. */
function loadMatchers(acl: Acl, keyword: string, spec: MatcherSpec, site: Site): Matcher[] {
  const registry = site.runtime.unit(PatternRegistry);
  const matchers = acl.files.map(({ path, ignoreCase }) =>
    registry.loadFile(path, { ...spec, ignoreCase }, acl.asMap ? 'acl and map' : 'acl'),
  );
  const list = registry.createInline(keyword, acl.expression.place, acl.id);
  matchers.push(list.matcher(spec));
  const numeric = spec.method === 'int' || spec.method === 'len';
  for (const { text, place } of numeric ? withoutOperators(acl.patterns, spec) : acl.patterns) {
    blaming(place, () => list.add(text));
  }
  return matchers;
}

function patternTest(method: MethodName, matchers: Matcher[]): (value: Value) => boolean {
  if (method === 'found') return () => true;
  if (method === 'bool') return (value) => value === true;
  const [first] = matchers;
  if (matchers.length === 1) return (value) => first.index.find(value) !== undefined;
  return (value) => {
    for (const { index } of matchers) if (index.find(value) !== undefined) return true;
    return false;
  };
}

/** `http_auth_group` gives a user's name, and its patterns are groups. */
function groupTest(userlist: string, test: (value: Value) => boolean, site: Site): (value: Value) => boolean {
  const users = site.runtime.unit(Userlists).find(userlist);
  return (user) => users?.groupsOf(user as string).some(test) ?? false;
}

function anyOccurrence(sample: Sample, judge: Visitor<Value>): Condition {
  const { source, convert } = sample;
  if (typeof source === 'function') {
    const read = readerOf(sample, judge);
    return (context) => read(context) === true;
  }
  const visit: Visitor<Value> = (fetched, context) => {
    const value = convert(fetched, context);
    return value === undefined ? undefined : judge(value, context);
  };
  return (context) => source.some(context, visit) === true;
}

export function compileAcl(acl: Acl, site: Site, phase: Phase): AclTest {
  const [fault] = acl.faults;
  if (fault) throw new ConfigError(fault.message, fault.word.place);
  const { text, place } = acl.expression;
  const written = blaming(place, () => parseExpression(text));
  const keyword = written.fetch.name;
  const derived = ACL_MEANINGS.get(keyword) ?? expandAclKeyword(keyword);
  const fetch = derived?.fetch ?? keyword;
  const sample = compileSample({ ...written, fetch: { ...written.fetch, name: fetch } }, place, site, phase);

  // A keyword's own way of matching only holds while nothing else is asked for.
  const plain = written.converters.length === 0;
  const method = chooseMethod(acl, (plain ? derived?.method : undefined) ?? METHOD_OF_TYPE[sample.type]);
  const asKeyword = plain && !acl.method;
  const spec = {
    method,
    ignoreCase: acl.ignoreCase,
    numericOnly: acl.noDns,
    dottedVersions: asKeyword && /^req[._]ssl_ver$/.test(fetch),
  };
  const matchers = loadMatchers(acl, keyword, spec, site);
  const direct = patternTest(method, matchers);
  const test = asKeyword && fetch === 'http_auth_group' ? groupTest(written.fetch.args[0].value, direct, site) : direct;

  const cast = requireCast(sample.type, MATCH_METHODS[method].input, place, `'-m ${method}'`);
  const castAndTest: Visitor<Value> = (fetched, context) => {
    const value = cast(fetched, context);
    return value !== undefined && test(value);
  };
  return { fetch, matches: anyOccurrence(sample, cast === unchanged ? test : castAndTest) };
}
