import type { Stream } from '../stream/stream.ts';

/** A frontend's `unique-id-format`. */
export class UniqueIdFormat {
  constructor(readonly write: (stream: Stream) => string) {}
}

/** It is made when it is first asked for, and then stays the same. */
export function uniqueIdOf(stream: Stream): string | undefined {
  const format = stream.uniqueId === undefined ? stream.frontend.findUnit(UniqueIdFormat) : undefined;
  if (format) {
    // The format itself may ask for the id.
    stream.uniqueId = '';
    stream.uniqueId = format.write(stream);
  }
  return stream.uniqueId;
}
