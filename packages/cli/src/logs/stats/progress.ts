import { formatBytes } from '../../output/units.ts';

const INTERVAL = 200;
const CLEAR_LINE = '\r\x1b[K';

/** A line on a terminal's standard error that says how far the reading is. A quick run shows none. */
export class Progress {
  readonly #total: number | undefined;
  readonly #stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>;
  #due = performance.now() + INTERVAL;
  #shown = false;

  constructor(total: number | undefined, stream = process.stderr) {
    this.#total = total;
    this.#stream = stream;
  }

  update(done: number): void {
    if (!this.#stream.isTTY || performance.now() < this.#due) return;
    this.#due = performance.now() + INTERVAL;
    this.#shown = true;
    const share = this.#total
      ? ` of ${formatBytes(this.#total)} (${Math.min(100, Math.floor((100 * done) / this.#total))}%)`
      : '';
    this.#stream.write(`${CLEAR_LINE}Read ${formatBytes(done)}${share}`);
  }

  clear(): void {
    if (this.#shown) this.#stream.write(CLEAR_LINE);
  }
}
