import { COMMON_FETCHES } from '../catalog/common-fetches.ts';
import { typeOfExpression } from '../catalog/samples.ts';
import type { SampleType } from '../catalog/signature.ts';
import { findTag } from '../catalog/tags.ts';
import { isEncoded, isQuotable } from '../lint/items.ts';
import { renderExample } from '../render/example.ts';
import { FLAGS, isFlagName } from '../syntax/flags.ts';
import {
  type DefaultsItem,
  type ExpressionItem,
  type Format,
  FormatError,
  isValueItem,
  type ValueItem,
} from '../syntax/tree.ts';

export interface ItemExplanation {
  /** As it was written. */
  readonly item: string;
  /** The item's own name, else the field of its tag. */
  readonly field: string | null;
  readonly type: string | null;
  readonly example: string | null;
  readonly description: string;
}

// biome-ignore format: a list of words
const TYPE_WORDS: Partial<Record<SampleType, string>> = {
  sint: 'number', bool: 'boolean', addr: 'address', ipv4: 'address', ipv6: 'address', bin: 'binary', any: 'any',
};

/** One entry for each item that begins with `%`. Throws a `FormatError` for a syntax fault or an unknown tag. */
export function explainFormat(format: Format): ItemExplanation[] {
  if (format.faults.length > 0) throw new FormatError(format.faults[0]);
  return format.items.flatMap((item): ItemExplanation | [] => {
    const written = format.source.slice(item.span.start, item.span.end);
    if (isValueItem(item)) return { item: written, ...explainValue(item, format) };
    if (item.kind !== 'defaults') return [];
    return { item: written, field: null, type: null, example: null, description: describeDefaults(item) };
  });
}

function explainValue(item: ValueItem, format: Format): Omit<ItemExplanation, 'item'> {
  const tag = item.kind === 'tag' ? findTag(item.name) : undefined;
  const sample = item.kind === 'expression' ? typeOfExpression(item.expression, format.release) : 'any';
  const { Q, E, X } = item.options;
  const isPlainText = isQuotable(item) && !isEncoded(item);
  const notes = [
    item.kind === 'tag' && item.name !== tag?.name && `old spelling of %${tag?.name}`,
    isPlainText && Q && 'quoted',
    isPlainText && E && 'escaped',
    X && tag?.hex && 'in hexadecimal',
    format.encoding && !item.label?.name && 'has no name, so is left out',
  ].filter(Boolean);
  const description = item.kind === 'expression' ? describeExpression(item, format) : (tag?.description ?? '');
  return {
    field: item.label?.name || (tag?.field ?? null),
    type: tag?.type ?? TYPE_WORDS[sample] ?? 'text',
    example: renderExample({ ...format, encoding: undefined, items: [item] }),
    description: notes.length > 0 ? `${description} (${notes.join(', ')})` : description,
  };
}

function describeExpression({ expression: { fetch, converters } }: ExpressionItem, { source }: Format): string {
  const steps = converters.map(({ span }) => `, through ${source.slice(span.start, span.end)}`);
  return (COMMON_FETCHES.get(fetch.name)?.description ?? `The result of the fetch ${fetch.name}`) + steps.join('');
}

function describeDefaults({ flags }: DefaultsItem): string {
  const effects = flags.map(({ sign, name }) => {
    if (!sign || !isFlagName(name)) return `${sign}${name} does nothing`;
    return sign === '+' ? `+${name} ${FLAGS[name].description}` : `${name} is off`;
  });
  return `Flags for the items that follow: ${effects.join('; ') || 'none'}`;
}
