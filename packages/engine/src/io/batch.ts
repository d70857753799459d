import { clock } from './clock.ts';

export interface Flushable {
  /** Must not throw. */
  flush(): void;
}

const due: Flushable[] = [];
let dueCount = 0;
/** Whether a flush is certain to follow, from a driver's batch or from a microtask. */
let covered = false;

/** Has `item` flushed when the current event ends, so that all its small writes make one system call. */
export function flushSoon(item: Flushable): void {
  due[dueCount++] = item;
  if (covered) return;
  covered = true;
  queueMicrotask(endBatch);
}

/** Drivers bracket their events with these two, which saves the microtask. */
export function beginBatch(): void {
  covered = true;
  clock.tick();
}

const FLUSHED: Flushable = { flush() {} };

export function endBatch(): void {
  covered = true;
  // A flush may wake a writer, which makes more items due.
  for (let index = 0; index < dueCount; index++) {
    const item = due[index];
    due[index] = FLUSHED;
    item.flush();
  }
  dueCount = 0;
  covered = false;
}
