import { performance } from 'node:perf_hooks';

/** A deadline that never comes. */
export const NEVER = Number.POSITIVE_INFINITY;

const WALL_CLOCK_CHECK_INTERVAL = 1000;

/**
 * The time as of the last wake-up, so that the many readers in one event share one look at the system's clock.
 * Drivers and timers call `tick`; so must any other callback that enters the core.
 */
class Clock {
  /** Whole milliseconds since the process started. It never steps back, and is the same in every thread. */
  now = 0;
  #epoch = 0;
  #epochCheckedAt = -WALL_CLOCK_CHECK_INTERVAL;

  tick(): number {
    this.now = Math.floor(performance.now());
    return this.now;
  }

  /** The date of `time`, in milliseconds since 1970. It follows changes of the system's clock within a second. */
  date(time = this.now): number {
    if (this.now - this.#epochCheckedAt >= WALL_CLOCK_CHECK_INTERVAL) {
      this.#epochCheckedAt = this.now;
      const epoch = Date.now() - Math.floor(performance.now());
      // Rounding alone would make two dates of one instant differ.
      if (Math.abs(epoch - this.#epoch) > 1) this.#epoch = epoch;
    }
    return this.#epoch + time;
  }
}

export const clock = new Clock();
clock.tick();
