import { parseFormat } from '../syntax/parse.ts';
import type { Encoding } from '../syntax/tree.ts';
import { textOf } from './bytes.ts';
import { type CapturedText, type CaptureNames, nameCapturedSample, storeCaptures } from './captures.ts';
import { TIME_SOURCES, timeOf } from './dates.ts';
import type { Field } from './fields.ts';
import { Matcher } from './matcher.ts';
import { fieldsOf, type Piece, piecesOf } from './pieces.ts';
import type { LogRecord } from './record.ts';
import { Scan } from './shapes.ts';
import { type Step, stepsOf } from './steps.ts';
import { keysOf, storeValue } from './values.ts';

/** Every key that the lines of a format can have by their own text, in order. */
export function recordKeys(fields: readonly Field[]): string[] {
  const keys = new Set(fields.flatMap(keysOf));
  if (keys.has('path') && keys.has('query')) keys.add('uri');
  return [...new Set([...(TIME_SOURCES.some((name) => keys.has(name)) ? ['time'] : []), ...keys])];
}

function hasNeighbouringCaptures(pieces: readonly Piece[]): boolean {
  const places = [...pieces.entries()].filter(([, piece]) => piece.kind === 'field' && piece.field.type === 'captures');
  const [first, second] = fieldsOf(places.map(([, piece]) => piece));
  if (places.length !== 2 || first.name === second.name || first.shape !== second.shape) return false;
  return pieces.slice(places[0][0] + 1, places[1][0]).every((piece) => piece.kind === 'gap');
}

/** One format, ready to match lines and to decode the one that matched last. */
export class Layout {
  readonly steps: readonly Step[];
  readonly matcher: Matcher;
  readonly encoding: Encoding | undefined;
  readonly keys: readonly string[];
  /** How much of a line it pins down. Of two formats that fit a line, the stricter is more likely right. */
  readonly strictness: number;
  /** Nearly any text would pass for it. */
  readonly loose: boolean;
  /** Its last value has no closing mark, so a cut inside that value leaves a line that still fits. */
  readonly openEnded: boolean;
  /** The frontends that log in it, with their captures where those are known. */
  readonly frontends = new Map<string, CaptureNames | undefined>();
  /** The keys that every whole line has. A copy of this is much faster to fill than an object that grows. */
  readonly blank: LogRecord;
  readonly #neighbouringCaptures: boolean;
  readonly #timeSource: string | undefined;
  readonly #selections = new WeakMap<readonly string[], readonly number[]>();
  readonly #everyField: readonly number[];

  constructor(source: string) {
    const format = parseFormat(source);
    const pieces = piecesOf(format);
    const fields = fieldsOf(pieces);
    this.encoding = format.encoding;
    this.steps = stepsOf(pieces);
    this.matcher = new Matcher(this.steps);
    this.keys = recordKeys(fields);
    const certain = recordKeys(fields.filter((field) => field.type !== 'captures'));
    this.blank = Object.fromEntries(['time', ...certain].map((key) => [key, undefined]));
    const distinctive = fields.filter((field) => field.shape.distinctive).length;
    this.strictness = this.steps.reduce((sum, step) => sum + step.lead.length, distinctive);
    this.loose = distinctive < 2;
    const last = pieces.findLast((piece) => piece.kind !== 'gap');
    this.openEnded = last?.kind === 'field' && last.field.shape.scan === Scan.Run;
    this.#neighbouringCaptures = hasNeighbouringCaptures(pieces);
    this.#timeSource = TIME_SOURCES.find((name) => this.keys.includes(name));
    this.#everyField = [...this.steps.keys()].filter((index) => this.steps[index].field);
  }

  /** Whether what a cut line matched is more than any text would. */
  foundDistinctiveValue(): boolean {
    return this.steps.some((step, index) => index < this.matcher.found && step.field?.shape.distinctive);
  }

  /** Decodes into `record` the fields that give `keys`, or all. */
  decode(record: LogRecord, bytes: Uint8Array, keys?: readonly string[]): void {
    const { bounds, found } = this.matcher;
    const captured: CapturedText[] = [];
    const samples: Field[] = [];
    for (const index of keys ? this.#select(keys) : this.#everyField) {
      const field = this.steps[index].field as Field;
      const raw = index < found ? textOf(bytes, bounds[2 * index], bounds[2 * index + 1]) : undefined;
      if (field.type === 'captures') captured.push({ field, raw: raw ?? '' });
      else if (raw !== undefined) storeValue(record, field, raw);
      if (field.capture) samples.push(field);
    }
    if (captured.length > 0 || samples.length > 0) {
      const names = this.#captureNames(record.frontend);
      if (captured.length > 0) storeCaptures(record, captured, this.#neighbouringCaptures, names);
      if (names) for (const field of samples) nameCapturedSample(record, field, names);
    }
    const base = record.uri_without_query === undefined ? record.path : record.uri_without_query;
    if (record.uri === undefined && base !== undefined && record.query !== undefined) {
      record.uri = base === null ? null : `${base}${record.query ?? ''}`;
    }
    if (this.#timeSource) record.time = timeOf(record, this.#timeSource);
  }

  /** Where a line does not name its frontend, the captures are known only if all candidates agree. */
  #captureNames(frontend: string | null | undefined): CaptureNames | undefined {
    if (frontend && this.frontends.size > 0 && !this.frontends.has('')) return this.frontends.get(frontend);
    const [first, ...others] = this.frontends.values();
    return others.every((other) => JSON.stringify(other) === JSON.stringify(first)) ? first : undefined;
  }

  #select(keys: readonly string[]): readonly number[] {
    let selection = this.#selections.get(keys);
    if (!selection) {
      const wanted = keys.flatMap((key) => (key === 'time' ? [this.#timeSource, 'milliseconds'] : [key]));
      const fieldAt = (index: number): Field => this.steps[index].field as Field;
      const gives = (index: number, key?: string): boolean => keysOf(fieldAt(index)).includes(key ?? '');
      // Anything else, such as a header's name or `truncated`, can depend on any field.
      const direct = keys.every(
        (key) =>
          key === 'time' || this.#everyField.some((index) => gives(index, key) && fieldAt(index).type !== 'captures'),
      );
      selection = this.#everyField.filter((index) => !direct || wanted.some((key) => gives(index, key)));
      this.#selections.set(keys, selection);
    }
    return selection;
  }
}
