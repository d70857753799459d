// `log stats` against the four halog reports that it replaces, on generated `option httplog` lines.
// Usage: npm run bench -- logs [LINES] [ROUNDS] [ipv4|ipv6|mapped]
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { HAPROXYCTL, inScratchFolder, median } from './support.ts';

type AddressOf = (client: number) => string;

const HALOG_REPORTS = ['-st', '-pct', '-srv', '-uc'];
const CLIENTS = 50_000;
const PATHS = 20_000;
const STATUSES = [200, 200, 200, 200, 200, 200, 200, 200, 204, 301, 304, 304, 404, 500];
/** `mapped` is how a listener for both families, `bind :::80 v4v6`, logs its IPv4 clients. */
const ADDRESSES: Partial<Record<string, AddressOf>> = {
  ipv4: (client) => `10.1.${client >> 8}.${client & 255}`,
  ipv6: (client) => `2001:db8:${(client >> 8).toString(16)}:1::${(client & 255).toString(16)}`,
  mapped: (client) => `::ffff:10.1.${client >> 8}.${client & 255}`,
};
const SECTIONS = ['/api/v1/items', '/static/images', '/products', '/users'];

/** A linear congruential generator, so that every run reads the same file. */
function generator(): () => number {
  let state = 2026;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

function lineAt(index: number, random: () => number, addressOf: AddressOf): string {
  const below = (limit: number): number => Math.floor(random() * limit);
  // A few clients and paths make most of the traffic.
  const popular = (limit: number): number => Math.floor(random() ** 3 * limit);
  const clock = new Date(index * 40).toISOString().slice(11, 23);
  const client = popular(CLIENTS);
  const path = popular(PATHS);
  const [connect, response] = [below(3), Math.floor(-40 * Math.log(1 - random()))];
  const outcome =
    below(200) === 0
      ? `0/0/${connect}/-1/30001 504 198 - - sH--`
      : `0/0/${connect}/${response}/${connect + response + below(5)} ${STATUSES[below(STATUSES.length)]} ${below(50_000)} - - ----`;
  return (
    `Feb  6 ${clock.slice(0, 8)} lb1 haproxy[14389]: ${addressOf(client)}:${1024 + below(60_000)} ` +
    `[06/Feb/2026:${clock}] web app/web${below(12)} ${outcome} ${below(500)}/${below(400)}/${below(90)}/${below(9)}/0 0/0 ` +
    `"GET ${SECTIONS[path % SECTIONS.length]}/${path}${below(4) === 0 ? `?page=${below(50)}` : ''} HTTP/1.1"\n`
  );
}

function writeLog(path: string, lines: number, addressOf: AddressOf): void {
  const random = generator();
  const file = openSync(path, 'w');
  for (let first = 0; first < lines; first += 10_000) {
    const length = Math.min(10_000, lines - first);
    writeSync(file, Array.from({ length }, (_, offset) => lineAt(first + offset, random, addressOf)).join(''));
  }
  closeSync(file);
}

function timed(program: string, args: string[], input: string): { seconds: number; output: string } {
  const file = openSync(input, 'r');
  const start = performance.now();
  const { status, stdout, error } = spawnSync(program, args, { stdio: [file, 'pipe', 'ignore'], maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  closeSync(file);
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? `exit status ${status}`}`);
  return { seconds, output: stdout.toString() };
}

/** Speed counts only if both read the same. */
function checkAgreement(halogStatuses: string, ours: string): void {
  const theirs = Object.fromEntries(
    [...halogStatuses.matchAll(/^(\d+) (\d+)$/gm)].map(([, status, count]) => [status, Number(count)]),
  );
  if (JSON.stringify(theirs) !== JSON.stringify(JSON.parse(ours).status))
    throw new Error('halog counts other statuses');
}

export async function run([lines = '2000000', rounds = '5', clients = 'ipv4']: string[]): Promise<void> {
  const addressOf = ADDRESSES[clients];
  if (!addressOf) throw new Error(`the clients are one of ${Object.keys(ADDRESSES).join(', ')}`);
  process.env.PATH += ':/usr/sbin';
  await inScratchFolder((folder) => {
    const log = join(folder, 'haproxy.log');
    writeLog(log, Number(lines), addressOf);
    const stats = (...flags: string[]): ReturnType<typeof timed> =>
      timed(process.execPath, [HAPROXYCTL, 'log', 'stats', log, ...flags], log);
    checkAgreement(timed('halog', ['-st'], log).output, stats('--json').output);
    const contenders = Object.entries({
      [`halog ${HALOG_REPORTS.join(', ')}`]: () =>
        HALOG_REPORTS.reduce((sum, report) => sum + timed('halog', [report], log).seconds, 0),
      'log stats': () => stats().seconds,
      'log stats --threads 1': () => stats('--threads', '1').seconds,
    });
    const results = Array.from({ length: Number(rounds) }, () => contenders.map(([, measure]) => measure()));
    const medians = contenders.map((_, index) => median(results.map((round) => round[index])));
    console.log(`${lines} lines, ${Math.round(statSync(log).size / 1e6)} MB; wall time, median of ${rounds} rounds`);
    for (const [index, [name]] of contenders.entries()) {
      console.log(`${name.padEnd(30)} ${medians[index].toFixed(2)} s  ${(medians[index] / medians[0]).toFixed(2)}x`);
    }
  });
}
