import type { Stream } from '../stream/stream.ts';
import { Note } from './notes.ts';

/** What rules have decided about a stream's dispatch. */
export interface Wishes {
  priorityClass?: number;
  priorityOffset?: number;
  /** Keep to the persistent server even when it is down. */
  forcePersist?: boolean;
  ignorePersist?: boolean;
  noL7Retry?: boolean;
}

export const wishes = new Note<Wishes>();

export function wish(stream: Stream, more: Wishes): void {
  wishes.set(stream, { ...wishes.get(stream), ...more });
}
