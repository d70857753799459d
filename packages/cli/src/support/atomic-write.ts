import { randomBytes } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import {
  access,
  type FileHandle,
  open,
  readdir,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { HaproxyctlError } from './errors.ts';
import { FileError, ifMissing } from './file-error.ts';

/** Strings are written as UTF-8. An iterable is written piece by piece. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string>;

export interface WriteOptions {
  /** The mode of a file that does not exist yet, before the umask. An existing file keeps its own. */
  mode?: number;
}

/** New content that is safely on disk beside its file, and one rename away from replacing it. */
export interface StagedFile {
  commit(): Promise<void>;
  /** Does nothing after `commit`, so it can stand in a `finally`. */
  discard(): Promise<void>;
}

/** Replaces a file so that a reader, a kill or a power cut finds the old content or the new, never a part. */
export async function writeFileAtomically(path: string, content: Content, options: WriteOptions = {}): Promise<void> {
  await (await stageFile(path, content, options)).commit();
}

/**
 * Does all of an atomic write but the rename, for callers that change something else along with the file. The owner and
 * mode are kept, and a symbolic link stays a link: its target is what gets replaced.
 */
export async function stageFile(path: string, content: Content, { mode }: WriteOptions = {}): Promise<StagedFile> {
  let draft: string | undefined;
  const discard = async (): Promise<void> => {
    if (draft !== undefined) await rm(draft, { force: true });
  };
  const fail = async (error: unknown): Promise<never> => {
    await discard();
    // Content that streams in can fail for reasons of its own.
    throw error instanceof HaproxyctlError ? error : new FileError('write', path, error);
  };
  try {
    const target = await followLinks(path);
    const previous = await stat(target).catch(ifMissing);
    if (previous && !previous.isFile()) throw new Error('it is not a regular file');
    // A rename needs no right on the file itself, and would get round a read-only mode.
    if (previous) await access(target, constants.W_OK);

    const name = `${draftPrefix(target)}${randomBytes(6).toString('hex')}`;
    const draftPath = join(dirname(target), name);
    const handle = await open(draftPath, 'wx', previous ? 0o600 : mode);
    draft = draftPath;
    try {
      await writeFile(handle, content);
      if (previous) await copyOwnerAndMode(handle, previous);
      await handle.sync();
    } finally {
      await handle.close();
    }
    const commit = async (): Promise<void> => {
      await rename(draftPath, target).catch(fail);
      await syncFolder(dirname(target));
    };
    return { commit, discard };
  } catch (error) {
    return fail(error);
  }
}

/** Removes the drafts that killed writers left beside a file. The caller must know that nobody is writing it now. */
export async function removeDrafts(path: string): Promise<void> {
  const target = await followLinks(path);
  const drafts = (await readdir(dirname(target))).filter((name) => name.startsWith(draftPrefix(target)));
  await Promise.all(drafts.map((name) => rm(join(dirname(target), name), { force: true })));
}

/** Where a write to `path` ends up. Unlike `realpath`, it also follows a link to a file that does not exist yet. */
export async function followLinks(path: string): Promise<string> {
  const existing = await realpath(path).catch(ifMissing);
  if (existing !== undefined) return existing;
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(ifMissing);
  return link === undefined ? join(folder, basename(path)) : followLinks(resolve(folder, link));
}

// Hidden, and without the file's extension: HAProxy loads every `*.cfg` of a folder.
function draftPrefix(target: string): string {
  return `.${basename(target).slice(0, 100)}.haproxyctl-`;
}

async function copyOwnerAndMode(handle: FileHandle, previous: Stats): Promise<void> {
  const { uid, gid } = await handle.stat();
  if (uid !== previous.uid || gid !== previous.gid) {
    await handle.chown(previous.uid, previous.gid).catch(() => {
      throw new Error(`its owner (${previous.uid}:${previous.gid}) cannot be kept; run as that user or as root`);
    });
  }
  // After the owner, because changing that clears the set-id bits.
  await handle.chmod(previous.mode & 0o7777);
}

// The rename has happened by now, so a file system that cannot sync folders is no reason to report a failure.
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}
