// `npm run bench -- memory [--minutes N]`: what connections, table entries and stalled downloads cost, and whether
// memory stays flat under load.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { CONTENDERS } from './proxy/contenders.ts';
import { flatOut } from './proxy/generators.ts';
import { LOADS, type Load } from './proxy/loads.ts';
import { megabytes, printTable } from './proxy/markdown.ts';
import { Daemon, freePort, type Launch } from './proxy/processes.ts';
import { type Stage, withStage } from './proxy/stage.ts';

const IDLE_CONNECTIONS = 8000;
const TABLE_ENTRIES = 1_000_000;
const STALLED_DOWNLOADS = 100;

interface Trial {
  readonly title: string;
  readonly load: Load;
  /** Builds up what is measured. The sockets that it puts in `open` are closed afterwards. */
  act(port: number, open: Socket[]): Promise<void>;
  show(growth: number): string;
}

/** Settles when the first bytes of the answer have come, and reads no further. */
async function ask(port: number, path: string, open: Socket[]): Promise<void> {
  const socket = connect(port, '127.0.0.1');
  open.push(socket);
  socket.write(`GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`);
  await once(socket, 'readable');
}

async function fillTable(port: number): Promise<void> {
  const socket = connect(port, '127.0.0.1').resume();
  for (let key = 0; key < TABLE_ENTRIES; key++) {
    if (!socket.write(`GET /fill HTTP/1.1\r\nX-Key: ${key}\r\n\r\n`)) await once(socket, 'drain');
  }
  socket.write('GET /fill HTTP/1.1\r\nConnection: close\r\n\r\n');
  await once(socket, 'close');
}

const TRIALS: readonly Trial[] = [
  {
    title: 'Each of 8,000 idle connections',
    load: { title: '', maxConnections: 9000 },
    async act(port, open) {
      while (open.length < IDLE_CONNECTIONS) await ask(port, '/', open);
    },
    show: (growth) => `${(growth / IDLE_CONNECTIONS / 1024).toFixed(1)} KB`,
  },
  {
    title: 'A million table entries',
    load: {
      title: '',
      frontend: () => `stick-table type string len 16 size 1m expire 1h store gpc0,http_req_cnt,http_req_rate(10s)
        http-request track-sc0 req.hdr(x-key)
        http-request return if { path /fill }`,
    },
    act: fillTable,
    show: megabytes,
  },
  {
    title: 'A hundred stalled 1 GiB downloads',
    load: { title: '' },
    async act(port, open) {
      while (open.length < STALLED_DOWNLOADS) await ask(port, '/huge', open);
      // The kernel's buffers have to fill before the proxy's do.
      await sleep(3000);
    },
    show: megabytes,
  },
];

async function withProxy<T>(
  name: string,
  load: Load,
  stage: Stage,
  work: (daemon: Daemon, port: number) => Promise<T>,
): Promise<T> {
  const port = await freePort();
  const daemon = await Daemon.start(CONTENDERS[name](load, stage, port) as Launch, port);
  try {
    await flatOut(load, stage, port, 3);
    return await work(daemon, port);
  } finally {
    await daemon.stop();
  }
}

function growthIn(trial: Trial, name: string, stage: Stage): Promise<number> {
  return withProxy(name, trial.load, stage, async (daemon, port) => {
    const open: Socket[] = [];
    const before = daemon.residentBytes;
    await trial.act(port, open);
    const growth = daemon.residentBytes - before;
    for (const socket of open) socket.destroy();
    return growth;
  });
}

/** Each minute is half keep-alive requests and half new connections, through the rules, the table and the log. */
async function soak(stage: Stage, minutes: number): Promise<void> {
  const churn = { ...LOADS.rules, headers: [...(LOADS.rules.headers ?? []), 'Connection: close'] };
  await withProxy('engine', LOADS.rules, stage, async (daemon, port) => {
    const rows: string[][] = [];
    for (let minute = 1; minute <= minutes; minute++) {
      const traffic = [await flatOut(LOADS.rules, stage, port, 30), await flatOut(churn, stage, port, 30)];
      rows.push([`${minute}`, `${traffic[0].requests + traffic[1].requests}`, megabytes(daemon.residentBytes)]);
    }
    printTable(['Minute', 'Requests', 'Memory'], rows);
  });
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { minutes: { type: 'string' } } });
  await withStage(async (stage) => {
    if (values.minutes) return soak(stage, Number(values.minutes));
    const rows: string[][] = [];
    for (const trial of TRIALS) {
      const growths = [await growthIn(trial, 'haproxy', stage), await growthIn(trial, 'engine', stage)];
      rows.push([trial.title, ...growths.map(trial.show)]);
    }
    printTable(['Resident memory added by', 'haproxy', 'engine'], rows);
  });
}
