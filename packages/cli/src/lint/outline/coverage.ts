/** Tells when every request that one condition matches is matched by an earlier one. It errs on the side of no. */
import type { Term } from '@haproxyctl/engine/config';
import { append, type Proxy, samplesOfTerm } from './outline.ts';
import { callsOf, fetchName, type Sample, statedMethod } from './samples.ts';
import type { Statement } from './statement.ts';

/** One comparison of one sample with one pattern. A test that is not understood is `opaque`: it implies only itself. */
export interface Test {
  readonly subject: string;
  readonly method: 'str' | 'beg' | 'end' | 'opaque';
  readonly pattern: string;
  readonly ignoreCase: boolean;
}

/** One way for a condition to hold: all these tests do. With none, it always holds. */
export type Case = readonly Test[];

const MOST_CASES = 256;
const TEXT_FETCHES = /^(path|pathq|url|base|method|req\.f?hdr|req\.ssl_sni|ssl_fc_sni)$/;
const CHANGES_EACH_TIME = /^(rand|uuid|\w+_(inc|clr|updt)_\w+|lua\..*)$/;

const opaque = (subject: string): Test => ({ subject, method: 'opaque', pattern: '', ignoreCase: false });

function testsOfSample(sample: Sample): Test[] {
  const { acl, word, fetch, converters } = sample;
  const method = statedMethod(sample) ?? 'str';
  const patterns = acl?.patterns.map(({ text }) => text) ?? [];
  const isText =
    TEXT_FETCHES.test(fetchName(sample)) && converters.every(({ name }) => /^(lower|field|word|host_only)$/.test(name));
  if (!acl || !isText || acl.files.length > 0 || (method !== 'str' && method !== 'beg' && method !== 'end')) {
    const files = acl?.files.map(({ path }) => path.text);
    return [opaque(JSON.stringify([word.text, method, acl?.ignoreCase, files, patterns]))];
  }
  const args = fetch.args.map(({ value }) => value.toLowerCase());
  const subject = `${fetchName(sample)}${args.length > 0 ? `(${args})` : ''}${word.text.slice(fetch.span.end)}`;
  return patterns.map((pattern) => ({ subject, method, pattern, ignoreCase: acl.ignoreCase }));
}

/** The tests of which any one makes a term hold, if they can be known. */
function testsOfTerm(term: Term, rule: Statement, proxy: Proxy): Test[] | undefined {
  const { acl, negated } = term;
  const samples = samplesOfTerm(term, rule, proxy);
  if (samples.length > MOST_CASES) return undefined;
  if (samples.some((sample) => callsOf(sample).some(({ name }) => CHANGES_EACH_TIME.test(name)))) return undefined;
  const tests = samples.length === 0 && typeof acl === 'string' ? [opaque(acl)] : samples.flatMap(testsOfSample);
  if (tests.length === 0) return undefined;
  return negated ? [opaque(`!${JSON.stringify(tests)}`)] : tests;
}

/** All the ways in which a rule's condition can hold, unless there are too many or they cannot be known. */
export function casesOf(rule: Statement, proxy: Proxy): Case[] | undefined {
  const { condition } = rule;
  if (!condition) return [[]];
  let { alternatives } = condition;
  if (condition.faults.length > 0 || alternatives.length === 0) return undefined;
  if (condition.unless) {
    if (alternatives.some((terms) => terms.length > 1)) return undefined;
    alternatives = [alternatives.map(([term]) => ({ ...term, negated: !term.negated }))];
  }
  const all: Case[] = [];
  for (const terms of alternatives) {
    let cases: Case[] = [[]];
    for (const term of terms.filter(({ acl, negated }) => acl !== (negated ? 'FALSE' : 'TRUE'))) {
      const tests = testsOfTerm(term, rule, proxy);
      if (!tests || cases.length * tests.length > MOST_CASES) return undefined;
      cases = cases.flatMap((others) => tests.map((test) => [...others, test]));
    }
    all.push(...cases);
  }
  return all;
}

function implies(narrow: Test, wide: Test): boolean {
  if (narrow.subject !== wide.subject || (narrow.method !== wide.method && narrow.method !== 'str')) return false;
  if (narrow.ignoreCase && !wide.ignoreCase && /[a-z]/i.test(wide.pattern)) return false;
  const [text, pattern] = [narrow, wide].map((test) => (wide.ignoreCase ? test.pattern.toLowerCase() : test.pattern));
  if (wide.method === 'beg') return text.startsWith(pattern);
  return wide.method === 'end' ? text.endsWith(pattern) : text === pattern;
}

const keyOf = (subject: string, method: string, pattern: string): string =>
  `${subject} ${method} ${pattern.toLowerCase()}`;

/** The cases of earlier rules, each filed under one of its tests, so that thousands of routes cost no more each. */
export class Coverage {
  readonly #byTest = new Map<string, { tests: Case; rule: Statement }[]>();
  /** The lengths of the prefixes and suffixes on file: only those need looking up. */
  readonly #lengths = { beg: new Set<number>(), end: new Set<number>() };
  #always: Statement | undefined;

  add(tests: Case, rule: Statement): void {
    if (tests.length === 0) {
      this.#always ??= rule;
      return;
    }
    const keys = tests.map(({ subject, method, pattern }) => keyOf(subject, method, pattern));
    const sizes = keys.map((key) => this.#byTest.get(key)?.length ?? 0);
    const rarest = sizes.indexOf(Math.min(...sizes));
    const { method, pattern } = tests[rarest];
    if (method === 'beg' || method === 'end') this.#lengths[method].add(pattern.length);
    append(this.#byTest, keys[rarest], { tests, rule });
  }

  /** For when a rule may have changed what the samples give. */
  forgetConditions(): void {
    this.#byTest.clear();
  }

  /** An earlier rule that matches whenever these tests hold. */
  find(tests: Case): Statement | undefined {
    for (const { subject, method, pattern } of tests) {
      const keys = [
        keyOf(subject, method, pattern),
        ...[...this.#lengths.beg].map((length) => keyOf(subject, 'beg', pattern.slice(0, length))),
        ...[...this.#lengths.end].map((length) => keyOf(subject, 'end', pattern.slice(-length))),
      ];
      for (const key of keys) {
        const earlier = this.#byTest
          .get(key)
          ?.find((entry) => entry.tests.every((wide) => tests.some((narrow) => implies(narrow, wide))));
        if (earlier) return earlier.rule;
      }
    }
    return this.#always;
  }
}
