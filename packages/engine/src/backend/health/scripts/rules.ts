/** What `tcp-check` and `http-check` rules have in common. */

import type { Word } from '../../../config/model.ts';
import { quoted } from '../../../config/text.ts';
import { withAddress } from '../../../io/config-addresses.ts';
import { IpAddress } from '../../../io/ip.ts';
import type { Arguments } from '../../../load/arguments.ts';
import type { Site } from '../../../load/loader.ts';
import type { Reader } from '../../../sample/context.ts';
import { blaming, compileExpression } from '../../../sample/expression.ts';
import { compileText, type TextWriter } from '../../../sample/format.ts';
import { low32 } from '../../../sample/integers.ts';
import { compileRegex } from '../../../sample/pattern/regex.ts';
import { parseVariable } from '../../../sample/variables.ts';
import { type CheckResult, CheckStatus } from '../../../state/check-state.ts';
import type { CheckConnection } from '../connection.ts';
import { CheckFailure, type Probe, type Script } from '../probe.ts';

export interface Rule {
  readonly kind: 'comment' | 'connect' | 'send' | 'expect' | 'variable';
  comment?: string;
  /** How a `tcp-check` failure describes it, as in `expect regex`. */
  readonly summary?: string;
  readonly connection?: CheckConnection;
  /** It may give what the check comes to if no later rule says otherwise. */
  run(probe: Probe, step: number): Promise<CheckResult | undefined> | undefined;
}

export const checkFormat = (word: Word, site: Site): TextWriter => compileText(word, site, 'check', 'text');

export const checkRegex = (word: Word, ignoreCase = false): RegExp =>
  blaming(word.place, () => compileRegex(word.text, { ignoreCase }));

function readInteger(word: Word, site: Site): Reader<number> {
  const read = compileExpression(word, site, 'check', 'sint');
  return (context) => low32(read(context) ?? 0) || undefined;
}

function connectRule(connection: CheckConnection, summary?: string, comment?: string): Rule {
  const run = async (probe: Probe): Promise<CheckResult> => {
    await probe.connect(connection);
    return { status: probe.reach };
  };
  return { kind: 'connect', connection, summary, comment, run };
}

const SWITCHES = {
  default: 'usesServerOptions',
  'send-proxy': 'sendProxy',
  'via-socks4': 'viaSocks4',
  ssl: 'ssl',
  linger: 'linger',
} as const;

function readConnect(args: Arguments, site: Site): Rule {
  const connection: { -readonly [Key in keyof CheckConnection]: CheckConnection[Key] } = {
    place: args.setting.place,
    usesServerOptions: false,
  };
  let summary = 'connect';
  let comment: string | undefined;
  while (args.more) {
    const option = args.oneOf([
      'port',
      'addr',
      'sni',
      'alpn',
      'proto',
      'comment',
      ...(Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]),
    ]);
    if (option === 'port') {
      const word = args.word('a port');
      const port = Number(word.text);
      if (port > 0) summary += ` port ${port}`;
      connection.port = port > 0 ? () => port : readInteger(word, site);
    } else if (option === 'addr') {
      const word = args.word('an address');
      connection.ip = IpAddress.parse(word.text);
      if (!connection.ip) withAddress(word, site, ({ ip }) => Object.assign(connection, { ip }), 0);
    } else if (option === 'comment') {
      comment = args.text('a comment');
    } else if (option === 'sni' || option === 'alpn') {
      connection[option] = args.text('a name');
    } else if (option === 'proto') {
      connection.proto = args.oneOf(['h1', 'h2', 'none']);
    } else {
      connection[SWITCHES[option]] = true;
    }
  }
  return connectRule(connection, summary, comment);
}

function readAssignment(args: Arguments, site: Site): Rule {
  const { keyword } = args.setting;
  const word = args.word('a variable');
  const [name, ...conditions] = word.text.split(',');
  const variable = parseVariable({ ...word, text: name }, site, conditions);
  if (keyword.endsWith('unset-var')) return { kind: 'variable', run: ({ context }) => void variable.unset(context) };
  const source = args.word('a value');
  const read = keyword.endsWith('-fmt') ? checkFormat(source, site) : compileExpression(source, site, 'check');
  return {
    kind: 'variable',
    run({ context }) {
      const value = read(context);
      if (value !== undefined) variable.set(context, value);
      return undefined;
    },
  };
}

export type RuleReaders = Readonly<Record<string, (args: Arguments, site: Site) => Rule>>;

export const COMMON_RULES: RuleReaders = {
  comment: (args) => ({ kind: 'comment', comment: args.rest()[0]?.text, run: () => undefined }),
  connect: readConnect,
  'set-var': readAssignment,
  'set-var-fmt': readAssignment,
  'unset-var': readAssignment,
};

