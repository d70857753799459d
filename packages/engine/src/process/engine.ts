import { resolve } from 'node:path';
import { formatDiagnostic } from '../config/diagnostics.ts';
import type { ReadOptions } from '../config/environment.ts';
import type { Config, Diagnostic } from '../config/model.ts';
import { readConfig } from '../config/reader.ts';
import type { Overrides } from '../state/runtime.ts';
import { Threads } from '../state/threads.ts';
import type { Inheritance } from './gates.ts';
import { type Loaded, load } from './load.ts';
import { EngineThread } from './thread.ts';
import { threadCount, Workers } from './workers.ts';

export interface EngineOptions {
  /** Config files and folders, as for `-f`. */
  readonly files: readonly string[];
  /** The variables that the config sees. The process's own by default. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** What relative paths start from. The working directory by default. */
  readonly cwd?: string;
  /** `node` or `epoll`. By default HAPROXYCTL_DRIVER, or else the best that works here. */
  readonly driver?: string;
}

export interface Engine {
  /** The warnings and notices that its config drew. */
  readonly diagnostics: readonly Diagnostic[];
  /** Where each frontend listens, by its name. A port of 0 in the config shows here as the one it was given. */
  readonly addresses: ReadonlyMap<string, readonly string[]>;
  /** Settles once it has stopped: with the error, if a thread has died, and otherwise with nothing. */
  readonly stopped: Promise<unknown>;
  /** Stops accepting, lets running streams finish, and then stops. */
  softStop(): Promise<void>;
  /** Closes every connection now. */
  stop(): Promise<void>;
}

/** The config cannot be run. The message lists the errors. */
export class StartError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    super(errors.map(formatDiagnostic).join('\n'));
  }
}

export interface LaunchOptions extends Pick<EngineOptions, 'cwd' | 'driver'> {
  readonly overrides?: Overrides;
  readonly readOptions?: ReadOptions;
  readonly console?: (line: string) => void;
  readonly inherited?: Inheritance;
}

/** The reader's diagnostics and the loader's, in the order of the files. A line that both refuse is reported once. */
function diagnosticsOf({ loader }: Loaded): Diagnostic[] {
  const { diagnostics, sources } = loader.config;
  const lineOf = ({ place }: Diagnostic): string => `${place.file}:${place.line}`;
  const refused = new Set(diagnostics.filter(({ severity }) => severity === 'error').map(lineOf));
  const fileOf = ({ place }: Diagnostic): number => sources.findIndex(({ file }) => file === place.file);
  return [...diagnostics, ...loader.diagnostics.filter((diagnostic) => !refused.has(lineOf(diagnostic)))].sort(
    (one, other) => fileOf(one) - fileOf(other) || one.place.line - other.place.line,
  );
}

async function loadFully(config: Config, { cwd, overrides, console }: LaunchOptions): Promise<Loaded> {
  const loaded = load(config, { folder: cwd, overrides, console, threads: new Threads(0, threadCount(config)) });
  await loaded.loader.runSlowWork();
  return loaded;
}

/** What the engine would say on starting with this config. It reads files and looks up names, and binds nothing. */
export async function checkEngineConfig(config: Config, options: LaunchOptions = {}): Promise<Diagnostic[]> {
  return diagnosticsOf(await loadFully(config, options));
}

function boundAddresses({ gates }: EngineThread): Map<string, string[]> {
  const addresses = new Map<string, string[]>();
  for (const { listener, socket } of gates.all) {
    const bound = socket?.address.ip ? socket.address : listener.socket.address;
    addresses.set(listener.proxy.name, [...(addresses.get(listener.proxy.name) ?? []), `${bound}`]);
  }
  return addresses;
}

/** `config` must have been read with `options.readOptions`, which the other threads read it with. */
export async function launch(config: Config, options: LaunchOptions = {}): Promise<Engine> {
  const loaded = await loadFully(config, options);
  if (diagnosticsOf(loaded).some(({ severity }) => severity === 'error')) throw new StartError(diagnosticsOf(loaded));
  const thread = new EngineThread(loaded.runtime);
  let settle: (fault?: unknown) => void = () => {};
  const stopped = new Promise<unknown>((resolve) => {
    settle = resolve;
  });
  const stop = async (fault?: unknown): Promise<void> => {
    await workers.order('stop');
    await thread.stop();
    settle(fault);
  };
  // The locks and slots that a dead thread held would stay taken, so the others cannot go on without it.
  const workers: Workers = new Workers(loaded.runtime, stop);
  try {
    await thread.prepare(options.driver ?? process.env.HAPROXYCTL_DRIVER, options.inherited);
    await workers.start(options.readOptions ?? {});
  } catch (error) {
    await stop();
    loaded.loader.record(error);
    throw new StartError(diagnosticsOf(loaded));
  }
  thread.gates.open();
  await workers.order('open');
  return {
    diagnostics: diagnosticsOf(loaded),
    addresses: boundAddresses(thread),
    stopped,
    softStop: () => Promise.all([thread.drain(), workers.order('drain')]).then(() => stop()),
    stop: () => stop(),
  };
}

/** Starts an engine in this process. It rejects with a StartError if the config cannot be run. */
export async function startEngine({ files, env, cwd = process.cwd(), driver }: EngineOptions): Promise<Engine> {
  const paths = files.map((file) => resolve(cwd, file));
  return launch(readConfig(paths, { env }), { cwd, driver, readOptions: { env } });
}
