// The three forms in which programs read statistics: CSV, typed lines and JSON.
import { type Column, columnsOf, MAIN_COLUMNS, PROTOCOL_COLUMNS } from './columns.ts';
import type { Field, Figure } from './field.ts';
import type { Row } from './rows.ts';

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

const valueText = ({ type, value }: Reading): string => (type === 'flt' ? Number(value).toFixed(6) : `${value}`);
const ending = ({ field }: Reading, { described }: Style): string => (described ? `:"${field.description}"\n` : '\n');

function typedLine(reading: Reading, style: Style): string {
  const { position, field, type } = reading;
  return `${position}.${field.name}.1:${field.tags.slice(0, 3)}:${type}:${valueText(reading)}${ending(reading, style)}`;
}

function jsonObject({ position, field: { name, tags }, type, value }: Reading): object {
  return {
    field: { pos: position, name },
    processNum: 1,
    tags: { origin: ORIGINS[tags[0]], nature: NATURES[tags[1]], scope: SCOPES[tags[2]] },
    value: { type, value },
  };
}

/** One subject's fields, as `show info` prints them. */
export function formatRecord<Subject>(fields: readonly Field<Subject>[], subject: Subject, style: Style): string {
  const readings = readAll(fields, subject, style);
  if (style.format === 'json') return `${JSON.stringify(readings.map(jsonObject))}\n`;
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

function csvLine(cell: (column: Column) => string): string {
  return `${MAIN_COLUMNS.map(cell).join()},-,${PROTOCOL_COLUMNS.map(cell).join()},\n`;
}

function* csvRows(rows: Iterable<Row>): Generator<string> {
  yield `# ${csvLine(({ name }) => name)}`;
  for (const row of rows) yield csvLine((column) => csvCell(column.read(row)));
}

function* typedRows(rows: Iterable<Row>, style: Style): Generator<string> {
  for (const row of rows) {
    const prefix = `${row.kind[0]}.${row.proxy.id}.${row.id}.`;
    for (const reading of readAll(columnsOf(row), row, style)) yield prefix + typedLine(reading, style);
  }
}

function* jsonRows(rows: Iterable<Row>, style: Style): Generator<string> {
  let separator = '';
  yield '[';
  for (const row of rows) {
    const owner = { objType: row.kind, proxyId: row.proxy.id, id: row.id };
    const objects = readAll(columnsOf(row), row, style).map((reading) => ({ ...owner, ...jsonObject(reading) }));
    yield separator + JSON.stringify(objects);
    separator = ',';
  }
  yield ']\n';
}

/** Rows as `show stat` prints them. Each is read only when its turn comes, so a long dump does not stall traffic. */
export function formatRows(rows: Iterable<Row>, style: Style): Iterable<string> {
  return { plain: csvRows, typed: typedRows, json: jsonRows }[style.format](rows, style);
}
