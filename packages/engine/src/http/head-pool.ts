import { Head } from './head.ts';

const MOST_SPARE = 512;

export class HeadPool {
  bufferSize = 16384;
  /** Kept free in a head that arrives, for rules to write in. */
  maxRewrite = 1024;
  /** As in HAProxy, the start line counts as one. */
  maxFields = 101;
  used = 0;
  readonly #spare: Head[] = [];

  get spare(): number {
    return this.#spare.length;
  }

  /** The most that a head may take up as it arrives, and the most payload that rules can wait for. */
  get inputLimit(): number {
    return this.bufferSize - this.maxRewrite;
  }

  take(): Head {
    this.used++;
    return this.#spare.pop() ?? new Head(this);
  }

  release(head: Head): void {
    this.used--;
    head.clear();
    if (this.#spare.length < MOST_SPARE) this.#spare.push(head);
  }
}