function readStatus(args: Arguments, ...choices: (keyof typeof CheckStatus)[]): CheckStatus {
  const text = args.text('a check status').toUpperCase();
  const name = choices.find((choice) => choice === text);
  return CheckStatus[name ?? args.fail(`expected one of ${choices.join(', ')}, not ${quoted(text)}`)];
}

/** The options of an `expect` rule, whatever it matches. */
export class Expectation {
  inverse = false;
  comment: string | undefined;
  /** -1 waits for a match. Any other number of bytes is enough to decide on. */
  minimum = -1;
  okStatus = CheckStatus.L7OK;
  errorStatus: CheckStatus | undefined;
  timeoutStatus = CheckStatus.L7TOUT;
  #onSuccess: TextWriter | undefined;
  #onError: TextWriter | undefined;
  #code: Reader<number> | undefined;

  /** Reads options up to the next word that is none. They may stand on both sides of the match. */
  readOptions(args: Arguments, site: Site): this {
    for (;;) {
      if (args.accept('!')) this.inverse = !this.inverse;
      else if (args.accept('comment')) this.comment = args.text('a comment');
      else if (args.accept('min-recv')) this.minimum = args.integer(-1);
      else if (args.accept('ok-status')) this.okStatus = readStatus(args, 'L7OK', 'L7OKC', 'L6OK', 'L4OK');
      else if (args.accept('error-status'))
        this.errorStatus = readStatus(args, 'L7OKC', 'L7RSP', 'L7STS', 'L6RSP', 'L4CON');
      else if (args.accept('tout-status')) this.timeoutStatus = readStatus(args, 'L7TOUT', 'L6TOUT', 'L4TOUT');
      else if (args.accept('on-success')) this.#onSuccess = checkFormat(args.word('a format'), site);
      else if (args.accept('on-error')) this.#onError = checkFormat(args.word('a format'), site);
      else if (args.accept('status-code')) this.#code = readInteger(args.word('a sample expression'), site);
      else return this;
    }
  }

  /** The name of the match, which may have its `!` attached. */
  readMatch<Name extends string>(args: Arguments, matches: Readonly<Record<Name, unknown>>): Name {
    const names = Object.keys(matches);
    const word = args.oneOf([...names, ...names.map((name) => `!${name}`)]);
    if (word.startsWith('!')) this.inverse = !this.inverse;
    return word.replace('!', '') as Name;
  }

  /** Whether it is too early to say, with `received` bytes in which the pattern has or has not been found. */
  waits(received: number, found: boolean): boolean {
    return this.minimum < 0 ? !found : received < this.minimum;
  }

  success(probe: Probe, code?: number): CheckResult {
    return { status: this.okStatus, code: this.#code?.(probe.context) ?? code, info: this.#onSuccess?.(probe.context) };
  }

  failure(probe: Probe, { status, code, info = '' }: CheckResult, comment: string | undefined): CheckFailure {
    return new CheckFailure({
      status: this.errorStatus ?? status,
      code: this.#code?.(probe.context) ?? code,
      info: this.#onError?.(probe.context) ?? (comment ? `${info} comment: ${comment}` : info),
    });
  }
}

/** A `comment` rule stands for the `connect` or `send` after it, or for all the `expect` rules up to the next of those. */
function spreadComments(rules: readonly Rule[]): void {
  let comment: string | undefined;
  for (const rule of rules) {
    if (rule.kind === 'comment') comment = rule.comment;
    else if (rule.kind !== 'variable') rule.comment ??= comment;
    if (rule.kind === 'connect' || rule.kind === 'send') comment = undefined;
  }
}

/** Runs rules in order, and first connects as the server line says unless they begin with a `connect` of their own. */
export function scriptOf(
  rules: readonly Rule[],
  implied: CheckConnection,
  whereabouts: (rule: Rule, step: number) => string,
): Script {
  spreadComments(rules);
  const steps = rules.map((rule, index) => ({ rule, step: index + 1 }));
  const first = rules.findIndex(({ kind }) => kind !== 'comment' && kind !== 'variable');
  if (rules[first]?.kind !== 'connect') steps.splice(Math.max(first, 0), 0, { rule: connectRule(implied), step: 0 });
  return {
    connections: steps.flatMap(({ rule }) => rule.connection ?? []),
    async run(probe) {
      let result: CheckResult = { status: CheckStatus.L7OK };
      for (const { rule, step } of steps) {
        probe.whereabouts = whereabouts(rule, step);
        result = (await rule.run(probe, step)) ?? result;
      }
      return result;
    },
  };
}
