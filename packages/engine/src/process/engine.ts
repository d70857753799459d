import { resolve } from 'node:path';
import { faultsForEngine } from '../config/check/for-engine.ts';
import { formatDiagnostic, inFileOrder, placeKey } from '../config/diagnostics.ts';
import type { ReadOptions } from '../config/environment.ts';
import type { Config, Diagnostic } from '../config/model.ts';
import { readConfig } from '../config/reader.ts';
import type { Overrides, Runtime } from '../state/runtime.ts';
import { Threads } from '../state/threads.ts';
import { engineBuild } from './build.ts';
import { type BindOptions, Gates } from './gates.ts';
import { Handover, type InheritedSocket } from './handover.ts';
import { LifeCycle, processKeywords } from './life-cycle.ts';
import { type Loaded, load } from './load.ts';
import { StartupLog } from './process-commands.ts';
import { consoleLineOf, hasErrors } from './report.ts';
import { RunningEngine } from './running-engine.ts';
import { threadCount } from './workers.ts';

export interface EngineOptions {
  /** Config files and folders, as for `-f`. */
  readonly files: readonly string[];
  /** The variables that the config sees. The process's own by default. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** What relative paths start from. The working directory by default. */
  readonly cwd?: string;
  /** `io_uring`, `epoll` or `node`. By default HAPROXYCTL_DRIVER, or else the best that works here. */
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

export interface LaunchOptions extends Pick<EngineOptions, 'cwd' | 'driver'>, Pick<BindOptions, 'makeRoom'> {
  readonly overrides?: Overrides;
  readonly readOptions?: ReadOptions;
  readonly console?: (line: string) => void;
  readonly inherited?: readonly InheritedSocket[];
  /** Runs when all is bound and loaded, before anything is accepted. A ConfigError stops the start. */
  readonly beforeOpening?: (runtime: Runtime) => Promise<void>;
}

/** The reader's diagnostics and the loader's, in the order of the files. A line that both refuse is reported once. */
function diagnosticsOf({ loader }: Loaded): Diagnostic[] {
  const { diagnostics, sources } = loader.config;
  return inFileOrder([...diagnostics, ...onOtherLines(loader.diagnostics, diagnostics)], sources);
}

/** Those of `later` that are about lines which `earlier` does not refuse. */
function onOtherLines(later: readonly Diagnostic[], earlier: readonly Diagnostic[]): Diagnostic[] {
  const refused = new Set(earlier.filter(({ severity }) => severity === 'error').map(placeKey));
  return later.filter((diagnostic) => !refused.has(placeKey(diagnostic)));
}

function refuseWarnings(loaded: Loaded): void {
  const { runtime, loader } = loaded;
  if (!runtime.overrides.zeroWarning && !runtime.unit(LifeCycle).engine.zeroWarning) return;
  const warning = diagnosticsOf(loaded).findLast(({ severity }) => severity === 'warning');
  if (warning) loader.error(warning.place, "warnings were found, and 'zero-warning' is set");
}

async function loadFully(config: Config, { cwd, overrides, console }: LaunchOptions): Promise<Loaded> {
  const loaded = load(config, { folder: cwd, overrides, console, threads: new Threads(0, threadCount(config)) });
  const { loader } = loaded;
  await loader.runSlowWork();
  for (const fault of onOtherLines(faultsForEngine(config), loader.diagnostics)) loader.diagnostics.push(fault);
  refuseWarnings(loaded);
  return loaded;
}

/** What the engine would say on starting with this config. It reads files and looks up names, and binds nothing. */
export async function checkEngineConfig(config: Config, options: LaunchOptions = {}): Promise<Diagnostic[]> {
  return diagnosticsOf(await loadFully(config, options));
}

function boundAddresses(runtime: Runtime): Map<string, string[]> {
  const addresses = new Map<string, string[]>();
  for (const { listener, socket } of runtime.unit(Gates).all) {
    const bound = socket?.address.ip ? socket.address : listener.socket.address;
    addresses.set(listener.proxy.name, [...(addresses.get(listener.proxy.name) ?? []), `${bound}`]);
  }
  return addresses;
}

export interface Launched {
  readonly engine: RunningEngine;
  readonly diagnostics: readonly Diagnostic[];
}

/** `config` must have been read with `options.readOptions`, which the other threads read it with. */
export async function launch(config: Config, options: LaunchOptions = {}): Promise<Launched> {
  const loaded = await loadFully(config, options);
  const { runtime, loader } = loaded;
  if (hasErrors(diagnosticsOf(loaded))) throw new StartError(diagnosticsOf(loaded));
  const engine = new RunningEngine(runtime);
  runtime.unit(Handover).inherited.push(...(options.inherited ?? []));
  try {
    const { driver = process.env.HAPROXYCTL_DRIVER, readOptions = {}, makeRoom } = options;
    await engine.prepare(driver, readOptions, { makeRoom });
    runtime.unit(Handover).dropUnused();
    await options.beforeOpening?.(runtime);
  } catch (error) {
    await engine.stop();
    loader.record(error);
    throw new StartError(diagnosticsOf(loaded));
  }
  const diagnostics = diagnosticsOf(loaded);
  runtime.unit(StartupLog).text = diagnostics.map(consoleLineOf).join('');
  await engine.open();
  return { engine, diagnostics };
}

/** The process belongs to the program that embeds the engine. */
function processNotices({ global }: Config): Diagnostic[] {
  return global.settings
    .filter(({ keyword }) => processKeywords.keywords.includes(keyword))
    .map(({ keyword, place }) => ({
      severity: 'notice',
      place,
      message: `'${keyword}' only acts under 'haproxyctl run'`,
    }));
}

/** Starts an engine in this process. It rejects with a StartError if the config cannot be run. */
export async function startEngine({ files, env, cwd = process.cwd(), driver }: EngineOptions): Promise<Engine> {
  const readOptions = { ...(await engineBuild()), env };
  const paths = files.map((file) => resolve(cwd, file));
  const config = readConfig(paths, readOptions);
  const { engine, diagnostics } = await launch(config, { cwd, driver, readOptions });
  return {
    diagnostics: [...diagnostics, ...processNotices(config)],
    addresses: boundAddresses(engine.runtime),
    stopped: engine.stopped,
    softStop: () => engine.softStop(),
    stop: () => engine.stop(),
  };
}
