import { trimBlanks } from '../pattern-file.ts';
import { type Collector, quote } from './collector.ts';

const KEY_NAME =
  /^(?:keys?|patterns?|host(?:[ _-]?name)?|domain|fqdn|name|ip(?:[ _-]?address)?|address|network|subnet|cidr|prefix|path|url|uri|from|source|src|old(?:[ _-]?(?:url|path))?|user[ _-]?agent|id)$/i;
const VALUE_NAME =
  /^(?:values?|backend|server|pool|target|to|destination|dst|new(?:[ _-]?(?:url|path))?|redirect|location|country(?:[ _-]?code)?|action|limit|label)$/i;

export interface TableOptions {
  /** By default, the one that the first row uses. */
  delimiter?: string;
  /** By default, a first row of well-known column names is a header. */
  header?: boolean;
}

interface Row {
  cells: string[];
  line: number;
}

/** The columns to read, and how many a row may have. */
interface Columns {
  key: number;
  value: number;
  count: number;
}

/** The first delimiter outside quotes and comments. Spreadsheets in much of Europe write `;`. */
function findDelimiter(text: string): string {
  const sample = text.slice(0, 65_536).replace(/^#.*|"[^"]*"/gm, '');
  return /[,;\t]/.exec(sample)?.[0] ?? ',';
}

/** RFC 4180, and what people make of it: blanks around cells, empty rows, `# comments` and quotes in bare cells. */
function* rowsOf(text: string, delimiter: string, into: Collector): Generator<Row> {
  const blanks = delimiter === '\t' ? ' *' : '[ \\t]*';
  const comment = new RegExp(`#(?:[ \\t#][^\\n]*|[^\\n${delimiter}]*)(?:\\n|$)`, 'y');
  const bare = new RegExp(`(?!${blanks}")([^\\n${delimiter}]*)([${delimiter}\\n]|$)`, 'y');
  const quoted = new RegExp(`${blanks}"([^"]*(?:""[^"]*)*)"${blanks}\\r?([${delimiter}\\n]|$)`, 'y');
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  for (let line = 1; at < text.length; line++) {
    if (take(comment)) continue;
    const row: Row = { cells: [], line };
    for (let ending = delimiter; ending === delimiter; ) {
      const plain = take(bare);
      const match =
        plain ?? take(quoted) ?? into.refuse(line, 'a quoted cell is not closed, or has text after its quote');
      row.cells.push(plain ? trimBlanks(match[1].replace(/\r$/, '')) : match[1].replaceAll('""', '"'));
      if (!plain) line += match[1].split('\n').length - 1;
      ending = match[2];
    }
    while (row.cells.at(-1) === '') row.cells.pop();
    if (row.cells.length > 0) yield row;
  }
}

/** Whether a row reads as the names of a key column and, for a map, a value column. */
export function isHeader(cells: string[], wantsValue: boolean): boolean {
  const has = (name: RegExp): boolean => cells.some((cell) => name.test(cell));
  return cells.every((cell) => /^[\w -]*$/.test(cell)) && has(KEY_NAME) && (!wantsValue || has(VALUE_NAME));
}

function columnsNamedBy({ cells, line }: Row, into: Collector): Columns {
  const find = (name: RegExp): number => cells.findIndex((cell) => name.test(cell));
  const [key, value] = [find(/^(?:key|pattern)$/i), find(/^value$/i)];
  const wanted = into.kind === 'map' ? 2 : 1;
  if (key >= 0 && (value >= 0 || wanted === 1)) return { key, value, count: cells.length };
  if (cells.length > wanted) {
    const names = wanted === 2 ? "two of them 'key' and 'value'" : "one of them 'pattern'";
    into.refuse(line, `there are ${cells.length} columns, and it is not clear which to read`, `Name ${names}.`);
  }
  const reversed = wanted === 2 && find(VALUE_NAME) === 0 && find(KEY_NAME) === 1;
  return { key: reversed ? 1 : 0, value: reversed ? 0 : 1, count: wanted };
}

/** Reads CSV or TSV, given as a string of bytes. */
export function readDelimited(text: string, into: Collector, options: TableOptions): void {
  // Excel's way to state the delimiter. Its line end stays, for the sake of line numbers.
  const [statement = '', stated] = /^sep=([,;\t|])/i.exec(text) ?? [];
  const body = text.slice(statement.length);
  const delimiter = stated ?? options.delimiter ?? findDelimiter(body);
  const isMap = into.kind === 'map';
  let columns: Columns | undefined;
  for (const row of rowsOf(body, delimiter, into)) {
    const { cells, line } = row;
    if (!columns && (options.header ?? isHeader(cells, isMap))) {
      columns = columnsNamedBy(row, into);
      const isPlain = /^(?:key|pattern)$/i.test(cells[columns.key] ?? '');
      if (!options.header && !isPlain) into.warn(line, 'this row was skipped as a header; --no-header keeps it');
      continue;
    }
    if (
      !columns &&
      options.header === undefined &&
      cells.every((cell) => /^[A-Z][a-z\x80-\xff][a-z\x80-\xff ]+$/.test(cell))
    ) {
      into.warn(line, 'this row was read as an entry; --header skips it');
    }
    columns ??= { key: 0, value: 1, count: isMap ? 2 : 1 };
    if (cells.length > columns.count) {
      const hint = `Put quotes around a cell that holds ${quote(delimiter)}, or name the columns in a header row.`;
      into.refuse(line, `the row has ${cells.length} cells instead of ${columns.count}`, hint);
    }
    into.add(cells[columns.key] ?? '', isMap ? (cells[columns.value] ?? '') : '', line);
  }
}
