import { stat } from 'node:fs/promises';
import { removeDrafts, type StagedFile, stageFile } from '../support/atomic-write.ts';
import { RefusedError } from '../support/errors.ts';
import { decodeText, readBytes } from '../support/text-file.ts';
import { Diff } from './diff.ts';
import { type Entries, type ListKind, toBytes } from './entries.ts';
import { Layout } from './layout.ts';

export const MAX_FILE_BYTES = 256 * 1024 * 1024;
const BLOCK_BYTES = 256 * 1024;

/** Changes whenever the file does. Undefined where there is no file to be seen. */
export async function stampOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats && `${stats.dev}:${stats.ino}:${stats.size}:${stats.mtimeNs}:${stats.ctimeNs}`;
}

/** A text file as a string of bytes, without what HAProxy would misread: a byte-order mark, UTF-16, bare CRs. */
export function plainBytes(bytes: Buffer, name: string): string {
  const { text, encoding } = decodeText(bytes, name);
  const plain = encoding === 'latin1' ? text : toBytes(text);
  return plain.includes('\n') ? plain : plain.replaceAll('\r', '\n');
}

/** What a reload would find in a file. */
export async function entriesOnDisk(kind: ListKind, path: string): Promise<Entries> {
  return new Layout(kind, (await readBytes(path, { maxBytes: MAX_FILE_BYTES })).toString('latin1')).entries;
}

function* inBlocks(pieces: Iterable<string>): Generator<Buffer> {
  let block = '';
  for (const piece of pieces) {
    block += piece;
    if (block.length < BLOCK_BYTES) continue;
    yield Buffer.from(block, 'latin1');
    block = '';
  }
  yield Buffer.from(block, 'latin1');
}

/** A planned change to the file that HAProxy loads a list from. */
export class FileUpdate {
  #staged: StagedFile | undefined;

  private constructor(
    readonly path: string,
    readonly stamp: string | undefined,
    readonly diff: Diff,
    /** Also true for a file that is missing, or saved in a way that HAProxy misreads. */
    readonly isNeeded: boolean,
    private readonly layout: Layout,
  ) {}

  /** A file that does not exist yet starts out from `running`, so that it gets the whole list. */
  static async plan(path: string, running: Diff, edit: (current: Entries) => Entries): Promise<FileUpdate> {
    const stamp = await stampOf(path);
    const bytes = stamp === undefined ? Buffer.alloc(0) : await readBytes(path, { maxBytes: MAX_FILE_BYTES });
    const text = plainBytes(bytes, path);
    const layout = new Layout(running.before.kind, text);
    const { entries } = layout;
    const diff = entries.equals(running.before) ? running : new Diff(entries, stamp ? edit(entries) : running.after);
    const isMisread = text.length !== bytes.length || text.includes('\n') !== bytes.includes('\n');
    return new FileUpdate(path, stamp, diff, diff.size > 0 || stamp === undefined || isMisread, layout);
  }

  /** The caller holds the file's lock. */
  async stage(): Promise<void> {
    // A folder that cannot be listed is reported by the write itself.
    await removeDrafts(this.path).catch(() => {});
    this.#staged = await stageFile(this.path, inBlocks(this.layout.rewrite(this.diff)));
  }

  /** Editors take no lock, and what they saved meanwhile must not be overwritten. */
  async checkUntouched(stamp = this.stamp): Promise<void> {
    if ((await stampOf(this.path)) !== stamp)
      throw new RefusedError(`${this.path} was changed by someone else meanwhile`);
  }

  async commit(): Promise<void> {
    await this.checkUntouched();
    await this.#staged?.commit();
  }

  async discard(): Promise<void> {
    await this.#staged?.discard();
  }
}
