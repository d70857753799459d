import { Count, type Counters, Open, type Rate } from '../state/counters.ts';
import { Gauge } from '../state/gauge.ts';
import { ProcessFigures } from '../state/process-figures.ts';
import type { Runtime } from '../state/runtime.ts';

export const TOO_MANY = 'Too many SSL connections';
export const HANDSHAKE_FAILURE = 'SSL handshake failure';

/** Counts the process's TLS connections, with clients and servers alike, and holds them to `maxsslconn`. */
export class TlsAccounting {
  readonly figures: ProcessFigures;
  readonly #open: Gauge;
  readonly #counters: Counters;

  constructor(runtime: Runtime) {
    this.figures = runtime.unit(ProcessFigures);
    this.#open = new Gauge(runtime);
    this.#counters = runtime.counters;
  }

  /** Says whether there is room for one more. If so, `leave` must follow. */
  enter(): boolean {
    if (!this.#open.addBelow(this.figures.maxTlsConnections.value)) return false;
    this.#counters.begin(Count.TlsConnections, Open.TlsConnections);
    return true;
  }

  readonly leave = (): void => {
    this.#open.add(-1);
    this.#counters.adjust(Open.TlsConnections, -1);
  };

  /** `keys` is the rate that a full handshake counts towards. */
  established(owners: readonly Counters[], resumed: boolean, keys: Rate): void {
    for (const counters of owners) counters.add(resumed ? Count.TlsResumedSessions : Count.TlsSessions);
    if (!resumed) this.#counters.tick(keys);
  }

  failed(owners: readonly Counters[]): void {
    for (const counters of owners) counters.add(Count.TlsFailedHandshakes);
  }
}
