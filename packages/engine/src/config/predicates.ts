import { LIMITS } from './limits.ts';
import { quoted } from './text.ts';
import { compareVersions } from './versions.ts';

/** What the predicates of `.if` ask about. */
export interface Build {
  readonly release: string;
  readonly features: readonly string[];
  readonly env: ReadonlyMap<string, string>;
}

/** A condition of `.if` or `-cc` that cannot be read. */
export class ConditionError extends Error {}

interface Predicate {
  readonly arity: number;
  test(args: string[], build: Build): boolean;
}

const hasOpenSsl = ({ features }: Build): boolean => features.includes('OPENSSL');
/** A config is not read by the library that it will run with: this is the oldest that current systems ship. */
const OPENSSL_VERSION = '3.0.0';
const openSslAgainst = (version: string): number => compareVersions(OPENSSL_VERSION, version.replace(/[a-z]+$/, ''));
const RUNTIME_DEFAULTS = ['POLL', 'EPOLL', 'SPLICE', 'GETADDRINFO', 'REUSEPORT', 'FAST-FORWARD'];

const PREDICATES = new Map<string, Predicate>(
  Object.entries({
    defined: { arity: 1, test: ([name], { env }) => env.has(name) },
    feature: { arity: 1, test: ([name], { features }) => features.includes(name) },
    enabled: { arity: 1, test: ([name]) => RUNTIME_DEFAULTS.includes(name) },
    streq: { arity: 2, test: ([a, b]) => a === b },
    strneq: { arity: 2, test: ([a, b]) => a !== b },
    strstr: { arity: 2, test: ([a, b]) => a.includes(b) },
    version_atleast: { arity: 1, test: ([version], { release }) => compareVersions(release, version) >= 0 },
    version_before: { arity: 1, test: ([version], { release }) => compareVersions(release, version) < 0 },
    openssl_version_atleast: {
      arity: 1,
      test: ([version], build) => hasOpenSsl(build) && openSslAgainst(version) >= 0,
    },
    openssl_version_before: { arity: 1, test: ([version], build) => hasOpenSsl(build) && openSslAgainst(version) < 0 },
    ssllib_name_startswith: { arity: 1, test: ([start], build) => hasOpenSsl(build) && 'OpenSSL'.startsWith(start) },
    awslc_api_atleast: { arity: 1, test: () => false },
    awslc_api_before: { arity: 1, test: () => false },
  } satisfies Record<string, Predicate>),
);

/** Evaluates a condition whose quotes and variables have been resolved. Throws a ConditionError. */
export function holds(condition: string, build: Build): boolean {
  return condition.trim() !== '' && new Evaluation(condition, build).whole();
}

class Evaluation {
  #at = 0;

  constructor(
    readonly text: string,
    readonly build: Build,
  ) {}

  whole(): boolean {
    const value = this.#or(0);
    if (!this.#take(/$/y)) this.#expected("'&&', '||' or the end");
    return value;
  }

  // Both sides are always read, so that a slip shows whatever the environment.
  #or(depth: number): boolean {
    let value = this.#and(depth);
    while (this.#take(/\|\|/y)) value = this.#and(depth) || value;
    return value;
  }

  #and(depth: number): boolean {
    let value = this.#term(depth);
    while (this.#take(/&&/y)) value = this.#term(depth) && value;
    return value;
  }

  #term(depth: number): boolean {
    let negated = false;
    while (this.#take(/!/y)) negated = !negated;
    return this.#operand(depth) !== negated;
  }

  #operand(depth: number): boolean {
    const number = this.#take(/[+-]?(?:0x[\da-f]+|\d+)/iy);
    if (number) return Number(number[0].replace(/^[+-]/, '')) !== 0;
    if (!this.#take(/\(/y)) return this.#predicate();
    if (depth >= LIMITS.nesting) throw new ConditionError(`parentheses are nested more than ${LIMITS.nesting} deep`);
    const value = this.#or(depth + 1);
    if (!this.#take(/\)/y)) this.#expected("')'");
    return value;
  }

  #predicate(): boolean {
    const [, name, list] =
      this.#take(/(\w+)(?:\(((?:"[^"]*"|'[^']*'|[^)"'])*)\))?/y) ?? this.#expected('a number or a predicate');
    const predicate = PREDICATES.get(name);
    if (!predicate) throw new ConditionError(`unknown predicate ${quoted(name)}`);
    if (list === undefined) return false;
    const args = splitArguments(list);
    if (args.length === predicate.arity) return predicate.test(args, this.build);
    throw new ConditionError(`'${name}' takes ${predicate.arity === 1 ? 'one argument' : 'two arguments'}`);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    while (this.text[this.#at] === ' ' || this.text[this.#at] === '\t') this.#at++;
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #expected(what: string): never {
    const rest = this.text.slice(this.#at);
    throw new ConditionError(`expected ${what} ${rest ? `at ${quoted(rest)}` : 'at the end of the condition'}`);
  }
}

function splitArguments(list: string): string[] {
  const args = [''];
  for (const [piece, double, single] of list.matchAll(/"([^"]*)"|'([^']*)'|[^"',]+|,/g)) {
    if (piece === ',') args.push('');
    else args[args.length - 1] += double ?? single ?? piece;
  }
  return args;
}
