/** The start of a one-shot command beside an empty `node`, and the top talkers of a large table beside a bare dump. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { HAPROXYCTL, inScratchFolder, median, REPORT_PEAK, withHaproxy } from './support.ts';

const STARTS = 15;

const CONFIG = `global
  stats socket unix@admin.sock level admin
  stats timeout 5m
backend web
  stick-table type ip size 4m expire 1h store gpc0,conn_cur,http_req_cnt,http_req_rate(1h),bytes_out_cnt
frontend unused
  bind unix@unused.sock
`;

function node(args: string[]): { milliseconds: number; stderr: string } {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return { milliseconds: performance.now() - start, stderr };
}

/** The programs take turns, so that a change of load falls on all of them alike. */
function medians(programs: string[][]): number[] {
  const rounds = Array.from({ length: STARTS }, () => programs.map((args) => node(args).milliseconds));
  return programs.map((_, index) => median(rounds.map((round) => round[index])));
}

/** Sends lines as socat would, throws the replies away, and gives the time taken. */
async function converse(socket: string, lines: Iterable<string>): Promise<number> {
  const start = performance.now();
  const connection = connect(socket).resume();
  Readable.from(lines).pipe(connection, { end: false });
  await once(connection, 'close');
  return performance.now() - start;
}

function* fillCommands(entries: number): Generator<string> {
  yield 'prompt\n';
  for (let first = 0; first < entries; first += 100) {
    const ids = Array.from({ length: Math.min(100, entries - first) }, (_, offset) => first + offset);
    yield ids
      .map(
        (id) =>
          `set table web key 10.${id >> 16}.${(id >> 8) & 255}.${id & 255} data.http_req_rate ${(id * 7919) % 100_003}\n`,
      )
      .join('');
  }
  yield 'quit\n';
}

async function measure(socket: string, entries: number): Promise<void> {
  const [empty, verb, operation] = medians([
    ['-e', ''],
    [HAPROXYCTL, 'show', 'info', '-s', socket],
    [HAPROXYCTL, 'status', '-s', socket],
  ]);
  console.log(`empty node: ${empty.toFixed(0)} ms`);
  console.log(`show info:  ${(verb - empty).toFixed(0)} ms more (budget 150)`);
  console.log(`status:     ${(operation - empty).toFixed(0)} ms more (budget 150)`);

  await converse(socket, fillCommands(entries));
  const floor = await converse(socket, ['show table web\n']);
  const top = node([
    '--import',
    REPORT_PEAK,
    HAPROXYCTL,
    'show',
    'table',
    'web',
    '--sort',
    '-http_req_rate',
    '--limit',
    '10',
    '-s',
    socket,
  ]);
  const ratio = (top.milliseconds / floor).toFixed(1);
  console.log(`top 10 of ${entries} entries: ${(top.milliseconds / 1000).toFixed(1)} s, ${ratio} times a bare dump`);
  console.log(`its peak memory: ${(Number(top.stderr) / 1024).toFixed(0)} MB (budget 200)`);
}

/** The one argument is the number of entries. */
export async function run([entries = '1000000']: string[]): Promise<void> {
  await inScratchFolder((folder) => {
    writeFileSync(join(folder, 'haproxy.cfg'), CONFIG);
    return withHaproxy(folder, (socket) => measure(socket, Number(entries)));
  });
}
