const WORKER_PROMPT = '> ';
const MASTER_PROMPT = String.raw`master(?:\[\w+\])?(?:\(\w+\))?> `;

/** What is known of the other side's way of ending a reply. */
export class Dialect {
  readonly prompt: RegExp;
  /** The end of one reply, followed by the whole reply to `show version`. */
  readonly confirmation: RegExp | undefined;

  /** With no arguments, the dialect of a connection that has not answered yet. */
  constructor(
    readonly kind?: 'worker' | 'master',
    version?: string,
  ) {
    const prompt = { worker: WORKER_PROMPT, master: MASTER_PROMPT, unknown: `(?:${WORKER_PROMPT}|${MASTER_PROMPT})` }[
      kind ?? 'unknown'
    ];
    const literal = version?.replace(/\W/g, '\\$&');
    this.prompt = new RegExp(`^${prompt}$`);
    this.confirmation = literal ? new RegExp(`(?<=^|\n)${prompt}(?:\\[\\w+\\]: )?${literal}\n+${prompt}$`) : undefined;
  }
}

/** Longer than any confirmation. */
const TAIL_LENGTH = 400;

/**
 * Finds the end of one reply in interactive mode, and hands out its whole lines on the way.
 *
 * A reply ends with a prompt at the start of a line. Data can hold the same bytes, and a read can stop right after
 * them. So the prompt after a reply with any text only makes the state `doubtful`: the caller then sends
 * `show version`, whose answer can only follow the true end.
 */
export class ReplyFramer {
  state: 'reading' | 'doubtful' | 'done' = 'reading';
  /** What has arrived and has not been handed out. In the end, the prompt. */
  held = '';
  #hasText = false;

  constructor(
    private readonly dialect: Dialect,
    /** Up to 3.0, and on a master, HAProxy prompts `+ ` for each line of a payload. */
    private readonly hasPayload = false,
  ) {}

  /** Takes bytes as Latin-1, and gives the lines that they complete. */
  push(bytes: string): string {
    this.held += bytes;
    if (this.state === 'doubtful') return this.#confirm();
    if (this.hasPayload && !this.#hasText) this.held = this.held.replace(/^(?:\+ )+/, '');
    const lastLine = this.held.slice(this.held.lastIndexOf('\n') + 1);
    // A worker starts its prompt with a line feed, so `> ` as the very first bytes is data.
    const canEnd = this.#hasText || this.held !== WORKER_PROMPT;
    const lines = this.#take(this.held.length - lastLine.length);
    if (canEnd && this.dialect.prompt.test(lastLine)) {
      this.state = this.#hasText && this.dialect.confirmation ? 'doubtful' : 'done';
    }
    return lines;
  }

  #confirm(): string {
    const start = Math.max(0, this.held.length - TAIL_LENGTH);
    const match = this.dialect.confirmation?.exec(this.held.slice(start));
    if (!match) return '';
    this.state = 'done';
    return this.#take(start + match.index);
  }

  /** The text before `end`, less a last blank line: that one belongs to the prompt, if a prompt comes next. */
  #take(end: number): string {
    const endsBlank = end === 1 || (end > 1 && this.held[end - 2] === '\n');
    const lines = this.held.slice(0, endsBlank ? end - 1 : end);
    this.held = this.held.slice(lines.length);
    this.#hasText ||= lines !== '';
    return lines;
  }
}

/** Finds the end of a worker's replies to lines that were sent together. No reply may hold a prompt of its own. */
export class PipelineFramer {
  state: ReplyFramer['state'] = 'reading';
  held = '';

  constructor(private readonly count: number) {}

  get replies(): string[] {
    return this.held.split(`\n${WORKER_PROMPT}`).slice(0, -1);
  }

  push(bytes: string): string {
    this.held += bytes;
    if (this.replies.length >= this.count) this.state = 'done';
    return '';
  }
}

/** Finds the end of the one reply on a connection that is not in interactive mode: an empty line. */
export class PlainFramer {
  state: ReplyFramer['state'] = 'reading';
  held = '';

  push(bytes: string): string {
    this.held += bytes;
    if (this.held === '\n' || this.held.endsWith('\n\n')) this.state = 'done';
    return '';
  }
}

export type Framer = Pick<ReplyFramer, 'state' | 'held' | 'push'>;
