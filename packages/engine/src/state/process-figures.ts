import { Gauge } from './gauge.ts';
import type { Runtime } from './runtime.ts';

/** The limits and figures of `show info` that belong to one feature. They stay 0 where that is not in use. */
export class ProcessFigures {
  readonly maxTlsConnections: Gauge;
  /** `set rate-limit ssl-sessions global` changes it. */
  readonly maxTlsRate: Gauge;
  /** In bytes a second. `set rate-limit http-compression global` changes it. */
  readonly maxCompressionRate: Gauge;
  readonly tlsCacheLookups: Gauge;
  readonly tlsCacheMisses: Gauge;
  readonly activePeers: Gauge;
  readonly connectedPeers: Gauge;
  readonly failedResolutions: Gauge;
  readonly receivedLogs: Gauge;

  constructor(runtime: Runtime) {
    this.maxTlsConnections = new Gauge(runtime);
    this.maxTlsRate = new Gauge(runtime);
    this.maxCompressionRate = new Gauge(runtime);
    this.tlsCacheLookups = new Gauge(runtime);
    this.tlsCacheMisses = new Gauge(runtime);
    this.activePeers = new Gauge(runtime);
    this.connectedPeers = new Gauge(runtime);
    this.failedResolutions = new Gauge(runtime);
    this.receivedLogs = new Gauge(runtime);
  }
}
