import type { TagName } from '../catalog/tags.ts';
import { formatErrors } from '../lint/lint.ts';
import type { FormatContext } from '../lint/rule.ts';
import { parseExpression } from '../syntax/expression.ts';
import { printExpression } from '../syntax/print.ts';
import { FormatError, type Options } from '../syntax/tree.ts';

/** The flags of an item, and from 3.0 on its name and type in a JSON or CBOR line. */
export interface ItemOptions extends Options {
  readonly name?: string;
  readonly type?: 'str' | 'sint' | 'bool';
}

/** Puts a format together piece by piece: `new FormatBuilder().tag('ci').text(' ').tag('r', { Q: true }).build()`. */
export class FormatBuilder {
  private source = '';
  private endsInTag = false;

  /** Literal text. A `%` in it stays a percent sign. */
  text(text: string): this {
    // Nothing in the language ends a tag's name, but an item that writes nothing can stand in between.
    const barrier = this.endsInTag && /^[A-Za-z\d]/.test(text) ? '%{-M,-Q}[str()]' : '';
    return text === '' ? this : this.append(barrier + text.replaceAll('%', '%%'), false);
  }

  tag(name: TagName, options: ItemOptions = {}): this {
    return this.append(itemHead(options) + name, true);
  }

  /** A sample expression such as `src,ipmask(24)`. */
  expression(text: string, options: ItemOptions = {}): this {
    return this.append(`${itemHead(options)}[${printExpression(parseExpression(text))}]`, false);
  }

  /** Sets flags for all the items that follow. */
  defaults(options: Options): this {
    return this.append(`${itemHead(options)}o`, true);
  }

  /** The format's text. Throws a `FormatError` if the release would refuse it in that context. */
  build(context: FormatContext = {}): string {
    return checked(this.source, context);
  }

  private append(piece: string, endsInTag: boolean): this {
    this.source += piece;
    this.endsInTag = endsInTag;
    return this;
  }
}

export function checked(source: string, context: FormatContext): string {
  const [error] = formatErrors(source, context);
  if (error) throw new FormatError(error);
  return source;
}

export function itemHead({ name = '', type, ...flags }: ItemOptions): string {
  if (/[:)]/.test(name)) {
    throw new FormatError({ message: `the name '${name}' holds ':' or ')'`, span: { start: 0, end: name.length } });
  }
  const label = name || type ? `(${name}${type ? `:${type}` : ''})` : '';
  const signed = Object.entries(flags).flatMap(([flag, on]) => (on === undefined ? [] : (on ? '+' : '-') + flag));
  return `%${label}${signed.length > 0 ? `{${signed.join(',')}}` : ''}`;
}
