// The three forms in which programs read statistics: CSV, typed lines and JSON.
import type { Field, Figure } from './field.ts';

export const ORIGINS: Readonly<Record<string, string>> = {
  M: 'Metric',
  S: 'Status',
  K: 'Key',
  C: 'Config',
  P: 'Product',
};
export const NATURES: Readonly<Record<string, string>> = {
  G: 'Gauge',
  L: 'Limit',
  m: 'Min',
  M: 'Max',
  R: 'Rate',
  C: 'Counter',
  D: 'Duration',
  A: 'Age',
  T: 'Time',
  N: 'Name',
  O: 'Output',
  a: 'Avg',
};
export const SCOPES: Readonly<Record<string, string>> = { P: 'Process', S: 'Service', s: 'System', C: 'Cluster' };

export interface Style {
  readonly format: 'plain' | 'typed' | 'json';
  /** Each line ends in its field's description. */
  readonly described?: boolean;
  /** Fractions are kept. */
  readonly float?: boolean;
}

/** A field that has a value. */
interface Reading {
  readonly position: number;
  readonly field: Omit<Field<never>, 'read'>;
  readonly type: string;
  readonly value: number | string;
}

function readAll<Subject>(fields: readonly Field<Subject>[], subject: Subject, { float }: Style): Reading[] {
  return fields.flatMap((field, position) => {
    const value = field.read(subject);
    if (value === undefined) return [];
    const fractional = typeof value === 'number' && !Number.isInteger(value);
    if (fractional && float) return { position, field, type: 'flt', value };
    return { position, field, type: field.tags.slice(4), value: fractional ? Math.floor(value) : value };
  });
}

const valueText = ({ type, value }: Reading): string => `${type === 'flt' ? Number(Number(value).toFixed(6)) : value}`;
const ending = ({ field }: Reading, { described }: Style): string => (described ? `:"${field.description}"\n` : '\n');

/** Most figures also carry the number of their process, which is always 1. */
function typedLine(reading: Reading, style: Style, numbered = true): string {
  const { position, field, type } = reading;
  const key = `${position}.${field.name}${numbered ? '.1' : ''}`;
  return `${key}:${field.tags.slice(0, 3)}:${type}:${valueText(reading)}${ending(reading, style)}`;
}

function jsonObject({ position, field: { name, tags }, type, value }: Reading, numbered = true): object {
  return {
    field: { pos: position, name },
    processNum: numbered ? 1 : undefined,
    tags: { origin: ORIGINS[tags[0]], nature: NATURES[tags[1]], scope: SCOPES[tags[2]] },
    value: { type, value },
  };
}

/** One subject's fields, as `show info` prints them. */
export function formatRecord<Subject>(fields: readonly Field<Subject>[], subject: Subject, style: Style): string {
  const readings = readAll(fields, subject, style);
  if (style.format === 'json') return `${JSON.stringify(readings.map((reading) => jsonObject(reading)))}\n`;
  const plainLine = (reading: Reading): string =>
    `${reading.field.name}: ${valueText(reading)}${ending(reading, style)}`;
  return readings
    .map((reading) => (style.format === 'typed' ? typedLine(reading, style) : plainLine(reading)))
    .join('');
}

function csvCell(figure: Figure): string {
  const text = `${figure ?? ''}`;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** How one kind of row is printed. */
export interface Layout<Subject> {
  /** In CSV, a column named `-` stands between these. */
  readonly groups: readonly (readonly Field<Subject>[])[];
  fieldsOf(row: Subject): readonly Field<Subject>[];
  /** What its typed lines start with. */
  prefixOf(row: Subject): string;
  /** What its JSON objects start with. Rows with no owner have no process number either. */
  ownerOf?(row: Subject): object;
}

function* csvRows<Subject>({ groups }: Layout<Subject>, rows: Iterable<Subject>): Generator<string> {
  const line = (cell: (field: Field<Subject>) => string): string =>
    `${groups.map((fields) => fields.map(cell).join()).join(',-,')},\n`;
  yield `# ${line(({ name }) => name)}`;
  for (const row of rows) yield line((field) => csvCell(field.read(row)));
}

function* typedRows<Subject>(layout: Layout<Subject>, rows: Iterable<Subject>, style: Style): Generator<string> {
  for (const row of rows) {
    const prefix = layout.prefixOf(row);
    for (const reading of readAll(layout.fieldsOf(row), row, style)) {
      yield prefix + typedLine(reading, style, layout.ownerOf !== undefined);
    }
  }
}

function* jsonRows<Subject>(layout: Layout<Subject>, rows: Iterable<Subject>, style: Style): Generator<string> {
  let separator = '';
  yield '[';
  for (const row of rows) {
    const owner = layout.ownerOf?.(row);
    const readings = readAll(layout.fieldsOf(row), row, style);
    yield separator +
      JSON.stringify(readings.map((reading) => ({ ...owner, ...jsonObject(reading, owner !== undefined) })));
    separator = ',';
  }
  yield ']\n';
}

/** Each row is read only when its turn comes, so a long dump does not stall traffic. */
export function formatTable<Subject>(layout: Layout<Subject>, rows: Iterable<Subject>, style: Style): Iterable<string> {
  return { plain: csvRows, typed: typedRows, json: jsonRows }[style.format](layout, rows, style);
}
