import { hostname } from 'node:os';
import { formatVariables, RELEASES } from '@haproxyctl/logfmt';
import { parseLines } from './lines.ts';
import { type Build, ConditionError, holds } from './predicates.ts';
import { toBytes } from './text.ts';
import { compareVersions, REFERENCE_RELEASE } from './versions.ts';
import { resolveWord, WordError } from './words.ts';

export interface ReadOptions {
  /** The process's own by default. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** What `version_atleast` compares with: `2.6` by default. */
  readonly release?: string;
  /** What `feature()` finds. By default, those of a usual Linux package. */
  readonly features?: readonly string[];
  /** `-L`: the host's name by default. */
  readonly localPeer?: string;
  /** For checks made away from the real environment: a variable that is not set stays as written, not empty. */
  readonly keepUnset?: boolean;
}

const USUAL_FEATURES =
  `ACCEPT4 CPU_AFFINITY CRYPT_H DL EPOLL GETADDRINFO LIBCRYPT LINUX_SPLICE LINUX_TPROXY LUA NETFILTER
  NS OPENSSL PCRE2 PCRE2_JIT POLL PRCTL PROMEX RT SLZ SYSTEMD TFO THREAD TPROXY`.split(/\s+/);

/** The build that reads the config, and its variables as the `global` section changes them. */
export class Environment implements Build {
  readonly env = new Map<string, string>();
  readonly release: string;
  readonly features: readonly string[];
  readonly keepUnset: boolean;
  /** `-L` wins over `localpeer`. */
  readonly #isNamed: boolean;

  constructor(options: ReadOptions, files: readonly string[] = []) {
    this.release = options.release ?? REFERENCE_RELEASE;
    this.features = options.features ?? USUAL_FEATURES;
    this.keepUnset = options.keepUnset ?? false;
    this.#isNamed = options.localPeer !== undefined;
    const branch = RELEASES.findLast((known) => compareVersions(known, this.release) <= 0) ?? RELEASES[0];
    const variables = {
      ...formatVariables(branch),
      ...(options.env ?? process.env),
      HAPROXY_LOCALPEER: options.localPeer ?? hostname(),
      HAPROXY_CFGFILES: files.join(';'),
      HAPROXY_STARTUP_VERSION: this.release,
    };
    for (const [name, value] of Object.entries(variables)) if (value !== undefined) this.env.set(name, toBytes(value));
  }

  /** Carries out a line of the `global` section, if it is about variables. */
  apply(keyword: string, args: readonly string[]): void {
    const { env } = this;
    const assigns = keyword === 'setenv' || (keyword === 'presetenv' && !env.has(args[0]));
    if (assigns && args.length > 1) env.set(args[0], args[1]);
    else if (keyword === 'localpeer' && args.length > 0 && !this.#isNamed) env.set('HAPROXY_LOCALPEER', args[0]);
    else if (keyword === 'unsetenv') for (const name of args) env.delete(name);
    else if (keyword === 'resetenv') for (const name of env.keys()) if (!args.includes(name)) env.delete(name);
  }
}

/** `haproxy -cc`: evaluates a condition as it would stand after `.if`. Throws a ConditionError. */
export function evaluateCondition(text: string, options: ReadOptions = {}): boolean {
  const environment = new Environment(options);
  const variables = { keepUnset: false, lookUp: (name: string) => environment.env.get(name) };
  const [line] = parseLines(toBytes(text));
  if (line?.openQuote !== undefined) throw new ConditionError('a quote is never closed');
  try {
    const words = (line?.tokens ?? []).flatMap(({ raw }) =>
      resolveWord(raw, { file: '', line: 1, column: 1 }, variables),
    );
    return holds(words.map((word) => word.text).join(' '), environment);
  } catch (error) {
    throw error instanceof WordError ? new ConditionError(error.message) : error;
  }
}
