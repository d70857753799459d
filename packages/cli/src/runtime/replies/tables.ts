import { isUtf8 } from 'node:buffer';
import { eachLine, numberOrText, unescapeBytes, type View } from './view.ts';

export type Table = { name: string; type: string; size: number; used: number };

export type TableEntry = {
  /** Decoded. A number in a table of integers, and hexadecimal in a binary one. */
  key: string | number;
  /** The key's bytes in hexadecimal, only where they are not UTF-8. `key` then reads them as Latin-1. */
  keyHex?: string;
  /** How many streams track the entry now. */
  use: number;
  /** Milliseconds until it expires. 0 where entries never do. */
  exp: number;
  shard?: number;
  /** By the printed names, without their periods: `gpc0`, `http_req_rate`. */
  data: Record<string, number | string>;
};

function parseHeading(line: string): Table | undefined {
  const match = /^# table: (.*), type: (\w+), size: ?(\d+), used: ?(\d+)/.exec(line);
  return match ? { name: match[1], type: match[2], size: Number(match[3]), used: Number(match[4]) } : undefined;
}

/** This runs a million times for a large table, so it scans instead of splitting. */
export function parseTableEntry(line: string, keyType?: string): TableEntry | undefined {
  const keyStart = line.indexOf(' key=') + ' key='.length;
  // An `=` inside a key is escaped, so this cannot be part of one.
  const keyEnd = line.indexOf(' use=', keyStart);
  if (keyEnd < 0 || !line.startsWith('0x')) return undefined;
  const key = line.slice(keyStart, keyEnd);
  const entry: TableEntry = { key: keyType === 'integer' ? Number(key) : key, use: 0, exp: 0, data: {} };
  if (key.includes('\\')) {
    const bytes = unescapeBytes(key);
    entry.key = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    if (!isUtf8(bytes)) entry.keyHex = bytes.toString('hex');
  }
  for (let start = keyEnd + 1, end = 0; start < line.length; start = end + 1) {
    const equals = line.indexOf('=', start);
    if (equals < 0) break;
    end = line.indexOf(' ', equals);
    if (end < 0) end = line.length;
    const name = line.slice(start, line[equals - 1] === ')' ? line.indexOf('(', start) : equals);
    const value = line.slice(equals + 1, end);
    if (name === 'use' || name === 'exp' || name === 'shard') entry[name] = Number(value);
    else entry.data[name] = name === 'server_key' || name === 'server_name' ? value : numberOrText(value);
  }
  return entry;
}

export const tablesView: View<Table> = { parser: eachLine(parseHeading) };

export const tableEntriesView: View<TableEntry> = {
  parser() {
    let keyType: string | undefined;
    return eachLine((line) => {
      keyType ??= parseHeading(line)?.type;
      return parseTableEntry(line, keyType);
    })();
  },
  unitOf: (column) => (column === 'exp' ? 'milliseconds' : column.startsWith('bytes_') ? 'bytes' : undefined),
};
