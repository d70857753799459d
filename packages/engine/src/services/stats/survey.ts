import { blockUsage } from '../../io/blocks.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Procedure } from '../../state/threads.ts';

export interface PoolUsage {
  readonly name: string;
  readonly size: number;
  readonly used: number;
  readonly spare: number;
}

export interface IdleCount {
  readonly size: number;
  readonly proven: number;
}

/** What is not in shared memory, because keeping it there would slow the data path. */
export interface Survey {
  /** By `backend/server`. */
  readonly idleConnections: ReadonlyMap<string, IdleCount>;
  readonly pools: readonly PoolUsage[];
  readonly sessions: number;
  readonly streams: number;
  /** The share of the time that the threads had nothing to do, from 0 to 1. */
  readonly idleness: number;
}

/** Idleness is measured from one survey to the next, but over no less than this many milliseconds. */
const SHORTEST_SPAN = 500;

/** Asks every thread for its own figures, and adds them up. */
export class Surveyor {
  readonly #ask: Procedure<undefined, Survey>;
  #measuredAt = performance.eventLoopUtilization();
  #idleness = 1;

  constructor(private readonly runtime: Runtime) {
    this.#ask = runtime.threads.define('stats.survey', () => this.#surveyThisThread());
  }

  async survey(): Promise<Survey> {
    const parts = await this.#ask.everywhere(undefined);
    const total = (read: (part: Survey) => number): number => parts.reduce((sum, part) => sum + read(part), 0);
    const idleConnections = new Map<string, IdleCount>();
    const pools = new Map<string, PoolUsage>();
    for (const part of parts) {
      for (const [name, count] of part.idleConnections) {
        const { size = 0, proven = 0 } = idleConnections.get(name) ?? {};
        idleConnections.set(name, { size: size + count.size, proven: proven + count.proven });
      }
      for (const pool of part.pools) {
        const { used = 0, spare = 0 } = pools.get(pool.name) ?? {};
        pools.set(pool.name, { ...pool, used: used + pool.used, spare: spare + pool.spare });
      }
    }
    return {
      idleConnections,
      pools: [...pools.values()],
      sessions: total((part) => part.sessions),
      streams: total((part) => part.streams),
      idleness: total((part) => part.idleness) / parts.length,
    };
  }

  #surveyThisThread(): Survey {
    const { proxies, heads, sessions, streams } = this.runtime;
    const withIdle = proxies.flatMap(({ servers }) => servers.filter(({ link }) => link.pool.size > 0));
    return {
      idleConnections: new Map(
        withIdle.map(({ fullName, link: { pool } }) => [fullName, { size: pool.size, proven: pool.proven }]),
      ),
      pools: [
        { name: 'head', size: heads.bufferSize, used: heads.used, spare: heads.spare },
        ...blockUsage().map((usage) => ({ name: `block_${usage.size / 1024}k`, ...usage })),
      ],
      sessions: sessions.list().length,
      streams: streams.list().length,
      idleness: this.#measureIdleness(),
    };
  }

  #measureIdleness(): number {
    const now = performance.eventLoopUtilization();
    const { idle, active, utilization } = performance.eventLoopUtilization(now, this.#measuredAt);
    if (idle + active >= SHORTEST_SPAN) {
      this.#measuredAt = now;
      this.#idleness = 1 - utilization;
    }
    return this.#idleness;
  }
}

export const usedBytes = (pools: readonly PoolUsage[]): number =>
  pools.reduce((sum, { size, used }) => sum + size * used, 0);

export const allocatedBytes = (pools: readonly PoolUsage[]): number =>
  pools.reduce((sum, { size, used, spare }) => sum + size * (used + spare), 0);
