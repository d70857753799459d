/** The latest messages, up to a size in bytes. Each has a sequence number, so that readers can keep their place. */
export class Ring {
  #messages: string[] = [];
  /** How many at the front of `#messages` have been dropped. */
  #head = 0;
  #bytes = 0;
  #next = 0;
  readonly #waiting = new Set<() => void>();

  constructor(private readonly size: number) {}

  /** The number that the next message will get. */
  get end(): number {
    return this.#next;
  }

  get start(): number {
    return this.#next - (this.#messages.length - this.#head);
  }

  push(message: string): void {
    this.#messages.push(message);
    this.#next++;
    this.#bytes += message.length + 1;
    while (this.#bytes > this.size) this.#bytes -= this.#messages[this.#head++].length + 1;
    if (this.#head > this.#messages.length / 2) {
      this.#messages = this.#messages.slice(this.#head);
      this.#head = 0;
    }
    for (const wake of this.#waiting) wake();
  }

  /** Those from `sequence` on that it still has. */
  since(sequence: number): string[] {
    return this.#messages.slice(this.#head + Math.max(0, sequence - this.start));
  }

  /** Calls `listener` after each new message, until the result is called. */
  watch(listener: () => void): () => void {
    this.#waiting.add(listener);
    return () => this.#waiting.delete(listener);
  }
}
