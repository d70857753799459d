import { type Field, identifierOf } from '../../read/fields.ts';
import type { Piece } from '../../read/pieces.ts';
import { BAD_REQUEST, SHAPES } from '../../read/shapes.ts';

/** How a tool spells a named group. `stock` is the Grok pattern that means the same as `body`, where one does. */
export type Dialect = (name: string, body: string, stock?: string) => string;

export interface Pattern {
  readonly text: string;
  /** The groups that hold a whole field, by name. */
  readonly groups: ReadonlyMap<string, Field>;
}

/** The headers that rsyslog and the journal write to files. */
const SYSLOG_HEADER = String.raw`(?:<\d+>)?(?:[A-Z][a-z]{2} [ \d]\d [\d:.]+|\d{4}-[\d-]+T\S+) (?:\S+ )?\S+: `;
/** One character or escape of a JSON string. */
const JSON_TEXT = String.raw`(?:[^"\\]|\\.)`;

function escapeText(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function runOf({ shape, backslashEscapes }: Field, mayBeEmpty: boolean): string {
  if (shape.template && !shape.pattern) return `[${shape.alphabet}]{${shape.template.length}}`;
  const isFree = shape === SHAPES.text || shape === SHAPES.list;
  const one = !isFree ? `[${shape.alphabet}]` : backslashEscapes ? String.raw`(?:[^\\]|\\.)` : '.';
  return shape.pattern ?? `${one}${mayBeEmpty ? '*' : '+'}?`;
}

function integerPattern({ name, type, mayBeMarked }: Field, group: Dialect): string {
  return (mayBeMarked ? '\\+?' : '') + group(name, String.raw`-?\d+`, type === 'number' ? 'INT' : undefined);
}

/** A value that `+json` wrote. The group holds it without its quotes, and takes no part in a `null`. */
function jsonPattern(field: Field, group: Dialect): string {
  if (field.type === 'number' && !field.hex) return `(?:"?${integerPattern(field, group)}"?|"${JSON_TEXT}*"|\\w+)`;
  const list = String.raw`\[(?:"${JSON_TEXT}*"|[^"\]])*\]|`;
  return `(?:null|"?${group(field.name, `${field.type === 'captures' ? list : ''}${JSON_TEXT}*?`)}"?)`;
}

function fieldPattern(field: Field, mayBeEmpty: boolean, group: Dialect): string {
  const { name, shape, quoted } = field;
  const quote = quoted ? '"' : '';
  if (shape === SHAPES.json) return jsonPattern(field, group);
  if (shape === SHAPES.integer) {
    const number = integerPattern(field, group);
    return field.alwaysPresent ? number : `(?:${number}|-|""${mayBeEmpty ? '|' : ''})`;
  }
  if (shape === SHAPES.block) return String.raw`(?:${quote}\{${group(name, '[^}]*')}\}${quote})?`;
  if (shape === SHAPES.request) {
    const version = group('http_version', String.raw`HTTP/\d\.\d`);
    return group(name, `${BAD_REQUEST}|${group('method', '[^ "]+')} ${group('uri', '[^ "]+')}(?: ${version})?`);
  }
  const stock = shape === SHAPES.zonedDate ? 'HTTPDATE' : undefined;
  return group(name, runOf(field, mayBeEmpty), stock) + (name === 'frontend' && shape === SHAPES.name ? '~?' : '');
}

/** One regular expression for a line. It has no look-around, so engines that run in linear time take it too. */
export function patternOf(pieces: readonly Piece[], dialect: Dialect, syslog: boolean): Pattern {
  const groups = new Map<string, Field>();
  const taken = new Set<string>();
  const parts = pieces.map((piece) => {
    if (piece.kind !== 'field') return piece.kind === 'gap' ? ' ?' : escapeText(piece.text);
    return fieldPattern(piece.field, piece.mayBeEmpty, (given, body, stock) => {
      const name = identifierOf(given).replace(/^\d/, '_$&');
      if (taken.has(name)) return `(?:${body})`;
      taken.add(name);
      if (given === piece.field.name) groups.set(name, piece.field);
      return dialect(name, body, stock);
    });
  });
  return { text: `^${syslog ? SYSLOG_HEADER : ''}${parts.join('')}$`, groups };
}
