import type { RuntimeClient } from '../runtime/client.ts';
import { RefusedError } from '../support/errors.ts';
import type { Diff } from './diff.ts';
import type { Input } from './input/collector.ts';
import type { LiveList } from './live-list.ts';
import { type LockOptions, withLocks } from './lock.ts';
import { type Edit, MemoryUpdate } from './memory-update.ts';
import { differenceOf, type NodeOutcome, UpdateError, type UpdateResult } from './outcome.ts';
import { FileUpdate } from './stored-file.ts';

export interface UpdateOptions extends LockOptions {
  /** Works out the result, and changes nothing. */
  dryRun?: boolean;
  /** Counts the entries sent, over all nodes. */
  onProgress?: (sent: number, total: number) => void;
}

/** A list on one node, and the file to keep in step with it. */
export interface Target {
  list: LiveList;
  pid: number;
  path?: string;
}

export interface Request {
  edit: Edit;
  /** Sees every planned diff before anything is written, and throws to refuse. */
  approve?: (diffs: Diff[]) => void;
  origin?: Input['origin'];
}

/**
 * One change to a list on every node and in every file: all or nothing, as far as the nodes can be reached.
 *
 * Memory goes first, because only HAProxy can tell whether an entry is valid, and a file with an invalid one would
 * stop the next reload. By then each new file is on disk under another name, so only a rename is left to fail.
 */
export class Update {
  #memories: MemoryUpdate[] = [];
  readonly #files: FileUpdate[] = [];
  readonly #written: string[] = [];
  readonly #outcomes: NodeOutcome[];

  constructor(
    private readonly fleet: RuntimeClient[],
    private readonly request: Request,
    private readonly options: UpdateOptions,
  ) {
    this.#outcomes = fleet.map(({ address }) => ({ node: address, state: 'unchanged' }));
  }

  async run(findTarget: (client: RuntimeClient) => Promise<Target>): Promise<UpdateResult> {
    try {
      const targets = await this.#onEveryNode(this.fleet, findTarget);
      const subjects = targets.flatMap(({ list, pid, path }) => [`${list.name} in process ${pid}`, path ?? []].flat());
      return await withLocks(this.options.dryRun ? [] : subjects, this.options, async () => {
        await this.#plan(targets);
        if (!this.options.dryRun) await this.#carryOut();
        return this.#result(targets[0].list.name);
      });
    } catch (error) {
      const { signal } = this.options;
      const cause = signal?.aborted && error === signal.reason ? new RefusedError('interrupted') : error;
      throw new UpdateError(cause, this.#outcomes, this.#written);
    }
  }

  /** Whether some node was reloaded while this ran, and so may have loaded the old file. */
  async wasOvertaken(): Promise<boolean> {
    if (this.#written.length === 0) return false;
    const reloaded = this.#memories.map(async ({ list: { client }, pid }) => {
      // The old worker would go on answering the connection that it has.
      client.close();
      return (await client.info().catch(() => ({ Pid: pid }))).Pid !== pid;
    });
    return (await Promise.all(reloaded)).includes(true);
  }

  async #plan(targets: Target[]): Promise<void> {
    const { edit, approve } = this.request;
    const known: Diff[] = [];
    this.#memories = await this.#onEveryNode(targets, ({ list, pid }) =>
      MemoryUpdate.plan(list, pid, edit, known, this.options.signal),
    );
    for (const [index, { path }] of targets.entries()) {
      if (path === undefined || this.#files.some((file) => file.path === path)) continue;
      this.#files.push(await FileUpdate.plan(path, this.#memories[index].diff, edit.apply));
    }
    approve?.([...this.#memories, ...this.#files].map(({ diff }) => diff));
  }

  async #carryOut(): Promise<void> {
    const { signal, onProgress } = this.options;
    const { origin } = this.request;
    const files = this.#files.filter(({ isNeeded }) => isNeeded);
    const total = this.#memories.reduce((sum, { rowsToSend }) => sum + rowsToSend, 0);
    let sent = 0;
    const onRows = (count: number): void => {
      sent += count;
      onProgress?.(sent, total);
    };
    try {
      for (const file of files) await file.stage();
      await this.#onEveryNode(this.#memories, (memory) => memory.prepare({ signal, onRows }));
      // Where the input is the list's own file, a save since it was read must not be undone.
      for (const file of files) await file.checkUntouched(file.path === origin?.path ? origin.stamp : file.stamp);
      await this.#onEveryNode(this.#memories, (memory) => memory.checkReady());
      // From here on, stopping would do more harm than finishing.
      signal?.throwIfAborted();
      await this.#commit(files);
    } catch (error) {
      await Promise.allSettled([...files, ...this.#memories].map((part) => part.discard()));
      throw error;
    }
  }

  async #commit(files: FileUpdate[]): Promise<void> {
    try {
      await this.#onEveryNode(this.#memories, (memory) => memory.commit());
      for (const file of files) {
        await file.commit();
        this.#written.push(file.path);
      }
    } catch (error) {
      await Promise.all(this.#memories.map((memory, index) => this.#undo(memory, this.#outcomes[index])));
      throw error;
    }
  }

  async #undo(memory: MemoryUpdate, outcome: NodeOutcome): Promise<void> {
    if (!memory.touched) return;
    try {
      if (await memory.undo()) outcome.state = 'restored';
    } catch (error) {
      outcome.state = outcome.error ? 'unknown' : 'updated';
      outcome.error ??= error;
    }
  }

  /** Runs a step on all nodes at once, and waits for all of them even if one fails. */
  async #onEveryNode<T, R>(nodes: T[], step: (node: T) => Promise<R>): Promise<R[]> {
    const results = await Promise.allSettled(nodes.map(step));
    for (const [index, result] of results.entries()) {
      if (result.status === 'rejected') this.#outcomes[index].error = result.reason;
    }
    return results.map((result) => {
      if (result.status === 'rejected') throw result.reason;
      return result.value;
    });
  }

  #result(name: string): UpdateResult {
    const nodes = this.#memories.map(({ list, diff }) => ({ node: list.client.address, ...differenceOf(diff) }));
    const files = this.#files.map(({ path, isNeeded, diff }) => ({ path, modified: isNeeded, ...differenceOf(diff) }));
    const modified = this.#memories.some(({ diff }) => diff.size > 0) || files.some((file) => file.modified);
    return { name, dryRun: this.options.dryRun ?? false, modified, nodes, files };
  }
}
