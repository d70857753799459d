import { clock } from './clock.ts';

export interface Flushable {
  /** Must not throw. */
  flush(): void;
}

const FLUSHED: Flushable = { flush() {} };

const due: Flushable[] = [];
let dueCount = 0;
/** Batches nest, since node:tls and node:http2 may call back from within a call of ours. Only the outermost flushes. */
let depth = 0;

/** Has `item` flushed when the current event ends, so that all its small writes make one system call. */
export function flushSoon(item: Flushable): void {
  if (depth === 0 && dueCount === 0) queueMicrotask(flushDue);
  due[dueCount++] = item;
}

/** Drivers bracket their events with these two, which saves the microtask. */
export function beginBatch(): void {
  depth++;
  clock.tick();
}

export function endBatch(): void {
  depth--;
  flushDue();
}

function flushDue(): void {
  if (depth > 0) return;
  depth++;
  // A flush may wake a writer, which makes more items due.
  for (let index = 0; index < dueCount; index++) {
    const item = due[index];
    due[index] = FLUSHED;
    item.flush();
  }
  dueCount = 0;
  depth--;
}
