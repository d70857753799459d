// `npm run bench -- [LOAD…] [--all] [--with CONTENDER,…] [--seconds N] [--rounds N] [--latency]`
import { parseArgs } from 'node:util';
import { CONTENDERS } from './proxy/contenders.ts';
import { flatOut, paced } from './proxy/generators.ts';
import { LOADS, type Load } from './proxy/loads.ts';
import { megabytes, printTable, whole } from './proxy/markdown.ts';
import { Daemon, freePort } from './proxy/processes.ts';
import { type Stage, withStage } from './proxy/stage.ts';
import { median } from './support.ts';

/** Long enough for V8 to have compiled the hot path. */
const WARM_UP_SECONDS = 3;

interface Result {
  readonly perCpuSecond: number;
  readonly perSecond: number;
  readonly p99: number;
  readonly memory: number;
}

interface Running {
  readonly name: string;
  readonly daemon: Daemon;
  readonly port: number;
  readonly results: Result[];
}

async function startAll(load: Load, stage: Stage, names: readonly string[], running: Running[]): Promise<void> {
  for (const name of names) {
    const port = await freePort();
    const launch = CONTENDERS[name](load, stage, port);
    if (!launch) continue;
    running.push({ name, daemon: await Daemon.start(launch, port), port, results: [] });
    await flatOut(load, stage, port, name === 'haproxy' || name === 'nginx' ? 1 : WARM_UP_SECONDS);
  }
}

async function measure(load: Load, stage: Stage, { daemon, port }: Running, seconds: number): Promise<Result> {
  const before = daemon.cpuSeconds;
  const { requests, p99 } = await flatOut(load, stage, port, seconds);
  const perCpuSecond = requests / (daemon.cpuSeconds - before);
  return { perCpuSecond, perSecond: requests / seconds, p99, memory: daemon.residentBytes };
}

/** Contenders take turns in each round, and a ratio is the median of the rounds', so that drift hits all alike. */
function row({ name, results }: Running, reference: Running, load: Load): string[] {
  const of = (key: keyof Result): number => median(results.map((result) => result[key]));
  const ratio = median(results.map((result, round) => result.perCpuSecond / reference.results[round].perCpuSecond));
  const verdict =
    name === 'engine' && load.target ? ` (${ratio >= load.target ? 'meets' : 'MISSES'} ${load.target})` : '';
  const figures = [whole(of('perCpuSecond')), whole(of('perSecond')), `${of('p99').toFixed(2)} ms`];
  return [name, ratio.toFixed(2) + verdict, ...figures, megabytes(of('memory'))];
}

async function halfLoadLatency(load: Load, stage: Stage, running: Running[], seconds: number): Promise<void> {
  const rate = median(running[0].results.map(({ perSecond }) => perSecond)) / 2;
  const samples = running.map((): number[] => []);
  for (let round = 0; round < running[0].results.length; round++) {
    for (const [index, { port }] of running.entries())
      samples[index].push((await paced(load, stage, port, seconds, rate)).p99);
  }
  const rows = running.map(({ name }, index) => [name, `${median(samples[index]).toFixed(2)} ms`]);
  printTable([`At ${whole(rate)} requests/s`, 'p99'], rows);
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      all: { type: 'boolean' },
      latency: { type: 'boolean' },
      with: { type: 'string', default: 'engine' },
      seconds: { type: 'string', default: '2' },
      rounds: { type: 'string', default: '5' },
    },
  });
  const loads = positionals.length > 0 ? positionals : values.all ? Object.keys(LOADS) : ['small', 'large'];
  const names = values.all ? Object.keys(CONTENDERS) : ['haproxy', ...values.with.split(',')];
  const unknown = loads.find((name) => !LOADS[name]) ?? names.find((name) => !CONTENDERS[name]);
  if (unknown) throw new Error(`'${unknown}' is none of ${Object.keys({ ...LOADS, ...CONTENDERS }).join(', ')}`);
  const seconds = Number(values.seconds);

  await withStage(async (stage) => {
    for (const load of loads.map((name) => LOADS[name])) {
      const running: Running[] = [];
      try {
        await startAll(load, stage, names, running);
        for (let round = 0; round < Number(values.rounds); round++) {
          for (const contender of running) contender.results.push(await measure(load, stage, contender, seconds));
        }
        const heading = [load.title, 'Ratio', 'Requests/CPU-s', 'Requests/s', 'p99', 'Memory'];
        printTable(
          heading,
          running.map((contender) => row(contender, running[0], load)),
        );
        if (values.latency) await halfLoadLatency(load, stage, running, seconds);
      } finally {
        for (const { daemon } of running) await daemon.stop();
      }
    }
  });
}
