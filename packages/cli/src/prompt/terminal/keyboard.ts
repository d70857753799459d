import { decodeKeys, type Key, singleKeys } from './keys.ts';

/** A lone Escape byte is the Escape key once nothing has followed it for this long. */
const ESCAPE_DELAY = 50;

/** The keys typed and not yet used. They wait here while a command runs, so typing ahead loses nothing. */
export class Keyboard {
  #keys: Key[] = [];
  #rest = '';
  #ended = false;
  #escapeTimer: NodeJS.Timeout | undefined;
  #waiting: (() => void) | undefined;
  #running: AbortController | undefined;

  get hasKeys(): boolean {
    return this.#keys.length > 0;
  }

  feed(input: string): void {
    clearTimeout(this.#escapeTimer);
    const { keys, rest } = decodeKeys(this.#rest + input);
    this.#rest = rest;
    for (const key of keys) this.#add(key);
    if (rest !== '\x1b') return;
    this.#escapeTimer = setTimeout(() => {
      this.#rest = '';
      this.#add({ name: 'escape' });
    }, ESCAPE_DELAY);
  }

  /** From now on, every read that finds no key gives `hangup`. */
  end(): void {
    this.#ended = true;
    this.#running?.abort();
    this.wake();
  }

  /** Makes a waiting read give `redraw`: something other than a key has changed what the screen should show. */
  wake(): void {
    this.#waiting?.();
    this.#waiting = undefined;
  }

  async read(): Promise<Key> {
    if (!this.hasKeys && !this.#ended) {
      await new Promise<void>((resolve) => {
        this.#waiting = resolve;
      });
    }
    return this.#keys.shift() ?? { name: this.#ended ? 'hangup' : 'redraw' };
  }

  /** Like `read`, but takes typed text one character at a time. */
  async readSingle(): Promise<Key> {
    const [key, ...later] = singleKeys(await this.read());
    this.#keys.unshift(...later);
    return key;
  }

  /** Runs work that Ctrl-C aborts. As in a shell, that also drops what was typed ahead. */
  async interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const running = new AbortController();
    this.#running = running;
    try {
      return await work(running.signal);
    } finally {
      this.#running = undefined;
    }
  }

  #add(key: Key): void {
    if (key.name === 'ctrl-c' && this.#running && !this.#running.signal.aborted) {
      this.#keys = [];
      this.#running.abort();
      return;
    }
    this.#keys.push(key);
    this.wake();
  }
}
