import { describePlace, printable, toText } from '@haproxyctl/engine/config';
import { type Case, Coverage, casesOf } from '../outline/coverage.ts';
import type { Proxy } from '../outline/outline.ts';
import type { Statement } from '../outline/statement.ts';
import type { Remark, WarningRule } from '../rule.ts';

const ROUTES = /^(use_backend|redirect)$/;
const RULES = /^(http-re(quest|sponse)|tcp-request (connection|session|content))$/;
const FINAL_ACTIONS = /^(accept|allow|auth|deny|redirect|reject|return|silent-drop|tarpit|use-service)$/;

/** Whether no later rule of its kind is looked at once this one has matched. */
function isFinal({ ruleSet = '', verb = '', setting }: Statement): boolean {
  if (setting.args.some(({ text }) => text === 'ignore-empty')) return false;
  if (ruleSet === 'use_backend') return !setting.args[0]?.text.includes('%');
  return ROUTES.test(ruleSet) || FINAL_ACTIONS.test(verb);
}

/** What a rule does, apart from when. */
function effectOf({ setting: { args } }: Statement): string {
  const words = args.map(({ text }) => text);
  const condition = words.findIndex((word) => word === 'if' || word === 'unless');
  return words.slice(0, condition < 0 ? undefined : condition).join(' ');
}

/** A request that passes all the tests, if they are of the kind that can be read backwards. */
function exampleOf(tests: Case): string | undefined {
  const parts = { method: 'GET', path: '/', headers: '' };
  for (const { subject, method, pattern } of tests) {
    const header = /^req\.f?hdr\(([^,)]+)\)/.exec(subject)?.[1];
    if (subject === 'method') parts.method = pattern;
    else if (/^(path|url)/.test(subject))
      parts.path = method === 'end' && pattern[0] !== '/' ? `/a${pattern}` : pattern;
    else if (header) parts.headers += ` with ${header}: ${method === 'end' && pattern[0] === '.' ? 'a' : ''}${pattern}`;
    else return undefined;
  }
  return printable(toText(`${parts.method} ${parts.path}${parts.headers}`));
}

function describe(rule: Statement, earlier: Statement, tests: Case, { mode }: Proxy): Remark {
  const { place } = rule.setting;
  const where = describePlace(earlier.setting.place, place);
  const example = mode === 'http' ? exampleOf(tests) : undefined;
  const reason = earlier.condition ? 'matches first' : 'has no condition';
  return {
    place,
    message: `this rule is never reached: the one on ${where} ${reason}${example ? `, so it takes '${example}' too` : ''}`,
    hint: rule.condition
      ? `move it above ${where}, or narrow that rule`
      : 'remove one of the two, or give it a condition',
  };
}

function* unreachableIn(proxy: Proxy): Iterable<Remark> {
  const coverages = new Map<string, Coverage>();
  for (const rule of proxy.statements) {
    const { ruleSet = '' } = rule;
    if (!ROUTES.test(ruleSet) && !RULES.test(ruleSet)) continue;
    const coverage = coverages.get(ruleSet) ?? new Coverage();
    coverages.set(ruleSet, coverage);

    const cases = casesOf(rule, proxy);
    const takers = (cases ?? [[]]).map((tests) => coverage.find(tests));
    // Behind a rule that does the same, a rule is needless but does no harm.
    const index = takers.findIndex((earlier) => earlier && effectOf(earlier) !== effectOf(rule));
    const taker = takers[index];
    if (taker && !takers.includes(undefined)) yield describe(rule, taker, cases?.[index] ?? [], proxy);

    if (isFinal(rule)) for (const tests of cases ?? []) coverage.add(tests, rule);
    else if (RULES.test(ruleSet)) coverage.forgetConditions();
  }

  const fallback = proxy.statements.findLast(({ setting }) => setting.keyword === 'default_backend');
  const taker = coverages.get('use_backend')?.find([]);
  if (fallback && taker && !fallback.setting.inheritedFrom && effectOf(taker) !== effectOf(fallback)) {
    yield describe(fallback, taker, [], proxy);
  }
}

export const unreachableRule: WarningRule = {
  name: 'unreachable-rule',
  summary: 'An earlier rule takes every request that this one is for',
  explanation: `The first \`use_backend\` or \`redirect\` that matches wins, and so does the first final action, such as
\`deny\` or \`allow\`. A longer prefix must therefore come before a shorter one, and a rule without a condition last.`,
  wrong: `frontend web
  bind :80
  use_backend app if { path_beg /app }
  use_backend apple if { path_beg /apple }
backend app
backend apple`,
  right: `frontend web
  bind :80
  use_backend apple if { path_beg /apple }
  use_backend app if { path_beg /app }
backend app
backend apple`,

  *check({ proxies }) {
    for (const proxy of proxies) yield* unreachableIn(proxy);
  },
};
