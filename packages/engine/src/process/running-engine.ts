import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ReadOptions } from '../config/environment.ts';
import { clock } from '../io/clock.ts';
import { FrontendState } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import { announceHardStop, announcePause, announceSoftStop } from './announcements.ts';
import type { BindOptions } from './gates.ts';
import { LifeCycle } from './life-cycle.ts';
import { EngineThread } from './thread.ts';
import { type WorkerOrder, Workers } from './workers.ts';

/** All threads of one engine, as the main one directs them. */
export class RunningEngine {
  /** Settles once it has stopped: with the error, if a thread has died. */
  readonly stopped: Promise<unknown>;
  /** Called when a soft stop has done all that it does at once, which without `grace` includes closing the listeners. */
  onStopping = (): void => {};
  /** Called when `hard-stop-after` has run out, even if only the last bytes of a reply are left to send. */
  onOverdue = (): void => {};
  readonly #events = new EventEmitter();
  readonly #thread: EngineThread;
  readonly #workers: Workers;
  #softStop: Promise<void> | undefined;
  #stop: Promise<void> | undefined;

  constructor(readonly runtime: Runtime) {
    this.stopped = once(this.#events, 'stopped').then(([fault]) => fault);
    this.#thread = new EngineThread(runtime);
    // The slots that a dead thread held would stay taken, so the others cannot go on without it.
    this.#workers = new Workers(runtime, (reason) => void this.stop(reason));
  }

  /** Does all that can fail. */
  async prepare(driver: string | undefined, readOptions: ReadOptions, binding: BindOptions): Promise<void> {
    await this.#thread.prepare(driver, binding);
    await this.#workers.start(readOptions);
  }

  open(): Promise<void> {
    return this.#everywhere('open');
  }

  /** Has every frontend refuse its clients, or take them again. */
  async setPaused(paused: boolean): Promise<void> {
    const [from, to] = paused ? [FrontendState.Open, FrontendState.Paused] : [FrontendState.Paused, FrontendState.Open];
    for (const proxy of this.runtime.proxies) {
      if (this.#softStop || proxy.disabled || proxy.listeners.length === 0 || proxy.frontendState.value !== from)
        continue;
      await this.#thread.gates.setState(proxy, to);
      announcePause(proxy, paused ? 'Paused' : 'Resumed');
    }
  }

  softStop(): Promise<void> {
    this.#softStop ??= this.#stop ?? Promise.race([this.#windDown(), this.stopped]).then(() => this.stop());
    return this.#softStop;
  }

  stop(fault?: unknown): Promise<void> {
    this.#stop ??= this.#everywhere('stop').then(() => void this.#events.emit('stopped', fault));
    return this.#stop;
  }

  async #windDown(): Promise<void> {
    const { grace, hardStopAfter } = this.runtime.unit(LifeCycle).engine;
    if (hardStopAfter !== undefined) setTimeout(() => this.#hardStop(), hardStopAfter).unref();
    if (grace > 0) {
      await this.#everywhere('markStopping');
      this.onStopping();
      await sleep(grace, undefined, { ref: false });
    }
    if (this.#stop) return;
    await this.#everywhere('closeGates');
    announceSoftStop(this.runtime);
    if (grace === 0) this.onStopping();
    await this.#everywhere('drain');
  }

  async #hardStop(): Promise<void> {
    clock.tick();
    if (!this.#stop) announceHardStop(this.runtime);
    await this.stop();
    this.onOverdue();
  }

  async #everywhere(order: WorkerOrder): Promise<void> {
    // The others log through the main thread, which therefore stops last.
    if (order === 'stop') await this.#workers.order(order);
    await Promise.all([this.#thread[order](), this.#workers.order(order)]);
  }
}
