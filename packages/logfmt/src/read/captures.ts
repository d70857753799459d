import type { Field } from './fields.ts';
import type { LogRecord } from './record.ts';
import { SHAPES } from './shapes.ts';
import { capturedValues } from './values.ts';

/** What a frontend captures, slot by slot. */
export interface CaptureNames {
  readonly request: readonly string[];
  readonly response: readonly string[];
}

export interface CapturedText {
  readonly field: Field;
  readonly raw: string;
}

type Values = (string | null)[];

function store(record: LogRecord, key: string, values: Values, names: readonly string[] | undefined): void {
  if (values.length === 0) return;
  // Other numbers of values mean that the line was written under another config. A cut line may have fewer.
  const fits = names && (record.truncated ? values.length <= names.length : values.length === names.length);
  record[key] = fits ? Object.fromEntries(values.map((value, slot) => [names[slot], value])) : values;
}

/**
 * `%hr %hs` and `%hrl %hsl` write nothing for a side without captures, and no mark between the sides. Only the config
 * can then tell whose values they are; without it they go to `captured_headers`.
 */
function storeNeighbours(record: LogRecord, [first, second]: CapturedText[], names: CaptureNames | undefined): void {
  const sides = [first, second].map(({ field, raw }) => capturedValues(field, raw));
  const slots = [first, second].map(({ field }) =>
    field.name === 'request_headers' ? names?.request : names?.response,
  );
  const all = sides.flat();
  const firstCount = slots[0]?.length ?? 0;
  const isBlock = first.field.shape === SHAPES.block;
  const adds = names && all.length === names.request.length + names.response.length;
  if (isBlock && sides.every((values) => values.length > 0)) {
    store(record, first.field.name, sides[0], slots[0]);
    store(record, second.field.name, sides[1], slots[1]);
  } else if (adds || (names && record.truncated)) {
    store(record, first.field.name, all.slice(0, firstCount), slots[0]);
    store(record, second.field.name, all.slice(firstCount), slots[1]);
  } else store(record, 'captured_headers', all, undefined);
}

/** `neighbours` says that the format has just two such fields, with nothing but a space between them. */
export function storeCaptures(
  record: LogRecord,
  captured: CapturedText[],
  neighbours: boolean,
  names: CaptureNames | undefined,
): void {
  if (neighbours) {
    storeNeighbours(record, captured, names);
    return;
  }
  for (const { field, raw } of captured) {
    store(
      record,
      field.name,
      capturedValues(field, raw),
      field.name === 'request_headers' ? names?.request : names?.response,
    );
  }
}

/** Gives the value of `%[capture.req.hdr(0)]` the name that it would have had in `%hr`. */
export function nameCapturedSample(record: LogRecord, { name, capture }: Field, names: CaptureNames): void {
  const header = capture && names[capture.side][capture.slot];
  const value = record[name];
  const key = `${capture?.side}_headers`;
  if (!header || (typeof value !== 'string' && value !== null) || Array.isArray(record[key])) return;
  record[key] = { ...(record[key] as object | undefined), [header]: value };
}
