import { Release } from '../http/endpoint.ts';
import { clock } from '../io/clock.ts';
import { openDriver } from '../io/drivers.ts';
import type { Runtime } from '../state/runtime.ts';
import { Cause } from '../state/termination.ts';
import { Gates, type Inheritance } from './gates.ts';

/** The life of one thread's runtime: start, soft stop, stop. */
export class EngineThread {
  readonly gates: Gates;
  #stopped: Promise<void> | undefined;

  constructor(readonly runtime: Runtime) {
    this.gates = runtime.unit(Gates);
  }

  /** Does all that can fail. Nothing is accepted before `gates.open`. */
  async prepare(driver: string | undefined, inherited?: Inheritance): Promise<void> {
    const { runtime } = this;
    runtime.driver = await openDriver(driver);
    await this.gates.bind(inherited);
    clock.tick();
    for (const hook of runtime.startHooks) await hook();
  }

  /** Stops accepting, and settles when the last session has ended. */
  async drain(): Promise<void> {
    const { runtime, gates } = this;
    clock.tick();
    runtime.stopping = true;
    gates.close();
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
    clock.tick();
    runtime.stopping = true;
    this.gates.close();
    for (const stream of runtime.streams.list()) stream.abort(Cause.Killed, Release.Reset);
    for (const session of runtime.sessions.list()) session.fail(Cause.Killed);
    for (const hook of runtime.stopHooks) await hook();
    runtime.driver?.close();
    runtime.threads.disconnect();
  }
}
