import type { Setting } from '../config/model.ts';
import type { Arguments } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Direction } from '../sample/captures.ts';
import type { Phase, Reader, SampleContext } from '../sample/context.ts';
import { compileExpression } from '../sample/expression.ts';
import { compileText, type TextWriter } from '../sample/format.ts';
import type { SampleType, Values } from '../sample/value.ts';
import type { Stream } from '../stream/stream.ts';

export const CONNECTION = 'tcp-request connection';
export const SESSION = 'tcp-request session';
export const CONTENT = 'tcp-request content';
export const TCP_RESPONSE = 'tcp-response content';
export const REQUEST = 'http-request';
export const RESPONSE = 'http-response';
export const AFTER_RESPONSE = 'http-after-response';

export const TCP_REQUEST = [CONNECTION, SESSION, CONTENT] as const;
export const HTTP = [REQUEST, RESPONSE, AFTER_RESPONSE] as const;
/** The rule sets that have a stream and can still answer it. */
export const ON_STREAM = [CONTENT, TCP_RESPONSE, REQUEST, RESPONSE] as const;
export const BEFORE_REPLY = [CONNECTION, SESSION, ...ON_STREAM] as const;
export const EVERYWHERE = [...BEFORE_REPLY, AFTER_RESPONSE] as const;

export type RuleSetName = (typeof EVERYWHERE)[number];
type StreamRuleSetName = Exclude<RuleSetName, typeof CONNECTION | typeof SESSION>;

/** What an action tells its rule set. With none, the next rule runs. */
export enum Verdict {
  /** The rest of this rule set is skipped. */
  Accept = 1,
  /** The action runs again at the stream's next `wake`, without its condition. */
  Wait,
  /** It has answered or ended the stream or session. */
  Stop,
}

// biome-ignore lint/suspicious/noConfusingVoidType: most actions only have an effect
export type Perform<Context = SampleContext> = (context: Context) => Verdict | undefined | void;

/** One rule while it is compiled. An action reads its own arguments, and leaves the condition. */
export class RuleLine {
  readonly direction: Direction;

  constructor(
    readonly ruleSet: RuleSetName,
    /** What stood in parentheses after the action's name, split at commas. */
    readonly parameters: readonly string[],
    readonly args: Arguments,
    readonly site: Site,
    readonly phase: Phase,
  ) {
    this.direction = ruleSet.includes('response') ? 'response' : 'request';
  }

  /** The next rule of the same set. */
  get following(): Setting | undefined {
    const { settings } = this.site.proxy.section;
    return settings.slice(settings.indexOf(this.args.setting) + 1).find(({ keyword }) => keyword === this.ruleSet);
  }

  expression<Type extends SampleType>(type: Type): Reader<Values[Type]> {
    return compileExpression(this.args.word('a sample expression'), this.site, this.phase, type);
  }

  /** `value` is for what goes into an HTTP message. */
  format(use: 'value' | 'text' = 'value'): TextWriter {
    return compileText(this.args.word('a log-format string'), this.site, this.phase, use);
  }
}

/** One row of the table of actions. Any feature can bring more, as its `actions`. */
export interface Action {
  readonly name: string;
  readonly ruleSets: readonly RuleSetName[];
  /** It ends its rule set, and so is what `last_rule_line` reports. */
  readonly final?: boolean;
  /** It is written with parameters, as in `set-var(txn.a)`. */
  readonly parameters?: boolean;
  compile(line: RuleLine): Perform;
}

type Traits = Pick<Action, 'final' | 'parameters'>;

export function action(
  name: string,
  ruleSets: readonly RuleSetName[],
  compile: Action['compile'],
  traits?: Traits,
): Action {
  return { name, ruleSets, compile, ...traits };
}

/** An action of rule sets whose context is always a Stream. */
export function streamAction(
  name: string,
  ruleSets: readonly StreamRuleSetName[],
  compile: (line: RuleLine) => Perform<Stream>,
  traits?: Traits,
): Action {
  return action(name, ruleSets, compile as Action['compile'], traits);
}
