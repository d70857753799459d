import { getSystemErrorMap } from 'node:util';

export interface ErrorDetails {
  /** How to put it right. Shown on a line of its own. */
  hint?: string;
  cause?: unknown;
}

/** A failure that the user can act on. It is shown without a stack trace, and sets the exit status. */
export class HaproxyctlError extends Error {
  readonly exitCode: 1 | 2;
  readonly hint: string | undefined;

  constructor(exitCode: 1 | 2, message: string, { hint, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.name = new.target.name;
    this.exitCode = exitCode;
    this.hint = hint;
  }
}

/** The answer is no: HAProxy or a safety check refused. */
export class RefusedError extends HaproxyctlError {
  constructor(message: string, details?: ErrorDetails) {
    super(1, message, details);
  }
}

/** The request makes no sense as it was put. */
export class UsageError extends HaproxyctlError {
  constructor(message: string, details?: ErrorDetails) {
    super(2, message, details);
  }
}

/** A file could not be read, understood or written. */
export class InputError extends HaproxyctlError {
  constructor(message: string, details?: ErrorDetails) {
    super(2, message, details);
  }
}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The cause in plain words: `no such file or directory` for a system error, else the message. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}

/** The same failure, told as happening at a place such as `script.txt:3`. */
export function at(place: string, error: unknown): unknown {
  if (error instanceof HaproxyctlError) error.message = `${place}: ${error.message}`;
  return error;
}
