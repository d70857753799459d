import { performance } from 'node:perf_hooks';
import { clock } from '../../io/clock.ts';
import { Rate } from '../../state/counters.ts';
import type { Gauge } from '../../state/gauge.ts';
import { ProcessFigures } from '../../state/process-figures.ts';
import type { Runtime } from '../../state/runtime.ts';

const SAMPLE_MS = 500;

/** How hard a thread may compress, under `maxcomprate` and `maxcompcpuusage`. */
export class Budget {
  maxCpuPercent = 100;
  zlibOptions = { level: 1, memLevel: 8, windowBits: 15 };
  readonly #maxRate: Gauge;
  #sample = performance.eventLoopUtilization();
  #sampledAt = clock.now;
  #cpuPercent = 0;

  constructor(private readonly runtime: Runtime) {
    this.#maxRate = runtime.unit(ProcessFigures).maxCompressionRate;
  }

  get exhausted(): boolean {
    const maxRate = this.#maxRate.value;
    if (maxRate > 0 && this.runtime.counters.rate(Rate.CompressionIn) > maxRate) return true;
    return this.maxCpuPercent < 100 && this.#recentCpuPercent() >= this.maxCpuPercent;
  }

  #recentCpuPercent(): number {
    if (clock.now - this.#sampledAt >= SAMPLE_MS) {
      const sample = performance.eventLoopUtilization();
      this.#cpuPercent = 100 * performance.eventLoopUtilization(sample, this.#sample).utilization;
      this.#sample = sample;
      this.#sampledAt = clock.now;
    }
    return this.#cpuPercent;
  }
}
