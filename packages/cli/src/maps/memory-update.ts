import { CommandRefusedError } from '../runtime/errors.ts';
import { Diff } from './diff.ts';
import type { Entries } from './entries.ts';
import type { LiveList } from './live-list.ts';
import { type FillOptions, Replacement } from './replacement.ts';

/** A delete walks the whole list while traffic waits, so beyond this many changes a replacement is kinder. */
const MOST_SINGLE_COMMANDS = 50;

/** The change that a command wants, wherever it is applied: to each node's memory, and to each file. */
export interface Edit {
  apply(current: Entries): Entries;
  /** Traffic must see all of the change or none of it. */
  atomic: boolean;
  placeOf?: FillOptions['placeOf'];
}

function changedKeys(diff: Diff): Set<string> {
  const { before, after } = diff;
  const keys = new Set<string>();
  for (const [row, target] of diff.targets.entries()) if (target < 0) keys.add(before.key(row));
  for (const [row, source] of diff.sources.entries()) if (source < 0 || diff.isChanged(row)) keys.add(after.key(row));
  return keys;
}

/**
 * Brings one node's list to what an edit wants. A few keys are changed where they are, which spares the entries that
 * traffic adds meanwhile with `set-map`. All else is a replacement.
 */
export class MemoryUpdate {
  /** Set once a command that traffic would notice has been sent. */
  touched = false;
  #replacement: Replacement | undefined;
  /** The keys of a small change. */
  readonly #keys: Set<string> | undefined;
  readonly #needsReplacement: boolean;

  private constructor(
    readonly list: LiveList,
    readonly diff: Diff,
    private readonly edit: Edit,
    readonly pid: number,
    private readonly base: number,
  ) {
    if (!edit.atomic && diff.size <= MOST_SINGLE_COMMANDS) this.#keys = changedKeys(diff);
    this.#needsReplacement = diff.size > 0 && !this.#fitsInPlace();
  }

  /** `known` holds the diffs of other nodes. A fleet's nodes mostly hold the same entries, and then share one. */
  static async plan(
    list: LiveList,
    pid: number,
    edit: Edit,
    known: Diff[],
    signal?: AbortSignal,
  ): Promise<MemoryUpdate> {
    const { current } = await list.versions();
    const before = await list.read(signal);
    const diff = known.find((other) => other.before.equals(before)) ?? new Diff(before, edit.apply(before));
    known.push(diff);
    return new MemoryUpdate(list, diff, edit, pid, current);
  }

  /** How many rows `prepare` will send. */
  get rowsToSend(): number {
    return this.#needsReplacement ? this.diff.after.length : 0;
  }

  /** Does all that traffic does not notice. */
  async prepare(options: FillOptions): Promise<void> {
    if (this.#needsReplacement) await this.#fill(options);
  }

  /** The last look before the first node commits. */
  async checkReady(): Promise<void> {
    await this.#replacement?.checkUncontested();
  }

  async commit(): Promise<void> {
    if (this.diff.size === 0) return;
    this.touched = true;
    if (!this.#replacement) {
      await this.#changeInPlace();
      if (await this.#holds(this.diff.after)) return;
      // `set map` says nothing of a value that it cannot parse. A replacement either gets it right or gives the reason.
      await this.#fill({});
      await this.checkReady();
    }
    await this.#replacement?.commit();
  }

  /** Puts the old entries back, and tells whether there was anything to put back. */
  async undo(): Promise<boolean> {
    const { current } = await this.list.versions();
    // Someone else's version is not ours to take back.
    if (current !== this.base && current !== this.#replacement?.version) return false;
    if (await this.#holds(this.diff.before)) return false;
    const restoration = new Replacement(this.list, this.diff.before, this.pid, current);
    await restoration.fill();
    await restoration.checkUncontested();
    await restoration.commit();
    return true;
  }

  async discard(): Promise<void> {
    await this.#replacement?.discard();
  }

  #fill(options: FillOptions): Promise<void> {
    this.#replacement = new Replacement(this.list, this.diff.after, this.pid, this.base);
    return this.#replacement.fill({ ...options, placeOf: this.edit.placeOf });
  }

  /** Commands name entries by key, so they cannot keep one of two. Nor can `set map` write an empty value. */
  #fitsInPlace(): boolean {
    if (!this.#keys) return false;
    const [before, after] = [this.#concerned(this.diff.before), this.#concerned(this.diff.after)];
    const changes = [...new Diff(before, after).changes()];
    if (changes.length !== this.#keys.size) return false;
    const kept = new Set(Array.from({ length: after.length }, (_, row) => after.entry(row).key));
    return changes.every(
      ({ change, key, value }) =>
        !key.startsWith('#') && (change === 'removed' ? !kept.has(key) : change === 'added' || value !== ''),
    );
  }

  #changeInPlace(): Promise<void> {
    const { list, diff } = this;
    const { before, after } = diff;
    return list.client.pinned(async () => {
      for (const [row, source] of diff.sources.entries()) {
        if (source < 0) await list.add(`${after.row(row)}\n`);
        else if (diff.isChanged(row)) await list.set(after.key(row), after.value(row));
      }
      for (const [row, target] of diff.targets.entries()) {
        if (target >= 0) continue;
        // Traffic may have deleted it first. Reading back decides.
        await list.delete(before.key(row)).catch((error) => {
          if (!(error instanceof CommandRefusedError)) throw error;
        });
      }
    });
  }

  async #holds(entries: Entries): Promise<boolean> {
    return this.#concerned(await this.list.read()).equals(this.#concerned(entries));
  }

  #concerned(entries: Entries): Entries {
    const keys = this.#keys;
    return keys ? entries.filter((key) => keys.has(key)) : entries;
  }
}
