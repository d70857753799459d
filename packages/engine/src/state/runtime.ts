import { resolve } from 'node:path';
import type { Config, Word } from '../config/model.ts';
import { filePath } from '../config/paths.ts';
import { HeadPool } from '../http/head-pool.ts';
import { clock } from '../io/clock.ts';
import type { Driver } from '../io/transport.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import { Counters } from './counters.ts';
import { Gauge } from './gauge.ts';
import { SharedMemory } from './memory.ts';
import { Proxy } from './proxy.ts';
import { Roster } from './roster.ts';
import { Threads } from './threads.ts';
import { UnitOwner } from './units.ts';

export type Locator = (config: Config, word: Pick<Word, 'text' | 'place'>) => string;

export interface RuntimeOptions {
  readonly threads?: Threads;
  readonly memory?: SharedMemory;
  /** What the config's relative paths start from. */
  readonly folder?: string;
  /** Finds the file that a word names. By default it is where HAProxy would look. */
  readonly locate?: Locator;
  readonly overrides?: Overrides;
  /** Where warnings go that are not about the config. Nowhere by default. */
  readonly console?: (line: string) => void;
}

/** What HAProxy's command line says beside the config. */
export interface Overrides {
  /** `-n` */
  readonly maxConnections?: number;
  /** `-N` */
  readonly frontendMaxConnections?: number;
  /** `-dr`: a server whose name does not resolve starts in maintenance. */
  readonly ignoreUnresolved?: boolean;
  /** `-d` */
  readonly debug?: boolean;
  /** `-dW` */
  readonly zeroWarning?: boolean;
  /** `-W` */
  readonly hasMaster?: boolean;
  /** `-sf`, or a master's reload: an older process is about to stop softly. */
  readonly hasPredecessor?: boolean;
}

type Hook = () => void | Promise<void>;

/** One thread's whole engine. Nothing of it is global, so that a program can run several. */
export class Runtime extends UnitOwner {
  readonly threads: Threads;
  readonly memory: SharedMemory;
  readonly folder: string;
  readonly overrides: Overrides;
  readonly console: (line: string) => void;
  /** Set when the engine starts. Loading must not use it. */
  driver!: Driver;
  /** The frontend of the stats sockets. It is not among `proxies`. */
  readonly global: Proxy;
  /** That one, and those of the `peers` sections. They listen in the main thread alone, whatever the process's limits. */
  readonly internalFrontends: Proxy[];
  readonly proxies: Proxy[] = [];
  /** Holds the limits of `tune.bufsize`, `tune.maxrewrite` and `tune.http.maxhdr`. */
  readonly heads = new HeadPool();
  readonly counters: Counters;
  readonly maxConnections: Gauge;
  readonly maxConnectionRate: Gauge;
  readonly maxSessionRate: Gauge;
  readonly lastStreamId: Gauge;
  /** How many `show errors` has been told of. */
  readonly invalidMessages: Gauge;
  /** This thread's. */
  readonly sessions = new Roster<Session>();
  readonly streams = new Roster<Stream>();
  readonly startedAt = clock.tick();
  /** In a soft stop: running streams finish, and connections are not kept alive. */
  stopping = false;
  readonly startHooks: Hook[] = [];
  readonly softStopHooks: Hook[] = [];
  readonly stopHooks: Hook[] = [];
  readonly #locate: Locator;

  constructor(
    readonly config: Config,
    options: RuntimeOptions = {},
  ) {
    super();
    this.threads = options.threads ?? new Threads();
    this.memory = options.memory ?? new SharedMemory();
    this.folder = options.folder ?? process.cwd();
    this.#locate = options.locate ?? filePath;
    this.overrides = options.overrides ?? {};
    this.console = options.console ?? (() => {});
    this.global = new Proxy(this, config.global);
    this.internalFrontends = [this.global];
    this.counters = new Counters(this);
    this.maxConnections = new Gauge(this);
    this.maxConnectionRate = new Gauge(this);
    this.maxSessionRate = new Gauge(this);
    this.lastStreamId = new Gauge(this);
    this.invalidMessages = new Gauge(this);
  }

  get isMainThread(): boolean {
    return this.threads.id === 0;
  }

  /** The file that a word of the config names. */
  pathOf(word: Pick<Word, 'text' | 'place'>): string {
    return resolve(this.folder, this.#locate(this.config, word));
  }

  findFrontend(name: string): Proxy | undefined {
    return this.proxies.find((proxy) => proxy.isFrontend && proxy.name === name);
  }

  findBackend(name: string): Proxy | undefined {
    return this.proxies.find((proxy) => proxy.isBackend && proxy.name === name);
  }

  /** Runs in every thread before its listeners accept, in the order of the calls. A ConfigError stops the start. */
  onStart(hook: Hook): void {
    this.startHooks.push(hook);
  }

  /** Runs when a soft stop begins. The engine stays until the hook's promise is settled and its sessions have ended. */
  onSoftStop(hook: Hook): void {
    this.softStopHooks.push(hook);
  }

  /** Runs when the engine stops. It must close all that the feature has opened. */
  onStop(hook: Hook): void {
    this.stopHooks.push(hook);
  }
}
