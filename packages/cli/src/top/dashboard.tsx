import chalk from 'chalk';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { printable } from '../output/escape.ts';
import { formatCell, formatTable } from '../output/table.ts';
import { formatCount } from '../output/units.ts';
import { KeyHelp } from '../prompt/views/key-help.tsx';
import { Lines } from '../prompt/views/lines.tsx';
import { type Controls, type Dialog, selectedIndex } from './controls.ts';
import { filterReadings, type Reading } from './meter.ts';
import type { Snapshot, TopEntries } from './monitor.ts';
import { proxyRows } from './proxy-rows.ts';

const KEYS = {
  q: 'quit',
  '↑↓': 'select',
  d: 'drain',
  r: 'ready',
  m: 'maint',
  w: 'weight',
  '/': 'filter',
  t: 'next table',
};
const READ_ONLY_KEYS = { q: 'quit', '↑↓': 'select', '/': 'filter', t: 'next table' };
/** The title, the blank row under it, and the two rows at the bottom. */
const FRAME_HEIGHT = 4;
/** The blank row, the table's title and its column names. */
const TABLE_FRAME_HEIGHT = 3;

interface Props {
  target: string;
  snapshot: Snapshot;
  controls: Controls;
  readOnly: boolean;
  width: number;
  height: number;
}

function title(target: string, { info, failure }: Snapshot): string {
  if (failure) return `${chalk.bold(target)}  ${chalk.red(`${printable(failure)}; trying again`)}`;
  const facts = [
    `${formatCell(info.Name)} ${formatCell(info.Version).split('-')[0]}`,
    `up ${formatCell(info.Uptime_sec, 'seconds')}`,
    `${formatCell(info.CurrConns, 'count')}/${formatCell(info.Maxconn, 'count')} connections`,
    ...(typeof info.Idle_pct === 'number' ? [`${100 - info.Idle_pct}% busy`] : []),
  ];
  return `${chalk.bold(target)}  ${facts.join(chalk.dim(' · '))}`;
}

/** At most `height` rows around the selection, under the heading of their section. */
function proxyLines(all: Reading[], controls: Controls, width: number, height: number): string[] {
  const shown = filterReadings(all, controls.filter);
  if (shown.length === 0) return [chalk.dim(controls.filter ? 'Nothing matches the filter.' : 'There are no proxies.')];
  const { heading, row } = proxyRows(all, width);
  const selected = selectedIndex(shown, controls);
  const room = Math.max(1, shown.length + 3 <= height ? shown.length : height - 4);
  const top = Math.max(0, Math.min(selected - Math.floor(room / 2), shown.length - room));
  const visible = shown.slice(top, top + room);
  const section = (name: string, readings: Reading[]): string[] =>
    readings.length > 0 ? [heading(name), ...readings.map((one) => row(one, one === shown[selected]))] : [];
  const frontends = section(
    'Frontends',
    visible.filter(({ kind }) => kind === 'frontend'),
  );
  const backends = section(
    'Backends',
    visible.filter(({ kind }) => kind !== 'frontend'),
  );
  const gap = frontends.length > 0 && backends.length > 0 ? [''] : [];
  const range = room < shown.length ? [chalk.dim(`  ${top + 1}–${top + room} of ${shown.length}`)] : [];
  return [...frontends, ...gap, ...backends, ...range];
}

function tableLines({ name, used, sortedBy, entries }: TopEntries, width: number, room: number): string[] {
  const size = `${formatCount(used)} ${used === 1 ? 'entry' : 'entries'}`;
  const order = entries ? (sortedBy ? `, by ${sortedBy}` : '') : ', too many to read unasked: press t';
  const rows = entries?.length ? formatTable(entries.slice(0, room), { width: width - 2, paint: chalk }) : [];
  const head = `${chalk.bold(`Table ${printable(name)}`)}  ${chalk.dim(size + order)}`;
  return ['', head, ...rows.slice(0, room + 1).map((row) => `  ${row}`)];
}

function question(dialog: Dialog, target: string): string {
  if (dialog.kind === 'confirm') {
    const { server, value } = dialog.change;
    const verb = value === 'drain' ? `Drain ${server}` : `Put ${server} in maintenance`;
    return `${chalk.yellow.bold(printable(`${verb} on ${target}?`))} [y/N]`;
  }
  const { text, cursor } = dialog.line;
  const label = dialog.kind === 'filter' ? 'Filter:' : printable(`New weight of ${dialog.server} on ${target}:`);
  return `${chalk.bold(label)} ${text.slice(0, cursor)}▏${text.slice(cursor)}`;
}

function statusLine({ dialog, notice, filter }: Controls, target: string): string {
  if (dialog) return question(dialog, target);
  if (notice) return (notice.failed ? chalk.red : chalk.green)(printable(notice.text));
  return filter ? `${chalk.bold('Filter:')} ${filter}  ${chalk.dim('Esc clears it')}` : '';
}

function Advice({ dialog, readOnly }: { dialog?: Dialog; readOnly: boolean }): ReactElement {
  if (!dialog) return <KeyHelp keys={readOnly ? READ_ONLY_KEYS : KEYS} />;
  if (dialog.kind === 'filter')
    return <KeyHelp keys={{ Enter: 'keep', Esc: 'clear', 'app down': 'finds names and states' }} />;
  if (dialog.kind === 'weight') return <KeyHelp keys={{ Enter: 'set', Esc: 'cancel', '0–256': 'or a percentage' }} />;
  return (
    <Text dimColor wrap="truncate">
      {dialog.change.value === 'drain'
        ? 'It gets no new clients, but keeps serving those that stick to it.'
        : 'It gets no new traffic at all, and its checks stop.'}
    </Text>
  );
}

export function Dashboard({ target, snapshot, controls, readOnly, width, height }: Props): ReactElement {
  const { readings, table } = snapshot;
  const body = height - FRAME_HEIGHT;
  // The proxies come first: the table gets what they leave, and at least a quarter of the screen.
  const entryRoom = Math.max(body - readings.length - 3, Math.floor(height / 4)) - TABLE_FRAME_HEIGHT;
  const tablePart = table && entryRoom > 0 ? tableLines(table, width, entryRoom) : [];
  const proxyPart = proxyLines(readings, controls, width, body - tablePart.length);
  return (
    <Box flexDirection="column" height={height}>
      <Lines lines={[title(target, snapshot), '', ...proxyPart, ...tablePart]} width={width} />
      <Box flexGrow={1} />
      <Lines lines={[statusLine(controls, target)]} width={width} />
      <Advice dialog={controls.dialog} readOnly={readOnly} />
    </Box>
  );
}
