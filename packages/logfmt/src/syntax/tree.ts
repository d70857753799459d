import type { Release } from './releases.ts';

/** Offsets into the parsed text. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SyntaxFault {
  readonly message: string;
  readonly span: Span;
  readonly help?: string;
}

/** One argument of a call, with its quotes and escapes resolved. */
export interface Argument {
  readonly value: string;
  readonly span: Span;
}

/** A fetch or a converter. `name` and `name()` both have no arguments. */
export interface Call {
  readonly name: string;
  readonly args: readonly Argument[];
  readonly nameSpan: Span;
  readonly span: Span;
}

/** `fetch(args),converter(args),…` */
export interface Expression {
  readonly fetch: Call;
  readonly converters: readonly Call[];
  readonly span: Span;
}

export type FlagName = 'Q' | 'X' | 'E' | 'M' | 'json' | 'cbor' | 'bin';

/** A flag as it was written, known or not. HAProxy skips one that has no sign. */
export interface Flag {
  /** Between two commas only the last sign counts. This is what stands before it: `+Q` in `{+Q+X}`. */
  readonly skipped: string;
  readonly sign: '+' | '-' | '';
  readonly name: string;
  readonly span: Span;
}

/** The flags in force on an item. One that is absent was never set or cleared. */
export type Options = { readonly [Name in FlagName]?: boolean };

/** The `(name:type)` of an item. Either part may be empty. */
export interface Label {
  readonly name: string;
  readonly type: string;
  readonly span: Span;
}

/** Literal text without spaces; `%%` is already one `%`. */
export interface TextItem {
  readonly kind: 'text';
  readonly text: string;
  readonly span: Span;
}

/** A run of spaces. A log line merges them, and drops them after an item that wrote nothing. */
export interface SpaceItem {
  readonly kind: 'space';
  readonly text: string;
  readonly span: Span;
}

interface PercentItem {
  readonly label?: Label;
  readonly flags: readonly Flag[];
  /** Where the `{…}` stands, if there is one. */
  readonly flagsSpan?: Span;
  /** The item's own flags, on top of those of every `%o` before it. */
  readonly options: Options;
  readonly span: Span;
}

/** `%ci`. The parser does not know which names exist: see `findTag`. */
export interface TagItem extends PercentItem {
  readonly kind: 'tag';
  readonly name: string;
  readonly nameSpan: Span;
}

/** `%[src,ipmask(24)]` */
export interface ExpressionItem extends PercentItem {
  readonly kind: 'expression';
  readonly expression: Expression;
}

/** `%{+Q}o`, which writes nothing and hands its flags to the items after it. */
export interface DefaultsItem extends PercentItem {
  readonly kind: 'defaults';
}

/** Text that could not be parsed, kept so that the items cover the whole source. */
export interface InvalidItem {
  readonly kind: 'invalid';
  readonly text: string;
  readonly span: Span;
}

export type ValueItem = TagItem | ExpressionItem;
export type FormatItem = TextItem | SpaceItem | ValueItem | DefaultsItem | InvalidItem;
export type Encoding = 'json' | 'cbor';

export interface Format {
  readonly source: string;
  /** The release whose grammar was applied. */
  readonly release: Release;
  readonly items: readonly FormatItem[];
  readonly faults: readonly SyntaxFault[];
  /** Set by `%{+json}o` or `%{+cbor}o`: the line is one map of the named items, and all else is left out. */
  readonly encoding?: Encoding;
}

export function isValueItem(item: FormatItem): item is ValueItem {
  return item.kind === 'tag' || item.kind === 'expression';
}

/** A format or an expression that cannot be used, with the place of the cause. */
export class FormatError extends Error {
  readonly span: Span;
  readonly help: string | undefined;

  constructor({ message, span, help }: SyntaxFault) {
    super(message);
    this.name = 'FormatError';
    this.span = span;
    this.help = help;
  }
}
