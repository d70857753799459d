import { errorCode, InputError, reasonOf } from './errors.ts';

/** Where the system's own words say too little. */
const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ELOOP: 'too many symbolic links',
  ENOSPC: 'no space left on the device',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EROFS: 'the file system is read-only',
  EBUSY: 'it is a mount point, which cannot be replaced; mount its folder instead',
};

/** A file that could not be read or written, as "cannot read hosts.map: permission denied". */
export class FileError extends InputError {
  /** `cause` is a reason in words, or the system's error. */
  constructor(action: string, path: string, cause: unknown) {
    const reason = CAUSES[errorCode(cause) ?? ''] ?? reasonOf(cause);
    super(`cannot ${action} ${path}: ${reason}`, { cause });
  }
}

/** For `.catch()`: a file that does not exist gives `undefined`, and every other failure stays one. */
export function ifMissing(error: unknown): undefined {
  if (errorCode(error instanceof FileError ? error.cause : error) !== 'ENOENT') throw error;
}
