// A whole `map sync`, start-up included, against sending the bare payloads to the same real HAProxy.
// Usage: npm run bench -- maps [ENTRIES…]
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { HAPROXYCTL, inScratchFolder, median, REPORT_PEAK, withHaproxy } from './support.ts';

const ROUNDS = 5;
/** As much as the default buffer takes, which is twice what `sync` sends at a time. */
const PAYLOAD_BYTES = 15_000;
const CONFIG = `global
  stats socket unix@admin.sock level admin
frontend web
  mode http
  timeout client 1s
  bind unix@web.sock
  http-request set-var(txn.backend) req.hdr(host),map(hosts.map)
`;

/** Each round changes every value, and replaces a tenth of the keys. */
function entriesOf(count: number, round: number): string {
  const key = (index: number): string => `host${index}${index % 10 === 0 ? `-${round}` : ''}.example.test`;
  return Array.from({ length: count }, (_, index) => `${key(index)} backend${(index + round) % 50}\n`).join('');
}

function payloadsOf(text: string): string[] {
  const payloads: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.lastIndexOf('\n', start + PAYLOAD_BYTES) + 1;
    payloads.push(text.slice(start, end));
  }
  return payloads;
}

async function send(socket: string, request: string): Promise<string> {
  return (await connect(socket).end(request).toArray()).join('');
}

/** Prepare, fill and commit, with the payloads cut beforehand, and with nothing compared, checked or saved. */
async function bareSeconds(socket: string, payloads: string[]): Promise<number> {
  const start = performance.now();
  const version = /\d+/.exec(await send(socket, 'prepare map hosts.map\n'))?.[0];
  for (const payload of payloads) await send(socket, `add map @${version} hosts.map <<\n${payload}\n`);
  const reply = await send(socket, `commit map @${version} hosts.map\n`);
  if (reply.trim() !== '') throw new Error(`HAProxy refused the commit: ${reply}`);
  return (performance.now() - start) / 1000;
}

function timedSync(socket: string, input: string): { seconds: number; megabytes: number } {
  const args = ['--import', REPORT_PEAK, HAPROXYCTL, '-s', socket, 'map', 'sync', 'hosts.map', input];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`map sync failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: (Number(stderr) * 1024) / 1e6 };
}

function measure(folder: string, count: number): Promise<string> {
  const [file, input] = ['hosts.map', 'new.map'].map((name) => join(folder, name));
  writeFileSync(join(folder, 'haproxy.cfg'), CONFIG);
  writeFileSync(file, entriesOf(count, 0));
  return withHaproxy(folder, async (socket) => {
    const rounds = [];
    for (let round = 1; round <= ROUNDS; round++) {
      const text = entriesOf(count, round);
      writeFileSync(input, text);
      const sync = timedSync(socket, input);
      if (readFileSync(file, 'utf8') !== text) throw new Error('the file is not what was synced');
      rounds.push({ ...sync, bare: await bareSeconds(socket, payloadsOf(text)) });
    }
    const [sync, bare] = [median(rounds.map(({ seconds }) => seconds)), median(rounds.map((each) => each.bare))];
    const peak = Math.max(...rounds.map(({ megabytes }) => megabytes));
    return `${count} entries: sync ${sync.toFixed(2)} s, bare payloads ${bare.toFixed(2)} s, ratio ${(sync / bare).toFixed(1)}, peak ${peak.toFixed(0)} MB`;
  });
}

export async function run(args: string[]): Promise<void> {
  for (const count of args.length > 0 ? args.map(Number) : [100_000, 1_000_000])
    console.log(await inScratchFolder((folder) => measure(folder, count)));
}
