/**
 * The notation in which the catalog states arguments, and its matcher.
 *
 *   word          itself; `hdr(*)` stands for `hdr(` anything `)`
 *   word@3.0      itself, from that release on
 *   ~word         itself, also with `!` glued on in front
 *   <type>        one argument; `<label:type>` gives it another name, and an unknown type is any word
 *   <condition>   `if` or `unless` and all that follows
 *   [ a | b ]     at most one      ( a | b )   exactly one      { a | b }   any number, in any order
 *   ...           HAProxy ignores whatever follows
 *
 * The next word alone decides between alternatives, as it does in HAProxy, so matching never goes back.
 */
import { didYouMean } from '../diagnostics.ts';
import type { Word } from '../model.ts';
import { quoted } from '../text.ts';

export type Element =
  | { readonly kind: 'literal'; readonly text: string; readonly since?: string; readonly negatable: boolean }
  | { readonly kind: 'argument'; readonly label: string; readonly type: string }
  | { readonly kind: 'rest' }
  | { readonly kind: 'group'; readonly bracket: string; readonly choices: readonly Element[][] };

export interface Capture {
  /** `literal` for a word of the syntax itself. */
  readonly type: string;
  readonly label: string;
  readonly word: Word;
  readonly since?: string;
}

export interface Mismatch {
  /** Completes a sentence that starts with the keyword. */
  readonly message: string;
  /** Absent where a word is missing. */
  readonly word?: Word;
  readonly hint?: string;
}

export interface Match {
  readonly captures: Capture[];
  /** From `if` or `unless` on. */
  readonly condition?: readonly Word[];
  /** How many words it took. */
  readonly length: number;
  readonly mismatch?: Mismatch;
}

const parsed = new Map<string, Element[]>();

function parseSyntax(syntax: string): Element[] {
  let elements = parsed.get(syntax);
  if (!elements) {
    const tokens = syntax.match(/<[^>]+>|[\w.-]+\(\*\)|[[\](){}|]|[^\s[\](){}|]+/g) ?? [];
    [elements] = parseChoices(tokens.reverse());
    parsed.set(syntax, elements);
  }
  return elements;
}

function parseChoices(stack: string[]): Element[][] {
  const choices: Element[][] = [[]];
  for (let token = stack.pop(); token !== undefined && !'])}'.includes(token); token = stack.pop()) {
    const sequence = choices[choices.length - 1];
    if (token === '|') choices.push([]);
    else if ('[({'.includes(token)) sequence.push({ kind: 'group', bracket: token, choices: parseChoices(stack) });
    else if (token === '...') sequence.push({ kind: 'rest' });
    else if (!token.startsWith('<')) {
      const [text, since] = token.replace(/^~/, '').split('@');
      sequence.push({ kind: 'literal', text, since, negatable: token.startsWith('~') });
    } else {
      const [label, type = label] = token.slice(1, -1).split(':');
      sequence.push({ kind: 'argument', label, type });
    }
  }
  return choices;
}

/** The syntax as a manual would show it: labels without types, and no mention of what is ignored. */
export function showSyntax(syntax: string): string {
  return syntax
    .replace(/<([^>:]+):[^>]+>/g, '<$1>')
    .replace(/\s*\.\.\.|@[\d.]+|~/g, '')
    .replace(/\s+/g, ' ')
    .replaceAll('(*)', '(…)')
    .trim();
}

/** With `whole`, words that are left over are a mismatch. Without, they belong to the next option of the line. */
export function matchSyntax(syntax: string, words: readonly Word[], whole = true): Match {
  const matcher = new Matcher(words, syntax.includes('<condition>'));
  const mismatch = matcher.sequence(parseSyntax(syntax)) ?? (whole ? matcher.leftOver() : undefined);
  return { captures: matcher.captures, condition: matcher.condition, length: matcher.next, mismatch };
}

const startsCondition = (text: string): boolean => text === 'if' || text === 'unless';

class Matcher {
  readonly captures: Capture[] = [];
  condition: readonly Word[] | undefined;
  next = 0;
  /** The optional elements that the next word was not. */
  #passedOver: Element[] = [];

  constructor(
    readonly words: readonly Word[],
    readonly takesCondition: boolean,
  ) {}

  sequence(elements: readonly Element[]): Mismatch | undefined {
    for (const element of elements) {
      const mismatch = element.kind === 'group' ? this.#group(element) : this.#single(element);
      if (mismatch) return mismatch;
    }
    return undefined;
  }

  leftOver(): Mismatch | undefined {
    const word = this.words[this.next];
    if (!word) return undefined;
    if (this.#passedOver.length > 0) return this.#expected(this.#passedOver);
    return { message: `cannot take the extra word ${quoted(word.text)}`, word };
  }

  #single(element: Exclude<Element, { kind: 'group' }>): Mismatch | undefined {
    const word = this.words[this.next];
    if (element.kind === 'rest') this.next = this.words.length;
    else if (!word || !this.#starts(element, true)) return this.#expected([element]);
    else if (element.kind === 'argument' && element.type === 'condition') {
      this.condition = this.words.slice(this.next);
      this.next = this.words.length;
    } else {
      this.captures.push(
        element.kind === 'literal'
          ? { type: 'literal', label: element.text, word, since: element.since }
          : { type: element.type, label: element.label, word },
      );
      this.next++;
    }
    if (this.#passedOver.length > 0) this.#passedOver = [];
    return undefined;
  }

  #group({ bracket, choices }: Extract<Element, { kind: 'group' }>): Mismatch | undefined {
    for (;;) {
      if (bracket !== '(' && this.next === this.words.length) return undefined;
      const choice = choices.find((elements) => this.#starts(elements[0], bracket === '('));
      if (!choice) {
        const firsts = choices.map(([first]) => first);
        if (bracket === '(') return this.#expected(firsts);
        this.#passedOver.push(...firsts);
        return undefined;
      }
      const mismatch = this.sequence(choice);
      if (mismatch || bracket !== '{') return mismatch;
    }
  }

  #starts(element: Element, required: boolean): boolean {
    const text = this.words[this.next]?.text;
    if (text === undefined) return false;
    if (element.kind === 'group') return element.choices.some(([first]) => this.#starts(first, required));
    if (element.kind === 'rest') return true;
    if (element.kind === 'literal') {
      if (element.negatable) return text.replace(/^!+/, '') === element.text;
      if (!element.text.endsWith('(*)')) return text === element.text;
      return text.startsWith(element.text.slice(0, -2)) && text.endsWith(')');
    }
    if (element.type === 'condition') return startsCondition(text);
    return required || !(this.takesCondition && startsCondition(text));
  }

  #expected(elements: readonly Element[]): Mismatch {
    const names = [...new Set(elements.flatMap(namesOf))];
    const what = names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names[0];
    const word = this.words[this.next];
    if (!word) {
      const previous = this.words[this.next - 1];
      return { message: `expects ${what}${previous ? ` after ${quoted(previous.text)}` : ''}` };
    }
    return { message: `expects ${what}, not ${quoted(word.text)}`, word, hint: didYouMean(word.text, names) };
  }
}

function namesOf(element: Element): string[] {
  if (element.kind === 'group') return element.choices.flatMap(([first]) => namesOf(first));
  if (element.kind === 'rest') return [];
  if (element.kind === 'literal') return [showSyntax(element.text)];
  return element.type === 'condition' ? ['if', 'unless'] : [`<${element.label}>`];
}
