import { reasonOf, UsageError } from '../support/errors.ts';
import { type Batches, columnsOf, fieldOf, type Row, textOf } from './rows.ts';

/** `--where`, `--sort`, `--columns` and `--limit`, as the user wrote them. */
export interface Query {
  /** Conditions such as `status=UP`, `gpc0>=10` or `key~^10\.`. A row must meet all of them. */
  where?: string[];
  /** Columns joined by commas. `-` before one sorts it downwards. */
  sort?: string;
  columns?: string;
  limit?: number;
}

const CONDITION = /^\s*([^\s=!<>~]+)\s*(==|!=|<=|>=|!~|[=<>~])\s*(.*)$/s;
const ORDERINGS: Record<string, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function isEmptyQuery({ where, sort, columns, limit }: Query): boolean {
  return !where?.length && !sort && !columns && limit === undefined;
}

export function splitList(list = ''): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}

function isBlank(value: unknown): boolean {
  return value === null || value === undefined || value === '';
}

let collator: Intl.Collator | undefined;

/** Numbers by size, and text so that `web2` comes before `web10`. */
function compareValues(left: unknown, right: unknown): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(textOf(left), textOf(right));
}

function splitCondition(condition: string): [column: string, operator: string, operand: string] {
  const match = CONDITION.exec(condition);
  if (match) return [match[1], match[2], match[3]];
  throw new UsageError(`'${condition}' is not a condition`, {
    hint: "Write a column, one of = != < <= > >= ~ !~, and a value. Quote it in a shell: --where 'scur>10'",
  });
}

function compileTest(operator: string, operand: string): (value: unknown) => boolean {
  if (operator.endsWith('~')) {
    try {
      const pattern = new RegExp(operand);
      return (value) => pattern.test(textOf(value)) === (operator === '~');
    } catch (error) {
      throw new UsageError(reasonOf(error));
    }
  }
  const wanted = operand.trim() === '' || Number.isNaN(Number(operand)) ? operand : Number(operand);
  const holds = ORDERINGS[operator];
  if (holds) return (value) => !isBlank(value) && holds(compareValues(value, wanted));
  return (value) => (typeof value === 'number' ? value === wanted : textOf(value) === operand) === (operator !== '!=');
}

export function compileWhere(conditions: string[]): (row: Row) => boolean {
  const tests = conditions.map(splitCondition).map(([column, operator, operand]) => {
    const test = compileTest(operator, operand);
    return (row: Row) => test(fieldOf(row, column));
  });
  return (row) => tests.every((test) => test(row));
}

/** Rows without a value come last in either direction. */
function compileSort(sort: string): (left: Row, right: Row) => number {
  const keys = splitList(sort).map((key) => ({ column: key.replace(/^[-+]/, ''), sign: key[0] === '-' ? -1 : 1 }));
  return (left, right) => {
    for (const { column, sign } of keys) {
      const a = fieldOf(left, column);
      const b = fieldOf(right, column);
      const order = isBlank(a) || isBlank(b) ? Number(isBlank(a)) - Number(isBlank(b)) : sign * compareValues(a, b);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** The columns that a query reads or shows. */
export function namedColumns({ where = [], sort, columns }: Query): string[] {
  const sorted = splitList(sort).map((key) => key.replace(/^[-+]/, ''));
  return [...where.map((condition) => splitCondition(condition)[0]), ...sorted, ...splitList(columns)];
}

/** Refuses a malformed query before anything is sent or read. */
export function checkQuery(query: Query): void {
  compileWhere(query.where ?? []);
}

/** Passes rows on, and refuses a query that names a column which the first of them lack. */
export async function* requireColumns(batches: Batches, query: Query): AsyncGenerator<Row[]> {
  let unchecked = namedColumns(query);
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    const missing = unchecked.find((name) => rows.every((row) => fieldOf(row, name) === undefined));
    if (missing)
      throw new UsageError(`there is no column '${missing}'`, { hint: `Columns: ${columnsOf(rows).join(', ')}` });
    unchecked = [];
    yield rows;
  }
}

async function* filtered(batches: Batches, keep: (row: Row) => boolean): AsyncGenerator<Row[]> {
  for await (const rows of batches) yield rows.filter(keep);
}

/** Holds little more than `limit` rows at any time, however many pass through. */
async function* sorted(batches: Batches, sort: string, limit: number): AsyncGenerator<Row[]> {
  const compare = compileSort(sort);
  let best: Row[] = [];
  let worst: Row | undefined;
  for await (const rows of batches) {
    for (const row of rows) if (!worst || compare(row, worst) < 0) best.push(row);
    if (best.length <= 2 * limit) continue;
    best = best.sort(compare).slice(0, limit);
    worst = best.at(-1);
  }
  yield best.sort(compare);
}

/** Filters, sorts, cuts and narrows rows as they stream by. Without a sort, it stops reading at the limit. */
export async function* applyQuery(batches: Batches, query: Query): AsyncGenerator<Row[]> {
  let remaining = query.limit ?? Number.POSITIVE_INFINITY;
  let source = query.where?.length ? filtered(batches, compileWhere(query.where)) : batches;
  if (query.sort) source = sorted(source, query.sort, remaining);
  const columns = splitList(query.columns);
  const narrow = (row: Row): Row => Object.fromEntries(columns.map((name) => [name, fieldOf(row, name) ?? null]));
  for await (const batch of source) {
    const rows = batch.length > remaining ? batch.slice(0, remaining) : batch;
    if (rows.length > 0) yield columns.length > 0 ? rows.map(narrow) : rows;
    remaining -= rows.length;
    if (remaining === 0) return;
  }
}
