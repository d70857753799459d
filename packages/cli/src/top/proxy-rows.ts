import chalk from 'chalk';
import { stateColour } from '../output/colour.ts';
import { printable } from '../output/escape.ts';
import { formatCell, truncate, widthOf } from '../output/table.ts';
import { formatBytes, formatCount, type Unit } from '../output/units.ts';
import type { Reading } from './meter.ts';
import { sparkline } from './sparkline.ts';

interface Column {
  title: string;
  /** Fixed, so that columns stand still while their numbers change. */
  width: number;
  /** Columns get room by rank, the lowest first. */
  rank: number;
  text(reading: Reading): string;
  alignLeft?: boolean;
  colour?(text: string): 'green' | 'yellow' | 'red' | 'blue' | undefined;
}

const stat =
  (name: string, unit?: Unit) =>
  (reading: Reading): string =>
    formatCell(reading.stat[name], unit);
const alarming = (text: string): 'red' | undefined => (text === '0' ? undefined : 'red');

const COLUMNS: Column[] = [
  { title: 'status', width: 8, rank: 0, text: stat('status'), alignLeft: true, colour: stateColour },
  { title: 'address', width: 21, rank: 11, text: stat('addr'), alignLeft: true },
  { title: 'check', width: 8, rank: 8, text: stat('check_status'), alignLeft: true, colour: stateColour },
  { title: 'weight', width: 6, rank: 3, text: stat('weight') },
  { title: 'sess', width: 5, rank: 2, text: stat('scur', 'count') },
  { title: 'queue', width: 5, rank: 6, text: stat('qcur', 'count'), colour: alarming },
  {
    title: 'req/s',
    width: 5,
    rank: 1,
    text: ({ requests }) => formatCount(requests < 100 ? requests : Math.round(requests)),
  },
  {
    title: 'err/s',
    width: 5,
    rank: 4,
    text: ({ errors }) => formatCount(errors < 100 ? errors : Math.round(errors)),
    colour: alarming,
  },
  { title: 'reply', width: 5, rank: 5, text: stat('rtime', 'milliseconds') },
  { title: 'in/s', width: 7, rank: 9, text: ({ bytesIn }) => formatBytes(Math.round(bytesIn)) },
  { title: 'out/s', width: 7, rank: 7, text: ({ bytesOut }) => formatBytes(Math.round(bytesOut)) },
  { title: 'since', width: 6, rank: 10, text: stat('lastchg', 'seconds') },
];

const GAP = '  ';
const MARKER_WIDTH = 2;
const SHORTEST_TREND = 12;

const nameOf = ({ kind, name }: Reading): string => printable(kind === 'server' ? `  ${name}` : name);

function cell(text: string, width: number, alignLeft = false, paint: (text: string) => string = String): string {
  const shown = truncate(text, width);
  const padding = ' '.repeat(width - widthOf(shown));
  return alignLeft ? paint(shown) + padding : padding + paint(shown);
}

export interface ProxyRows {
  heading(title: string): string;
  row(reading: Reading, selected: boolean): string;
}

/** Picks the columns that fit in `width`, and leaves the rest of it to the sparklines. */
export function proxyRows(readings: Reading[], width: number): ProxyRows {
  const longestName = readings.reduce((most, reading) => Math.max(most, widthOf(nameOf(reading))), 'frontends'.length);
  const nameWidth = Math.min(longestName, Math.floor(width / 3));
  let trendWidth = width - MARKER_WIDTH - nameWidth - GAP.length - 1;
  const chosen = new Set<Column>();
  for (const column of COLUMNS.toSorted((one, other) => one.rank - other.rank)) {
    if (column.rank > 1 && trendWidth - column.width - GAP.length < SHORTEST_TREND) break;
    trendWidth -= column.width + GAP.length;
    chosen.add(column);
  }
  const columns = COLUMNS.filter((column) => chosen.has(column));
  const room = Math.max(0, trendWidth);
  return {
    heading(title) {
      const titles = columns.map((column) => cell(column.title, column.width, column.alignLeft));
      const first = cell(title, nameWidth + MARKER_WIDTH, true, chalk.bold);
      return first + GAP + chalk.dim([...titles, truncate('requests', room)].join(GAP));
    },
    row(reading, selected) {
      const paintName = selected ? chalk.inverse : reading.kind === 'server' ? String : chalk.bold;
      const cells = columns.map(({ text, width: cells, alignLeft, colour }) => {
        const style = colour?.(text(reading));
        return cell(text(reading), cells, alignLeft, style && chalk[style]);
      });
      const name = cell(nameOf(reading), nameWidth, true, paintName);
      return `${selected ? '›' : ' '} ${[name, ...cells, chalk.cyan(sparkline(reading.trend, room))].join(GAP)}`;
    },
  };
}
