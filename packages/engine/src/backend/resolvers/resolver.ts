import type { Answer } from 'dns-packet';
import { IpAddress } from '../../io/ip.ts';
import { Timer } from '../../io/timers.ts';
import { ProcessFigures } from '../../state/process-figures.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Nameserver, Question, Records, RecordType } from './nameserver.ts';

/** Why a name did not resolve, as the `hold` lines tell failures apart. */
export type Failure = 'nx' | 'refused' | 'timeout' | 'other';

export interface ResolverSettings {
  readonly nameservers: readonly Nameserver[];
  readonly tries: number;
  /** `timeout resolve` */
  readonly period: number;
  /** `timeout retry` */
  readonly patience: number;
  readonly hold: Readonly<Record<Failure | 'valid' | 'obsolete', number>>;
}

const OTHER_FAMILY: Partial<Record<RecordType, RecordType>> = { A: 'AAAA', AAAA: 'A' };

export function addressesIn(records: readonly Answer[]): IpAddress[] {
  return records.flatMap(
    (record) => ((record.type === 'A' || record.type === 'AAAA') && IpAddress.parse(record.data)) || [],
  );
}

/** One `resolvers` section. It asks in the main thread only. */
export class Resolver {
  /** Each ends a round that is under way. */
  readonly #rounds = new Set<() => void>();
  #closed = false;

  constructor(
    readonly name: string,
    readonly settings: ResolverSettings,
    private readonly runtime: Runtime,
  ) {}

  /** After an error it asks for the other family of address, and then starts over, `resolve_retries` times. */
  async resolve(question: Question): Promise<Records | Failure> {
    let outcome: Records | Failure = 'timeout';
    const type = OTHER_FAMILY[question.type];
    for (let tries = Math.max(1, this.settings.tries); tries > 0 && typeof outcome === 'string'; tries--) {
      outcome = await this.#askAll(question);
      if (type && typeof outcome === 'string' && outcome !== 'timeout')
        outcome = await this.#askAll({ ...question, type });
    }
    if (typeof outcome === 'string') this.runtime.unit(ProcessFigures).failedResolutions.add(1);
    return outcome;
  }

  close(): void {
    this.#closed = true;
    for (const end of this.#rounds) end();
    for (const nameserver of this.settings.nameservers) nameserver.close();
  }

  /** The first valid reply wins. Failing that, the last error counts. */
  #askAll(question: Question): Promise<Records | Failure> {
    if (this.#closed) return Promise.resolve('timeout');
    return new Promise((resolve) => {
      const silent = new Set(this.settings.nameservers);
      let outcome: Records | Failure = 'timeout';
      const end = (): void => {
        timer.cancel();
        this.#rounds.delete(end);
        for (const withdraw of withdrawals) withdraw();
        resolve(outcome);
      };
      const timer = new Timer({
        onTimeout() {
          for (const { counters } of silent) counters.timeout++;
          end();
        },
      });
      const withdrawals = this.settings.nameservers.map((nameserver) =>
        nameserver.ask(question, this.runtime.driver, (reply) => {
          silent.delete(nameserver);
          outcome = typeof reply === 'object' || reply === 'nx' || reply === 'refused' ? reply : 'other';
          if (typeof reply === 'object' || silent.size === 0) end();
        }),
      );
      this.#rounds.add(end);
      timer.after(this.settings.patience);
    });
  }
}
