/** One record of a result. The fields of a nested object, such as a table entry's `data`, count as columns too. */
export type Row = Record<string, unknown>;

/** Rows as they arrive, some at a time: a promise for each of a million rows would cost more than parsing them. */
export type Batches<T = Row> = AsyncIterable<T[]> | Iterable<T[]>;

function isNested(value: unknown): value is Row {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A column's value, by its own name (`gpc0`) or with its parent's (`data.gpc0`). */
export function fieldOf(row: Row, name: string): unknown {
  if (Object.hasOwn(row, name)) return row[name];
  for (const key in row) {
    const nested = row[key];
    if (!isNested(nested)) continue;
    const inner = name.startsWith(`${key}.`) ? name.slice(key.length + 1) : name;
    if (Object.hasOwn(nested, inner)) return nested[inner];
  }
  return undefined;
}

/** Every column that any of the rows has, in the order first met. */
export function columnsOf(rows: Row[]): string[] {
  const names = new Set<string>();
  for (const row of rows) {
    for (const [key, value] of Object.entries(row)) {
      for (const name of isNested(value) ? Object.keys(value) : [key]) names.add(name);
    }
  }
  return [...names];
}

export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(textOf).join(' ');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export async function collect<T>(batches: Batches<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const batch of batches) for (const item of batch) all.push(item);
  return all;
}
