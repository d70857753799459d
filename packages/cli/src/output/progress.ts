const INTERVAL = 200;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A line on a terminal's standard error that says how far a long job is. A quick run shows none. */
export class ProgressBar {
  #due = performance.now() + INTERVAL;
  #shown = false;

  constructor(
    private readonly label: string,
    private readonly format: (amount: number) => string = String,
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr,
  ) {}

  /** Without a total there is no bar, only the amount. */
  show(done: number, total?: number): void {
    if (!this.stream.isTTY || performance.now() < this.#due) return;
    this.#due = performance.now() + INTERVAL;
    this.#shown = true;
    let line = `${this.label} ${this.format(done)}`;
    if (total) {
      const share = Math.min(1, done / total);
      const bar = '█'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      line = `${bar} ${line} of ${this.format(total)} (${Math.floor(share * 100)}%)`;
    }
    this.stream.write(CLEAR_LINE + line);
  }

  clear(): void {
    if (this.#shown) this.stream.write(CLEAR_LINE);
  }
}
