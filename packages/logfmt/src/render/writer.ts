import { findTag } from '../catalog/tags.ts';
import {
  type Encoding,
  type Format,
  FormatError,
  type FormatItem,
  isValueItem,
  type ValueItem,
} from '../syntax/tree.ts';
import type { Binding } from './binding.ts';
import { encodedWriter, encoderFor } from './encoded.ts';
import { plainWriter, type Writer } from './plain.ts';
import { type Source, tagSources } from './sources.ts';

const STYLES = {
  /** `log-format`, `log-format-sd` and `error-log-format`. */
  log: { mergesSpaces: true, dashes: true, headerSafe: false },
  /** `unique-id-format`. */
  'unique-id': { mergesSpaces: true, dashes: false, headerSafe: true },
  /** Whatever goes into an HTTP message: header values, redirects, paths, `lf-string` bodies. */
  value: { mergesSpaces: false, dashes: false, headerSafe: true },
  /** Everything else, such as `set-var-fmt` and `use_backend`: samples are written byte for byte. */
  text: { mergesSpaces: false, dashes: false, headerSafe: false },
};

export type WriterUse = keyof typeof STYLES;

type Part<C> = string | Writer<C>;

/**
 * Turns a format into a function that writes it. Everything that the format decides is decided here, once.
 * Throws a `FormatError` for a syntax fault or an unknown tag; old spellings such as `%Ci` are written.
 */
export function compileWriter<C>(
  format: Format,
  binding: Binding<C>,
  { use = 'log' }: { use?: WriterUse } = {},
): Writer<C> {
  if (format.faults.length > 0) throw new FormatError(format.faults[0]);
  const { mergesSpaces, dashes, headerSafe } = STYLES[use];
  const sources = tagSources(binding.values);

  const sourceOf = (item: ValueItem): Source<C> => {
    if (item.kind === 'expression') return { kind: 'sample', get: binding.compileExpression(item.expression) };
    const tag = findTag(item.name);
    if (!tag) throw new FormatError({ message: `unknown tag '%${item.name}'`, span: item.span });
    return sources[tag.name];
  };
  if (format.encoding) return concatenate(mapParts(format, format.encoding, sourceOf));

  const partOf = (item: FormatItem): Part<C> => {
    if (!isValueItem(item)) return item.kind === 'defaults' ? '' : item.text;
    const { json, cbor, bin = false } = item.options;
    if (json || cbor) return encodedWriter(sourceOf(item), item, encoderFor(json ? 'json' : 'cbor', bin));
    return plainWriter(sourceOf(item), { M: dashes, ...item.options }, headerSafe);
  };
  return concatenate(mergesSpaces ? withMergedSpaces(format.items, partOf) : format.items.map(partOf));
}

function mapParts<C>(format: Format, encoding: Encoding, sourceOf: (item: ValueItem) => Source<C>): Part<C>[] {
  const raw = format.items.some((item) => item.kind === 'defaults' && item.options.bin);
  const encoder = encoderFor(encoding, raw);
  const entries = format.items
    .filter(isValueItem)
    .flatMap((item) =>
      item.label?.name
        ? [encoder.separator, encoder.key(item.label.name), encodedWriter(sourceOf(item), item, encoder)]
        : [],
    );
  return [encoder.open, ...entries.slice(1), encoder.close];
}

/** Only `%o` and captures with no slots count as having written nothing. Any other empty item keeps its space. */
function mayVanish(item: FormatItem): boolean {
  return item.kind === 'defaults' || (item.kind === 'tag' && findTag(item.name)?.type === 'captures');
}

function withMergedSpaces<C>(items: readonly FormatItem[], partOf: (item: FormatItem) => Part<C>): Part<C>[] {
  const parts: Part<C>[] = [];
  let word: FormatItem[] = [];
  for (const item of items) {
    if (item.kind !== 'space') {
      word.push(item);
      continue;
    }
    if (!word.every(mayVanish)) parts.push(...word.map(partOf), ' ');
    else if (word.some(isValueItem)) parts.push(spacedUnlessEmpty(concatenate(word.map(partOf))));
    word = [];
  }
  return [...parts, ...word.map(partOf)];
}

function spacedUnlessEmpty<C>(write: Writer<C>): Writer<C> {
  return (context) => {
    const text = write(context);
    return text && `${text} `;
  };
}

function concatenate<C>(parts: readonly Part<C>[]): Writer<C> {
  const writers: Writer<C>[] = [];
  const literals = [''];
  for (const part of parts) {
    if (typeof part === 'string') literals[writers.length] += part;
    else literals[writers.push(part)] = '';
  }
  const [prefix, ...suffixes] = literals;
  if (writers.length === 0) return () => prefix;
  if (writers.length === 1 && !prefix && !suffixes[0]) return writers[0];
  return (context) => {
    let line = prefix;
    for (let index = 0; index < writers.length; index++) line += writers[index](context) + suffixes[index];
    return line;
  };
}
