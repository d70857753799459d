import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import type { ReadOptions } from '../config/environment.ts';
import type { Config, Source } from '../config/model.ts';
import { loadNative } from '../io/drivers.ts';
import { duplicateThroughChild } from '../io/node/handles.ts';
import { choice, keywordTable } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import type { Overrides, Runtime } from '../state/runtime.ts';
import { Gates } from './gates.ts';

const THREAD_KEYWORDS = ['nbthread', 'nbproc'];
export const MOST_THREADS = 64;
/** How long a thread has to obey `stop` before it is ended by force. */
const STOP_PATIENCE_MS = 10_000;

const settings = keywordTable('global', {
  count: choice(
    Object.fromEntries(THREAD_KEYWORDS.map((keyword) => [keyword, (args) => args.integer(1, MOST_THREADS)])),
  ),
});

/** The count is needed before anything is loaded; the feature only checks the lines. */
export function threadCount({ global }: Config): number {
  const count = Number(global.settings.findLast(({ keyword }) => THREAD_KEYWORDS.includes(keyword))?.args[0]?.text);
  return Number.isInteger(count) && count >= 1 && count <= MOST_THREADS ? count : 1;
}

export const threading: Feature = {
  keywords: [settings],
  configure(site) {
    settings.read(site.runtime.config.global, site);
  },
};

/** All that a worker needs to arrive at the same runtime as the main thread. */
export interface WorkerSetup {
  readonly id: number;
  readonly count: number;
  readonly sources: readonly Source[];
  readonly readOptions: ReadOptions;
  readonly folder: string;
  readonly overrides: Overrides;
  readonly driver: string;
  readonly buffers: SharedArrayBuffer[];
  /** Its own duplicate of each listening socket. */
  readonly descriptors: readonly number[];
  /** By the other thread's id. */
  readonly ports: ReadonlyMap<number, MessagePort>;
}

export type WorkerOrder = 'open' | 'markStopping' | 'closeGates' | 'drain' | 'stop';
export type WorkerReport = { readonly console: string } | { readonly done: WorkerOrder | 'prepare' };

/** The threads other than the main one. */
export class Workers {
  readonly #running = new Set<Worker>();
  #stopping = false;

  /** `onDeath` hears of a thread that has ended unasked. */
  constructor(
    private readonly runtime: Runtime,
    private readonly onDeath: (reason: unknown) => void,
  ) {}

  /** Settles when each has loaded the config and holds its listeners. */
  async start(readOptions: ReadOptions): Promise<void> {
    const { threads, config, memory, folder, overrides, driver } = this.runtime;
    if (threads.count === 1) return;
    const gates = this.runtime.unit(Gates).all.filter(({ listener }) => !listener.proxy.isInternal);
    const [mainPorts, ...workerPorts] = connectAll(threads.count);
    const copies = await duplicateAll(workerPorts.flatMap(() => gates.map(({ socket }) => socket?.fd ?? -1)));
    for (const [id, port] of mainPorts) threads.connect(id, port);
    const shared = { count: threads.count, sources: config.sources, readOptions, folder, overrides };
    const starting = workerPorts.map((ports, index) => {
      const descriptors = copies.splice(0, gates.length);
      return this.#spawn({
        ...shared,
        id: index + 1,
        driver: driver.name,
        buffers: memory.buffers,
        descriptors,
        ports,
      });
    });
    await Promise.all(starting);
  }

  async order(order: WorkerOrder): Promise<void> {
    this.#stopping ||= order === 'stop';
    const obeying = [...this.#running].map((worker) => {
      worker.postMessage(order);
      return order === 'stop' ? this.#ended(worker) : this.#done(worker, order);
    });
    await Promise.all(obeying);
  }

  async #spawn(setup: WorkerSetup): Promise<void> {
    const options = { workerData: setup, transferList: [...setup.ports.values()] };
    // The flags of a program that embeds the engine, such as --input-type, are not meant for our file.
    const worker = new Worker(new URL('./worker.js', import.meta.url), { ...options, execArgv: [] });
    let reason: unknown = new Error(`thread ${setup.id + 1} has ended`);
    let started = false;
    this.#running.add(worker);
    worker.on('message', (report: WorkerReport) => 'console' in report && this.runtime.console(report.console));
    worker.on('error', (error) => {
      reason = error;
    });
    worker.on('exit', () => {
      this.#running.delete(worker);
      if (started && !this.#stopping) this.onDeath(reason);
    });
    await this.#done(worker, 'prepare');
    started = this.#running.has(worker);
    if (!started) throw reason;
  }

  #ended(worker: Worker): Promise<void> {
    const force = setTimeout(() => worker.terminate(), STOP_PATIENCE_MS);
    return new Promise((resolve) => worker.once('exit', () => resolve(clearTimeout(force))));
  }

  /** Settles also if the worker ends first. */
  #done(worker: Worker, what: WorkerOrder | 'prepare'): Promise<void> {
    return new Promise((resolve) => {
      worker.on('message', (report: WorkerReport) => 'done' in report && report.done === what && resolve());
      worker.once('exit', () => resolve());
    });
  }
}

async function duplicateAll(descriptors: number[]): Promise<number[]> {
  const native = await loadNative(() => import('../io/native/sockets.ts'));
  return native ? descriptors.map(native.duplicate) : duplicateThroughChild(descriptors);
}

/** For each thread, a port to each of the others. */
function connectAll(count: number): Map<number, MessagePort>[] {
  const ports = Array.from({ length: count }, () => new Map<number, MessagePort>());
  for (let one = 0; one < count; one++) {
    for (let other = one + 1; other < count; other++) {
      const { port1, port2 } = new MessageChannel();
      ports[one].set(other, port1);
      ports[other].set(one, port2);
    }
  }
  return ports;
}
