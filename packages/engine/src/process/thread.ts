import { Release } from '../http/endpoint.ts';
import { clock } from '../io/clock.ts';
import { openDriver } from '../io/drivers.ts';
import { ConfigError, describeSystemError } from '../load/arguments.ts';
import type { Runtime } from '../state/runtime.ts';
import { Cause } from '../state/termination.ts';
import { Affinity } from './cpu-map.ts';
import { type BindOptions, Gates } from './gates.ts';

/** The life of one thread's runtime: start, soft stop, stop. */
export class EngineThread {
  readonly gates: Gates;
  #stopped: Promise<void> | undefined;

  constructor(readonly runtime: Runtime) {
    this.gates = runtime.unit(Gates);
  }

  /** Does all that can fail. Nothing is accepted before `open`. */
  async prepare(driver: string | undefined, binding?: BindOptions): Promise<void> {
    const { runtime } = this;
    runtime.driver = await openDriver(driver).catch((error) => {
      throw new ConfigError(
        `cannot use the driver '${driver}': ${describeSystemError(error)}`,
        runtime.config.global.place,
      );
    });
    await this.gates.bind(binding);
    clock.tick();
    for (const hook of runtime.startHooks) await hook();
  }

  open(): void {
    this.runtime.findUnit(Affinity)?.pin();
    this.gates.open();
  }

  /** From here on the `stopping` fetch is true, and connections are not kept alive. */
  markStopping(): void {
    clock.tick();
    this.runtime.stopping = true;
  }

  closeGates(): void {
    this.markStopping();
    this.gates.close();
  }

  /** Follows `closeGates`, and settles when the last session has ended. */
  async drain(): Promise<void> {
    const { runtime, gates } = this;
    clock.tick();
    for (const session of runtime.sessions.list()) session.softStoppable?.onSoftStop();
    const emptied = new Promise<void>((resolve) => {
      gates.onSessionEnd = () => runtime.sessions.size === 0 && resolve();
      gates.onSessionEnd();
    });
    await Promise.all([emptied, ...runtime.softStopHooks.map((hook) => hook())]);
  }

  /** Ends whatever is left, and frees all that the runtime holds. */
  stop(): Promise<void> {
    this.#stopped ??= this.#stop();
    return this.#stopped;
  }

  async #stop(): Promise<void> {
    const { runtime } = this;
    this.closeGates();
    for (const stream of runtime.streams.list()) stream.abort(Cause.Killed, Release.Reset);
    for (const session of runtime.sessions.list()) {
      if (session.transport.full) session.transport.reset();
      session.fail(Cause.Killed);
    }
    for (const hook of runtime.stopHooks) await hook();
    runtime.driver?.close();
    runtime.threads.disconnect();
  }
}
