import { type ErrorDetails, HaproxyctlError, RefusedError } from '../support/errors.ts';

/** HAProxy answered, and the answer was no. The message is its own. */
export class CommandRefusedError extends RefusedError {
  constructor(
    /** The reply, whole. */
    readonly reply: string,
    details?: ErrorDetails & { message?: string },
  ) {
    super(details?.message ?? (reply.trim() || 'HAProxy did not confirm the command'), details);
  }
}

export type ConnectionFailure = 'unreachable' | 'timeout' | 'closed' | 'reloaded';

/** No whole answer came. */
export class ConnectionError extends HaproxyctlError {
  /** A write was sent and not answered: it may or may not have taken effect. */
  outcomeUnknown = false;

  constructor(
    readonly failure: ConnectionFailure,
    message: string,
    details?: ErrorDetails,
  ) {
    super(2, message, details);
  }
}
