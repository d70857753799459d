import type { Place } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { ConfigError, didYouMean } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import type { Phase } from './context.ts';
import { parseInteger } from './integers.ts';
import type { Integer } from './value.ts';

/** One fetch or converter in an expression, while it is compiled. An argument with a fallback may be left empty. */
export class Call {
  #highestRead = -1;

  constructor(
    readonly name: string,
    private readonly args: readonly string[],
    readonly site: Site,
    readonly place: Place,
    readonly phase: Phase,
  ) {}

  /** Undefined only if it is missing; it may be empty. */
  stated(position: number): string | undefined {
    this.#highestRead = Math.max(this.#highestRead, position);
    return this.args[position];
  }

  text(position: number, fallback?: string): string {
    const text = this.stated(position);
    return text || (fallback ?? text ?? this.fail(`argument ${position + 1} is missing`));
  }

  /** `what` completes the sentence "argument N must be …". */
  parsed<T>(position: number, what: string, parse: (text: string) => T | undefined, fallback?: T): T {
    if (!this.stated(position) && fallback !== undefined) return fallback;
    const text = this.text(position);
    return parse(text) ?? this.fail(`argument ${position + 1} must be ${what}, not ${quoted(text)}`);
  }

  integer(position: number, fallback?: Integer): Integer {
    return this.parsed(position, 'an integer', parseInteger, fallback);
  }

  between(position: number, min: number, max: number, fallback?: number): number {
    const inRange = (text: string): number | undefined => {
      const value = Number(parseInteger(text));
      return value >= min && value <= max ? value : undefined;
    };
    return this.parsed(position, `a number from ${min} to ${max}`, inRange, fallback);
  }

  /** A size, an offset or a count. */
  natural(position: number, fallback?: number): number {
    return this.between(position, 0, 2 ** 31 - 1, fallback);
  }

  /** The value that `choices` has under the argument's name. */
  choice<T>(position: number, choices: Record<string, T>, fallback?: T): T {
    const what = `one of ${Object.keys(choices).join(', ')}`;
    return this.parsed(position, what, (text) => (Object.hasOwn(choices, text) ? choices[text] : undefined), fallback);
  }

  /** Refuses the arguments that nothing has read. */
  finish(): void {
    const most = this.#highestRead + 1;
    if (this.args.length > most) this.fail(most === 0 ? 'it takes no argument' : `it takes at most ${most} arguments`);
  }

  unknown(kind: string, name: string, candidates: Iterable<string>): never {
    this.fail(`there is no ${kind} named ${quoted(name)}`, didYouMean(name, candidates));
  }

  fail(message: string, hint?: string): never {
    throw new ConfigError(`in '${this.name}': ${message}`, this.place, hint);
  }
}
