import { clock } from '../../io/clock.ts';
import { reportFault } from '../../io/faults.ts';
import { type Expiring, Timer } from '../../io/timers.ts';
import { CHECK_STATUSES, type CheckResult, type CheckState, CheckStatus, Verdict } from '../../state/check-state.ts';
import { Count } from '../../state/counters.ts';
import { Logger, LogLevel } from '../../state/logger.ts';
import { Health, type Server } from '../../state/server.ts';
import { describeResult } from './announcements.ts';
import { CheckFailure, Probe, type ProbeSettings, type Script } from './probe.ts';
import { mark, mayBeUp } from './transitions.ts';

export interface CheckerSettings extends ProbeSettings {
  readonly script: Script;
  /** While the server is on its way up or down. */
  readonly fastInterval?: number;
  readonly downInterval?: number;
  /** `spread-checks`, as a fraction. */
  readonly spread: number;
  /** `option log-health-checks` */
  readonly logsResults: boolean;
  readonly onPassed?: () => void;
}

const OUTCOMES: Partial<Record<Verdict, string>> = {
  [Verdict.Failed]: 'failed',
  [Verdict.Passed]: 'succeeded',
  [Verdict.Conditional]: 'conditionally succeeded',
};

/** Runs one server's health check or agent check again and again, in the main thread, and acts on the results. */
export class Checker implements Expiring {
  readonly #timer: Timer = new Timer(this);
  readonly #isAgent: boolean;
  #probe: Probe | undefined;
  #stopped = true;

  constructor(
    private readonly server: Server,
    private readonly state: CheckState,
    readonly settings: CheckerSettings,
  ) {
    this.#isAgent = state === server.agent;
  }

  start(delay: number): void {
    this.#stopped = false;
    this.#timer.after(delay);
  }

  stop(): void {
    this.#stopped = true;
    this.#timer.cancel();
    this.#probe?.close();
  }

  /** Brings the next check forward to `fastinter`. */
  hurry(): void {
    const { fastInterval } = this.settings;
    if (fastInterval && !this.#probe && !this.#stopped)
      this.#timer.set(Math.min(this.#timer.deadline, clock.now + fastInterval));
  }

  onTimeout(): void {
    if (this.#isWanted) this.#run().catch(reportFault);
    else this.#timer.after(this.settings.interval);
  }

  /** `duration` is -1 for a result that traffic gave. */
  record({ status, code = 0, info = '' }: CheckResult, duration: number): void {
    const { state } = this;
    const [, verdict] = CHECK_STATUSES[status];
    const previous = { status: state.status, health: state.health };
    state.update({ status, verdict, code, info, duration });
    if (verdict === Verdict.Neutral) return;
    // An agent that cannot be reached says nothing about its server.
    const counts = !this.#isAgent || status >= CheckStatus.L7OK;
    if (counts) this.#moveHealth(verdict);
    if (this.settings.logsResults && (status !== previous.status || state.health !== previous.health)) this.#log();
    if (counts) this.#moveServer(verdict);
  }

  /** An agent goes on in maintenance, since it may be the one to end it. */
  get #isWanted(): boolean {
    return !this.#stopped && this.state.enabled && (this.#isAgent || !this.server.inMaintenance);
  }

  async #run(): Promise<void> {
    const startedAt = clock.now;
    const probe = new Probe(this.server, this.settings);
    this.#probe = probe;
    this.state.update({ running: true });
    const result = await this.settings.script.run(probe).catch((error): CheckResult => {
      if (error instanceof CheckFailure) return error.result;
      reportFault(error);
      return { status: CheckStatus.SOCKERR, info: 'Internal error' };
    });
    probe.close();
    this.#probe = undefined;
    this.state.update({ running: false });
    if (this.#isWanted) this.record(result, clock.now - startedAt);
    if (!this.#stopped)
      this.#timer.after(Math.round(this.#interval() * (1 + this.settings.spread * (2 * Math.random() - 1))));
  }

  #interval(): number {
    const { interval, fastInterval = interval, downInterval = interval } = this.settings;
    const { health, fullHealth } = this.state;
    if (health === fullHealth) return interval;
    return health === 0 && this.server.state.health === Health.Stopped ? downInterval : fastInterval;
  }

  /** Crossing `rise` jumps to the end of the scale, so that each change of state takes its full count of checks. */
  #moveHealth(verdict: Verdict): void {
    const { health, rise, fullHealth } = this.state;
    if (verdict !== Verdict.Failed) {
      this.state.update({ health: health + 1 >= rise ? fullHealth : health + 1 });
      this.settings.onPassed?.();
    } else if (health > 0) {
      this.state.update({ health: health > rise ? health - 1 : 0 });
      this.server.counters.add(Count.FailedChecks);
    }
  }

  #moveServer(verdict: Verdict): void {
    const { server, state } = this;
    const { health } = server.state;
    // A reason that has just been logged is not repeated.
    const why = this.settings.logsResults ? '' : describeResult(state);
    if (verdict === Verdict.Failed) {
      if (state.health === 0) mark(server, 'down', why);
    } else if (verdict === Verdict.Conditional) {
      if (health !== Health.Stopped) mark(server, 'stopping', why);
    } else if (mayBeUp(server) && !(this.#isAgent && health === Health.Stopping)) {
      mark(server, 'up', why);
    }
  }

  #log(): void {
    const { server, state } = this;
    const { health, rise, fall, verdict } = state;
    const standing =
      health < rise
        ? `${health}/${rise} DOWN`
        : `${health - rise + 1}/${fall} ${server.state.weight > 0 ? 'UP' : 'DRAIN'}`;
    const subject = `${this.#isAgent ? 'Agent' : 'Health'} check for ${server.backup ? 'backup ' : ''}server ${server.fullName}`;
    server.proxy
      .unit(Logger)
      .announce(LogLevel.Notice, `${subject} ${OUTCOMES[verdict]}${describeResult(state)}, status: ${standing}.`);
  }
}
