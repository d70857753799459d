import { CommandRefusedError } from '../runtime/errors.ts';
import { RefusedError } from '../support/errors.ts';
import type { Entries } from './entries.ts';
import { quote } from './input/collector.ts';
import type { LiveList } from './live-list.ts';

/** Progress is told this often. The client cuts each block into commands that fit HAProxy's buffer. */
const ROWS_PER_BLOCK = 4096;

export interface FillOptions {
  signal?: AbortSignal;
  /** Where the user wrote an entry. */
  placeOf?: (entries: Entries, index: number) => string | undefined;
  onRows?: (count: number) => void;
}

/** Swaps a list's whole content in one step, by way of a new version that traffic does not see until its commit. */
export class Replacement {
  #version: number | undefined;
  #commitSent = false;

  /** `base` is the version that is being replaced, in the process `pid`. */
  constructor(
    private readonly list: LiveList,
    private readonly wanted: Entries,
    private readonly pid: number,
    private readonly base: number,
  ) {}

  /** The version in use once this has been committed. */
  get version(): number | undefined {
    return this.#version;
  }

  /** Prepares the version, fills it and reads it back. A reload meanwhile shows in `checkUncontested`. */
  async fill(options: FillOptions = {}): Promise<void> {
    const { list, wanted } = this;
    const inBulk = wanted.length > ROWS_PER_BLOCK && (await list.takesBulk());
    const version = await list.prepare();
    this.#version = version;
    let refusal: CommandRefusedError | undefined;
    try {
      for (let from = 0; from < wanted.length; from += ROWS_PER_BLOCK) {
        const to = Math.min(from + ROWS_PER_BLOCK, wanted.length);
        const rows = wanted.text.slice(wanted.start(from), wanted.start(to));
        await (inBulk ? list.addInBulk(rows, version, options.signal) : list.add(rows, version, options.signal));
        options.onRows?.(to - from);
      }
    } catch (error) {
      if (!(error instanceof CommandRefusedError)) throw error;
      refusal = error;
    }
    // A refusal does not say which entry it is about, but the first one that is missing does.
    const fault = await this.#firstFault(version, options.signal);
    if (fault === undefined && !refusal) return;
    await this.checkUncontested();
    if (fault === undefined || fault >= wanted.length) {
      throw refusal ?? new RefusedError('the new version holds entries that were not sent');
    }
    const place = options.placeOf?.(wanted, fault);
    const entry = quote(wanted.row(fault));
    const what = refusal ? `HAProxy refused ${entry}: ${refusal.message}` : `${entry} did not read back as it was sent`;
    throw new RefusedError(place ? `${place}: ${what}` : what, { hint: refusal?.hint, cause: refusal });
  }

  /** Locks do not reach other machines. There, the update that prepared last goes ahead and the other is told. */
  async checkUncontested(): Promise<void> {
    if (!(await this.#isSameProcess()))
      throw new RefusedError('HAProxy was reloaded meanwhile', { hint: 'Try again.' });
    const { current, latest } = await this.list.versions();
    if (current === this.base && latest === this.#version) return;
    throw new RefusedError(`another update of ${this.list.name} got in the way`, {
      hint: 'Try again when it has ended.',
    });
  }

  async commit(): Promise<void> {
    if (this.#version === undefined) throw new Error('a version must be filled before it is committed');
    this.#commitSent = true;
    await this.list.commit(this.#version);
    // The content was read back before the commit, so only the number is in doubt.
    if ((await this.list.versions()).current === this.#version) return;
    // A process that a reload has started since knows nothing of it. The caller catches up with that one.
    if (!(await this.#isSameProcess())) return;
    throw new RefusedError(`another update replaced ${this.list.name} right after this one`);
  }

  /** Frees a version that will never be used. HAProxy would otherwise keep it until the next commit. */
  async discard(): Promise<void> {
    if (this.#version === undefined || this.#commitSent || !(await this.#isSameProcess())) return;
    if ((await this.list.versions()).current !== this.#version) await this.list.clear(this.#version);
  }

  async #isSameProcess(): Promise<boolean> {
    return Number((await this.list.client.info()).Pid) === this.pid;
  }

  /** The index of the first row that differs. It compares as the reply flows, so no second copy is held. */
  async #firstFault(version: number, signal?: AbortSignal): Promise<number | undefined> {
    const { text } = this.wanted;
    let matched = 0;
    let differs = false;
    for await (const piece of this.list.rows(version, signal)) {
      if (differs) continue;
      differs = text.slice(matched, matched + piece.length) !== piece;
      if (!differs) matched += piece.length;
      else for (let at = 0; piece[at] === text[matched]; at++) matched++;
    }
    if (!differs && matched === text.length) return undefined;
    let index = 0;
    while (index < this.wanted.length && this.wanted.start(index + 1) <= matched) index++;
    return index;
  }
}
