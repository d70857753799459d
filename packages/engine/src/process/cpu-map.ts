import { loadNative } from '../io/drivers.ts';
import { type Arguments, ConfigError, describeSystemError } from '../load/arguments.ts';
import { each, keywordTable } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { Logger, LogLevel } from '../state/logger.ts';
import { MOST_THREADS } from './workers.ts';

const [USUAL_LAST_CPU, LAST_CPU] = [63, 1023];

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** `3`, `1-4`, or `2-`, which ends at `open`. */
function readRange(text: string, least: number, open: number, most: number): number[] | undefined {
  const match = /^(\d+)(?:-(\d*))?$/.exec(text);
  if (!match) return undefined;
  const first = Number(match[1]);
  const last = match[2] === undefined ? first : Number(match[2] || open);
  return first >= least && first <= last && last <= most ? range(first, last) : undefined;
}

function readThreads(text: string, args: Arguments): number[] {
  const all = range(1, MOST_THREADS);
  if (text === 'all') return all;
  if (text === 'odd' || text === 'even') return all.filter((number) => number % 2 === Number(text === 'odd'));
  return (
    readRange(text, 1, MOST_THREADS, MOST_THREADS) ??
    args.fail(`'${text}' is not all, odd, even, or a number or range from 1 to ${MOST_THREADS}`)
  );
}

function readCpus(args: Arguments): number[] {
  const cpus = new Set<number>();
  do {
    for (const text of args.text('a set of CPUs').split(',')) {
      const more =
        readRange(text, 0, USUAL_LAST_CPU, LAST_CPU) ?? args.fail(`'${text}' is not a CPU or a range of CPUs`);
      for (const cpu of more) cpus.add(cpu);
    }
  } while (args.more);
  return [...cpus].sort((one, other) => one - other);
}

/** The CPUs that one line gives to this thread, if it names it. */
function readLine(args: Arguments, { runtime }: Site): number[] | undefined {
  const text = args.text('a set of threads');
  const automatic = text.startsWith('auto:');
  const [processText, threadText, ...rest] = text.replace(/^auto:/, '').split('/');
  if (rest.length > 0) args.fail(`'${text}' is not a set of threads`);
  const processes = readThreads(processText, args);
  const threads = threadText === undefined ? undefined : readThreads(threadText, args);
  const cpus = readCpus(args);

  // Where `nbproc` has become threads, so have the processes that a line names.
  const hadProcesses = runtime.config.oldLines.some(({ words }) => words[0].text === 'nbproc');
  const ownNumber = runtime.threads.id + 1;
  const [members, own] = hadProcesses ? [processes, ownNumber] : threads ? [threads, ownNumber] : [processes, 1];
  const spreads = automatic && cpus.length > 1;
  if (spreads && members.length !== cpus.length) {
    args.fail(`'auto:' needs as many CPUs as threads, not ${cpus.length} for ${members.length}`);
  }
  if (!members.includes(own) || !(hadProcesses || processes.includes(1))) return undefined;
  return spreads ? [cpus[members.indexOf(own)]] : cpus;
}

const settings = keywordTable('global', {
  lines: each('cpu-map', (args, site) => ({ cpus: readLine(args, site), place: args.place })),
});

export class Affinity {
  /** Called last of all, since a thread passes its CPUs on to those that it starts. */
  pin = (): void => {};
}

export const cpuMap: Feature = {
  keywords: [settings],
  configure(site) {
    const { runtime } = site;
    const { lines } = settings.read(runtime.config.global, site);
    if (lines.length === 0) return;
    runtime.onStart(async () => {
      const native = await loadNative(() => import('../io/native/process.ts'));
      if (!native) throw new ConfigError("'cpu-map' needs Linux and the koffi package", lines[0].place);
      const cpus = lines.findLast((line) => line.cpus)?.cpus;
      runtime.unit(Affinity).pin = () => {
        try {
          if (cpus) native.pinThread(cpus);
        } catch (error) {
          const message = `Thread ${runtime.threads.id + 1} cannot be kept on CPU ${cpus}: ${describeSystemError(error)}.`;
          runtime.global.unit(Logger).announce(LogLevel.Warning, message);
        }
      };
    });
  },
};
