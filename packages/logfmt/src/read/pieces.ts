import { findTag } from '../catalog/tags.ts';
import { type Format, FormatError, isValueItem, type ValueItem } from '../syntax/tree.ts';
import { type Field, fieldOfSample, fieldOfTag } from './fields.ts';
import { SHAPES } from './shapes.ts';

/** A format as it shows in a line: what the matcher and the exports are both built from. */
export type Piece =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'gap' }
  | { readonly kind: 'field'; readonly field: Field; readonly mayBeEmpty: boolean };

export function fieldsOf(pieces: readonly Piece[]): Field[] {
  return pieces.flatMap((piece) => (piece.kind === 'field' ? [piece.field] : []));
}

function mayVanish(piece: Piece): boolean {
  return piece.kind === 'gap' || (piece.kind === 'field' && piece.mayBeEmpty);
}

class PieceList {
  readonly pieces: Piece[] = [];
  readonly #names: Set<string>;

  constructor({ items }: Format) {
    this.#names = new Set(items.map((item) => (item.kind === 'tag' && findTag(item.name)?.field) || ''));
  }

  addText(text: string): void {
    const last = this.pieces.at(-1);
    if (last?.kind === 'text') this.pieces[this.pieces.length - 1] = { kind: 'text', text: last.text + text };
    else this.pieces.push({ kind: 'text', text });
  }

  /** HAProxy never starts a line with a separator, nor writes two in a row. */
  addSpace(): void {
    const last = this.pieces.at(-1);
    if (!last || last.kind === 'gap' || (last.kind === 'text' && last.text.endsWith(' '))) return;
    if (mayVanish(last)) this.pieces.push({ kind: 'gap' });
    else this.addText(' ');
  }

  addValue(item: ValueItem, asJson: boolean): void {
    const last = this.pieces.at(-1);
    const before = last?.kind === 'text' ? last.text : '';
    const field = item.kind === 'tag' ? fieldOfTag(item) : fieldOfSample(item, before, this.#names);
    this.#names.add(field.name);
    if (asJson) {
      const encoded: Field = { ...field, shape: SHAPES.json, quoted: false, backslashEscapes: 'json-bytes' };
      this.pieces.push({ kind: 'field', field: encoded, mayBeEmpty: false });
      return;
    }
    if (last?.kind === 'field' && last.field.shape === SHAPES.integer && field.type === 'number' && !field.quoted) {
      this.pieces[this.pieces.length - 1] = { ...last, field: { ...last.field, shape: SHAPES.digits } };
    }
    // Captures vanish together with their quotes.
    const inQuotes = field.quoted && field.type !== 'captures';
    const mayBeEmpty =
      inQuotes || Boolean(field.shape.mayBeEmpty) || (item.options.M === false && !field.shape.template);
    if (inQuotes) this.addText('"');
    this.pieces.push({ kind: 'field', field, mayBeEmpty });
    if (inQuotes) this.addText('"');
  }

  /** Syslog daemons trim a line, so a space with nothing certain after it may be gone. */
  loosenLastSpace(): void {
    const index = this.pieces.findLastIndex((piece) => !mayVanish(piece));
    const piece = this.pieces[index];
    if (piece?.kind !== 'text' || !piece.text.endsWith(' ')) return;
    const text = piece.text.slice(0, -1);
    this.pieces.splice(index, 1, ...(text ? [{ kind: 'text', text } as const] : []), { kind: 'gap' });
  }
}

/** A format that encodes the whole line is laid out as its JSON; a CBOR line is turned into that before it is read. */
export function piecesOf(format: Format): Piece[] {
  if (format.faults.length > 0) throw new FormatError(format.faults[0]);
  const list = new PieceList(format);
  if (format.encoding) {
    list.addText('{');
    const named = format.items.filter(isValueItem).filter((item) => item.label?.name);
    for (const [index, item] of named.entries()) {
      list.addText(`${index > 0 ? ', ' : ''}"${item.label?.name}": `);
      list.addValue(item, true);
    }
    list.addText('}');
    return list.pieces;
  }
  for (const item of format.items) {
    if (item.kind === 'text') list.addText(item.text);
    else if (item.kind === 'space') list.addSpace();
    else if (isValueItem(item)) {
      if (item.options.cbor)
        throw new FormatError({ message: 'CBOR can be read only as a whole line', span: item.span });
      list.addValue(item, Boolean(item.options.json));
    }
  }
  list.loosenLastSpace();
  return list.pieces;
}
