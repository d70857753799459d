import { clock, NEVER } from './clock.ts';
import { reportFault } from './faults.ts';

export interface Expiring {
  onTimeout(): void;
  /** Called if `onTimeout` throws, to end whatever it left half done. */
  onFault?(): void;
}

const NOT_QUEUED = -1;
const LONGEST_SYSTEM_TIMER = 2 ** 31 - 1;

/**
 * A deadline that is cheap to push back. The timer stays where it is in the queue, and is only moved when its old
 * time comes: a busy connection touches the queue once for each timeout period, not once for each request.
 */
export class Timer {
  deadline = NEVER;
  /** When the queue will next look at this timer; never later than `deadline`. */
  queuedFor = NEVER;
  index = NOT_QUEUED;

  constructor(public owner: Expiring) {}

  /** Fires once at `deadline`, in `clock.now` time, instead of at any earlier setting. */
  set(deadline: number): void {
    this.deadline = deadline;
    if (deadline < this.queuedFor) queue.advance(this, deadline);
  }

  after(delay: number): void {
    this.set(clock.now + delay);
  }

  /** Leaves the queue, which would otherwise keep the owner alive until the old deadline. */
  cancel(): void {
    this.deadline = NEVER;
    if (this.index !== NOT_QUEUED) queue.remove(this);
  }
}

/** A binary heap of all of a thread's timers, behind one system timer. */
class TimerQueue {
  readonly #heap: Timer[] = [];
  #system: NodeJS.Timeout | undefined;
  #wakeAt = NEVER;

  advance(timer: Timer, time: number): void {
    timer.queuedFor = time;
    this.#rise(timer, timer.index === NOT_QUEUED ? this.#heap.length : timer.index);
    if (time < this.#wakeAt) this.#sleepUntil(time);
  }

  remove(timer: Timer): void {
    const { index } = timer;
    const last = this.#heap.pop();
    timer.index = NOT_QUEUED;
    timer.queuedFor = NEVER;
    if (last === undefined || last === timer) return;
    this.#rise(last, index);
    if (last.index === index) this.#sink(last, index);
  }

  #sleepUntil(time: number): void {
    clearTimeout(this.#system);
    this.#wakeAt = time;
    if (time === NEVER) return;
    // Whatever a timer watches keeps the process alive by itself.
    this.#system = setTimeout(this.#wake, Math.min(time - clock.now, LONGEST_SYSTEM_TIMER)).unref();
  }

  /**
   * Node runs timers before it polls. After a stall, what has arrived meanwhile must be read before anyone is blamed.
   * A native driver reads in an immediate of its own, which comes after the first of these two.
   */
  readonly #wake = (): void => void setImmediate(() => setImmediate(this.#expire));

  readonly #expire = (): void => {
    const now = clock.tick();
    const heap = this.#heap;
    // Bounded, so that a timer that sets itself to "now" cannot starve I/O.
    for (let budget = heap.length; budget > 0 && heap.length > 0 && heap[0].queuedFor <= now; budget--) {
      const timer = heap[0];
      this.remove(timer);
      if (timer.deadline > now) timer.set(timer.deadline);
      else fire(timer);
    }
    this.#sleepUntil(heap.length > 0 ? heap[0].queuedFor : NEVER);
  };

  #rise(timer: Timer, from: number): void {
    let index = from;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (this.#heap[parent].queuedFor <= timer.queuedFor) break;
      this.#place(this.#heap[parent], index);
      index = parent;
    }
    this.#place(timer, index);
  }

  #sink(timer: Timer, from: number): void {
    const heap = this.#heap;
    let index = from;
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && heap[child + 1].queuedFor < heap[child].queuedFor) child++;
      if (heap[child].queuedFor >= timer.queuedFor) break;
      this.#place(heap[child], index);
      index = child;
    }
    this.#place(timer, index);
  }

  #place(timer: Timer, index: number): void {
    this.#heap[index] = timer;
    timer.index = index;
  }
}

function fire(timer: Timer): void {
  const { owner } = timer;
  timer.deadline = NEVER;
  try {
    owner.onTimeout();
  } catch (error) {
    reportFault(error, () => owner.onFault?.());
  }
}

const queue = new TimerQueue();
