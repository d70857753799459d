import type { Call, Expression, Flag, Format, FormatItem, Label } from './tree.ts';

const ESCAPED: Record<string, string> = { '\r': '\\r', '\n': '\\n', '\t': '\\t' };

/** The text of a tree, in its plainest spelling. Parsing it gives the same tree again, spans aside. */
export function printFormat({ items }: Pick<Format, 'items'>): string {
  return items.map(printItem).join('');
}

function printItem(item: FormatItem): string {
  if (item.kind === 'text') return item.text.replaceAll('%', '%%');
  if (item.kind === 'space' || item.kind === 'invalid') return item.text;
  const head = `%${printLabel(item.label)}${printFlags(item.flags)}`;
  if (item.kind === 'expression') return `${head}[${printExpression(item.expression)}]`;
  return head + (item.kind === 'tag' ? item.name : 'o');
}

export function printExpression({ fetch, converters }: Pick<Expression, 'fetch' | 'converters'>): string {
  return [fetch, ...converters].map(printCall).join(',');
}

function printFlags(flags: readonly Flag[]): string {
  return flags.length > 0 ? `{${flags.map(({ skipped, sign, name }) => skipped + sign + name).join(',')}}` : '';
}

function printLabel(label: Label | undefined): string {
  return label ? `(${label.name}${label.type && `:${label.type}`})` : '';
}

function printCall({ name, args }: Call): string {
  if (args.length === 0) return name;
  return `${name}(${args.map(({ value }) => printArgument(value)).join(',') || '""'})`;
}

function printArgument(value: string): string {
  if (!/[,)"'\\\r\n\t]/.test(value)) return value;
  return `"${value.replace(/["\\\r\n\t]/g, (char) => ESCAPED[char] ?? `\\${char}`)}"`;
}
