import type { Answer } from 'dns-packet';
import { clock } from '../../io/clock.ts';
import { reportFault } from '../../io/faults.ts';
import { type Expiring, Timer } from '../../io/timers.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Question, Records } from './nameserver.ts';
import type { Failure, Resolver } from './resolver.ts';

export interface Watcher {
  /** `isFirst` for one of a watch's watchers only: the others are said to have it from the cache. */
  onRecords(records: Records, isFirst: boolean): void;
  /** The name has not resolved for as long as `hold` allows. */
  onLost(failure: Failure): void;
}

function identity(record: Answer): string {
  if (record.type === 'SRV') return `${record.data.target}:${record.data.port}`;
  return 'data' in record ? `${record.data}` : '';
}

/** Asks one question again and again, for all who want its answer. */
class Watch implements Expiring {
  readonly watchers = new Set<Watcher>();
  readonly #timer: Timer = new Timer(this);
  /** A nameserver may give a different part of a long list each time, so records stay for `hold obsolete`. */
  readonly #known = new Map<string, { record: Answer; seenAt: number }>();
  #validAt = 0;
  #running = false;

  constructor(
    readonly resolver: Resolver,
    private readonly question: Question,
  ) {}

  start(): void {
    this.#running = true;
    this.#validAt = clock.now;
    this.#timer.after(0);
  }

  stop(): void {
    this.#running = false;
    this.#timer.cancel();
  }

  onTimeout(): void {
    this.#refresh().catch(reportFault);
  }

  async #refresh(): Promise<void> {
    const { period, hold } = this.resolver.settings;
    const outcome = await this.resolver.resolve(this.question);
    if (!this.#running) return;
    this.#timer.after(period);
    if (typeof outcome === 'object') {
      const records = { ...outcome, answers: this.#merge(outcome.answers) };
      for (const [index, watcher] of [...this.watchers].entries()) watcher.onRecords(records, index === 0);
    } else if (clock.now - this.#validAt >= hold[outcome]) {
      this.#known.clear();
      for (const watcher of [...this.watchers]) watcher.onLost(outcome);
    }
  }

  #merge(answers: readonly Answer[]): Answer[] {
    const { now } = clock;
    this.#validAt = now;
    for (const record of answers) this.#known.set(identity(record), { record, seenAt: now });
    for (const [key, { seenAt }] of this.#known)
      if (now - seenAt > this.resolver.settings.hold.obsolete) this.#known.delete(key);
    return [...this.#known.values()].map(({ record }) => record);
  }
}

/** The questions that servers depend on. They are asked in the main thread, from the start until a soft stop. */
export class Watches {
  readonly #byQuestion = new Map<string, Watch>();
  #running = false;

  constructor(runtime: Runtime) {
    if (!runtime.isMainThread) return;
    runtime.onStart(() => this.#run(true));
    runtime.onSoftStop(() => this.#run(false));
    runtime.onStop(() => this.#run(false));
  }

  /** Gives the function that ends it. */
  add(resolver: Resolver, question: Question, watcher: Watcher): () => void {
    const key = `${resolver.name} ${question.type} ${question.name}`;
    const watch = this.#byQuestion.get(key) ?? new Watch(resolver, question);
    if (this.#running && watch.watchers.size === 0) watch.start();
    watch.watchers.add(watcher);
    this.#byQuestion.set(key, watch);
    return () => {
      if (!watch.watchers.delete(watcher) || watch.watchers.size > 0) return;
      watch.stop();
      this.#byQuestion.delete(key);
    };
  }

  #run(running: boolean): void {
    this.#running = running;
    for (const watch of this.#byQuestion.values()) {
      if (running) watch.start();
      else watch.stop();
    }
  }
}
