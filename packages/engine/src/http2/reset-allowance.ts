import { clock } from '../io/clock.ts';

/** These are nghttp2's own figures, which would end the connection anyway if ours were higher. */
const BURST = 1000;
const PER_SECOND = 33;

/** How many more streams one client may reset. Without a limit, resets would evade the limit on streams. */
export class ResetAllowance {
  #left = BURST;
  #countedAt = clock.now;

  /** Counts a reset, and says whether it was within the allowance. */
  take(): boolean {
    this.#left = Math.min(BURST, this.#left + ((clock.now - this.#countedAt) * PER_SECOND) / 1000) - 1;
    this.#countedAt = clock.now;
    return this.#left >= 1;
  }
}
