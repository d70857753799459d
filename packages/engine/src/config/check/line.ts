import type { Description } from '../describe.ts';
import type { Subject } from '../diagnostics.ts';
import type { Section, Setting } from '../model.ts';
import type { Rule } from '../rule-names.ts';
import { quoted } from '../text.ts';
import type { Context } from './context.ts';

/** A line that matched its syntax. */
export class Line {
  readonly subject: Subject;
  readonly name: string;

  constructor(
    readonly context: Context,
    readonly section: Section,
    readonly setting: Setting,
    readonly description: Description,
  ) {
    this.subject = description.action ?? setting;
    this.name = description.action?.text ?? setting.keyword;
  }

  /** Which of these options the line has. */
  stated(...options: string[]): string[] {
    const { captures } = this.description;
    return options.filter((option) => captures.some(({ type, label }) => type === 'literal' && label === option));
  }

  valueAfter(option: string): string | undefined {
    const { captures } = this.description;
    const index = captures.findLastIndex(({ type, label }) => type === 'literal' && label === option);
    return index < 0 ? undefined : captures[index + 1]?.word.text;
  }

  needs(...options: string[]): void {
    if (this.stated(...options).length > 0) return;
    this.refuse('bad-argument', `needs ${options.map((option) => `'${option}'`).join(' or ')}`);
  }

  allowsOneOf(...options: string[]): void {
    const [first, second] = this.stated(...options);
    if (second) this.conflict(`cannot have both '${first}' and '${second}'`);
  }

  conflict(message: string, hint?: string): void {
    this.refuse('conflict', message, hint);
  }

  refuse(rule: Rule, message: string, hint?: string): void {
    this.context.findings.error(rule, this.subject, `${quoted(this.name)} ${message}`, hint);
  }
}
