import type { RuntimeClient } from '../runtime/client.ts';
import type { Lookup } from '../runtime/replies/patterns.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import { Diff } from './diff.ts';
import { type Entries, type Entry, type ListKind, toBytes } from './entries.ts';
import { type EntrySource, type Input, inputFrom } from './input/collector.ts';
import { KeyIndex } from './key-index.ts';
import { LiveList } from './live-list.ts';
import { locateFile } from './locate.ts';
import { merge } from './merge.ts';
import { type Difference, differenceOf, type UpdateResult } from './outcome.ts';
import { entriesOnDisk } from './stored-file.ts';
import { type Request, type Target, Update, type UpdateOptions } from './update.ts';

export interface ListOptions {
  /** The file that HAProxy loads the list from, where that cannot be found out: over TCP, or in a container. */
  file?: string;
  /** Leaves the file alone, so that changes last until the next reload. */
  runtimeOnly?: boolean;
}

export interface SyncOptions extends UpdateOptions {
  /** Adds and changes entries, and keeps those that the input does not name. */
  merge?: boolean;
  /** Allows removing more than half of the entries. */
  yes?: boolean;
}

export interface DeleteOptions extends UpdateOptions {
  /** A key that is nowhere to be found is no error. */
  ifPresent?: boolean;
}

function refuseMassRemoval(diffs: Diff[]): void {
  const diff = diffs.find(({ counts, before }) => counts.removed > before.length / 2);
  if (!diff) return;
  throw new RefusedError(`this would remove ${diff.counts.removed} of ${diff.before.length} entries`, {
    hint: 'Look at it with --dry-run, and pass --yes if it is meant.',
  });
}

/** A map or an ACL on one node or a fleet, together with its file. Writes go to every node, and reads to the first. */
export class ManagedList {
  readonly fleet: RuntimeClient[];

  /** `name` is a path, a unique file name or `#id`. */
  constructor(
    readonly kind: ListKind,
    target: RuntimeClient | RuntimeClient[],
    readonly name: string,
    private readonly options: ListOptions = {},
  ) {
    this.fleet = [target].flat();
    if (this.fleet.length === 0) throw new UsageError('there is no socket to talk to');
    if (options.file !== undefined && options.runtimeOnly)
      throw new UsageError('--file and --runtime-only exclude each other');
  }

  /** The entries with exactly this key: none, one, or more where it is doubled. */
  async get(key: string): Promise<Entry[]> {
    const bytes = toBytes(key);
    const found = (await (await this.#open(this.fleet[0])).read()).filter((other) => other === bytes);
    return Array.from({ length: found.length }, (_, index) => found.entry(index));
  }

  /** What a lookup of this sample would hit, once for each way in which the config matches against the list. */
  async match(sample: string): Promise<Lookup[]> {
    return (await LiveList.find(this.fleet[0], this.kind, this.name, locateFile)).match(sample);
  }

  /** The real path of the list's file. Undefined if it has none, or if that is to be left alone. */
  async file(): Promise<string | undefined> {
    return this.#fileOf(await this.#open(this.fleet[0]));
  }

  /** What a sync of this input would change in memory. With no input, what a reload would. */
  async diff(source?: Input | EntrySource): Promise<Difference> {
    const list = await this.#open(this.fleet[0]);
    const other = source ? this.#input(source).entries : await this.#entriesOnDisk(list);
    return differenceOf(new Diff(await list.read(), other));
  }

  /** Leaves the key with one entry, which has this value. An ACL's pattern takes no value. */
  async set(key: string, value = '', options: UpdateOptions = {}): Promise<UpdateResult> {
    const { entries } = inputFrom(this.kind, [[key, value]]);
    return this.#update({ edit: { apply: (current) => merge(current, entries), atomic: false } }, options);
  }

  /** Deletes every entry that has one of these keys. */
  async delete(keys: string | string[], options: DeleteOptions = {}): Promise<UpdateResult> {
    const doomed = new Set([keys].flat().map(toBytes));
    const apply = (current: Entries): Entries => current.filter((key) => !doomed.has(key));
    const approve = (diffs: Diff[]): void => {
      const found = new Set(diffs.flatMap((diff) => [...diff.changes()].map(({ key }) => key)));
      const missing = [keys].flat().find((key) => !found.has(key));
      if (missing === undefined || options.ifPresent) return;
      throw new RefusedError(`'${missing}' was not found in ${this.name}`, {
        hint: 'With --if-present, that is no error.',
      });
    };
    return this.#update({ edit: { apply, atomic: false }, approve }, options);
  }

  /** Makes the list equal to the input, in its order. Traffic sees the old entries or the new, never a mix. */
  async sync(source: Input | EntrySource, options: SyncOptions = {}): Promise<UpdateResult> {
    const { entries, placeOf, origin } = this.#input(source);
    const edit = {
      apply: (current: Entries): Entries => (options.merge ? merge(current, entries) : entries),
      atomic: true,
      placeOf: (sent: Entries, index: number): string | undefined => {
        const written = sent === entries ? index : KeyIndex.of(entries).find(sent, index);
        return written < 0 ? undefined : placeOf(written);
      },
    };
    const isGuarded = !options.yes && !options.dryRun && !options.merge;
    return this.#update({ edit, origin, approve: isGuarded ? refuseMassRemoval : undefined }, options);
  }

  async #update(request: Request, options: UpdateOptions): Promise<UpdateResult> {
    if (!options.dryRun && this.fleet.some((client) => client.options.readOnly)) {
      throw new RefusedError(`${this.name} was not changed: read-only mode refuses writes`);
    }
    const findTarget = async (client: RuntimeClient): Promise<Target> => {
      const pid = Number((await client.info({ signal: options.signal })).Pid);
      const list = await this.#open(client);
      return { list, pid, path: await this.#fileOf(list) };
    };
    const update = new Update(this.fleet, request, options);
    const result = await update.run(findTarget);
    if (await update.wasOvertaken()) await this.#update({ edit: request.edit }, {});
    return result;
  }

  async #open(client: RuntimeClient): Promise<LiveList> {
    const list = await LiveList.find(client, this.kind, this.name, locateFile);
    await list.checkKind();
    return list;
  }

  async #fileOf(list: LiveList): Promise<string | undefined> {
    return this.options.runtimeOnly ? undefined : locateFile(list, this.options.file);
  }

  async #entriesOnDisk(list: LiveList): Promise<Entries> {
    const path = await this.#fileOf(list);
    if (path === undefined) throw new UsageError(`${list.name} has no file to compare with`);
    return entriesOnDisk(this.kind, path);
  }

  #input(source: Input | EntrySource): Input {
    if (typeof source === 'string') throw new UsageError('expected entries, not a string; readInput() reads a file');
    const input = 'placeOf' in source ? source : inputFrom(this.kind, source);
    if (input.entries.kind !== this.kind)
      throw new UsageError(`the input was read for '${input.entries.kind}', not '${this.kind}'`);
    return input;
  }
}
