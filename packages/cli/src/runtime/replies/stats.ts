import type { Unit } from '../../output/units.ts';
import { numberOrText, type Value, type View } from './view.ts';

/** One line of `show stat`, keyed by HAProxy's column names. */
export type Stat = { pxname: string; svname: string; status: string; [column: string]: Value };

/** `show info`, keyed by HAProxy's field names. */
export type Info = { Name: string; Version: string; Pid: number; Uptime_sec: number; [field: string]: Value };

/** These stay text even where a name is all digits. */
const TEXT_COLUMNS = new Set(['pxname', 'svname', 'status', 'cookie', 'last_chk', 'last_agt', 'addr', 'tracked']);
const TEXT_FIELDS = new Set(['Name', 'Version', 'node', 'description', 'Build info']);

const STAT_UNITS: [RegExp, Unit][] = [
  [/^(?:bin|bout|comp_(?:in|out|byp))$|bytes/, 'bytes'],
  [/^(?:req_|conn_)?rate(?:_max|_lim)?$/, 'rate'],
  [/^(?:lastchg|downtime|lastsess)$/, 'seconds'],
  [/^[qcrt]time(?:_max)?$|_duration$/, 'milliseconds'],
  [/tot$|^hrsp_/, 'count'],
];

function splitCsv(line: string): string[] {
  if (!line.includes('"')) return line.split(',');
  const cells = [...line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g)];
  return cells.map(([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare);
}

export const statsView: View<Stat> = {
  parser() {
    let names: string[] | undefined;
    const parse = (line: string): Stat => {
      const cells = splitCsv(line);
      const row: Record<string, Value> = {};
      names?.forEach((name, index) => {
        // `-` only marks where the fixed columns end.
        if (name === '' || name === '-') return;
        const cell = cells[index];
        row[name] = cell ? (TEXT_COLUMNS.has(name) ? cell : numberOrText(cell)) : null;
      });
      return row as Stat;
    };
    return (lines) => {
      names ??= lines.shift()?.replace(/^# /, '').split(',');
      return lines.filter(Boolean).map(parse);
    };
  },
  columns: [
    'pxname',
    'svname',
    'status',
    'weight',
    'scur',
    'rate',
    'stot',
    'bin',
    'bout',
    'lastchg',
    'check_status',
    'qcur',
    'hrsp_5xx',
    'econ',
    'rtime',
  ],
  unitOf: (column) => STAT_UNITS.find(([pattern]) => pattern.test(column))?.[1],
};

export const infoView: View<Info> = {
  whole: true,
  single: true,
  parser: () => (lines) => {
    const fields = lines.map((line) => /^([^:]+): ?(.*)$/s.exec(line)).filter((match) => match !== null);
    return [
      Object.fromEntries(
        fields.map(([, name, text]) => [name, TEXT_FIELDS.has(name) ? text : numberOrText(text)]),
      ) as Info,
    ];
  },
  unitOf: (field) => (/^Total\w*BytesOut$|_bytes$/.test(field) ? 'bytes' : undefined),
};
