import type { TrackedEvent } from './data-types.ts';
import type { Key } from './keys.ts';
import { NO_SLOT, type Slot } from './slots.ts';
import type { StickTable } from './table.ts';

/** sc0, sc1 and sc2. */
export const TRACKER_COUNT = 3;

/** One entry that a session or a stream is tracking. They form a list, since most have none or one. */
export class Tracker {
  constructor(
    readonly counter: number,
    readonly table: StickTable,
    readonly slot: Slot,
    readonly next: Tracker | undefined,
  ) {}

  count(event: TrackedEvent, amount = 1): void {
    const columns = this.table.layout.events[event];
    if (columns.length > 0 && amount > 0) this.table.add(this.slot, columns, amount);
  }
}

/** A session or a stream. */
export interface TrackerOwner {
  trackers: Tracker | undefined;
}

/** A stream sees its session's trackers as well as its own. */
export interface TrackingContext {
  readonly session: TrackerOwner;
  readonly stream: (TrackerOwner & { readonly isHttp: boolean; readonly status: number }) | undefined;
}

/** Whose fault a server's status reports. A client can provoke 501 and 505, so they are not held against the server. */
export function faultOf(status: number): 'error' | 'failure' | undefined {
  if (status < 400 || status > 599 || status === 501 || status === 505) return undefined;
  return status < 500 ? 'error' : 'failure';
}

export function findTracker({ session, stream }: TrackingContext, counter: number): Tracker | undefined {
  for (let tracker = stream?.trackers; tracker; tracker = tracker.next) if (tracker.counter === counter) return tracker;
  for (let tracker = session.trackers; tracker; tracker = tracker.next) if (tracker.counter === counter) return tracker;
  return undefined;
}

/**
 * Tracks `key` for as long as the stream lasts, or the session if there is no stream yet, and counts what has already
 * happened: the connection, the request and the status. It does nothing if the counter is taken or the table is full.
 */
export function startTracking(context: TrackingContext, counter: number, table: StickTable, key: Key): void {
  if (findTracker(context, counter)) return;
  const slot = table.open(key);
  if (slot === NO_SLOT) return;
  table.add(slot, table.layout.events.connection, 1);
  const { session, stream } = context;
  const owner = stream ?? session;
  owner.trackers = new Tracker(counter, table, slot, owner.trackers);
  if (!stream?.isHttp) return;
  owner.trackers.count('request');
  const fault = faultOf(stream.status);
  if (fault) owner.trackers.count(fault);
}

/** Counts an event on every entry that is being tracked. */
export function countTracked({ session, stream }: TrackingContext, event: TrackedEvent, amount = 1): void {
  for (let tracker = stream?.trackers; tracker; tracker = tracker.next) tracker.count(event, amount);
  for (let tracker = session.trackers; tracker; tracker = tracker.next) tracker.count(event, amount);
}

/** Each stream and each session calls this when it ends, after it has logged. */
export function stopTracking(owner: TrackerOwner): void {
  for (let tracker = owner.trackers; tracker; tracker = tracker.next) {
    const { table, slot } = tracker;
    const current = table.layout.column('conn_cur');
    if (current) table.add(slot, [current], -1);
    table.release(slot);
  }
  owner.trackers = undefined;
}
