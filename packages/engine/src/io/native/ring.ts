import { check, mapMemory, Scratch, system, unmapMemory } from './system.ts';

// The numbers and layouts are those of <linux/io_uring.h>. Offsets into structures count 32-bit words.
const [SETUP, ENTER, REGISTER] = [425, 426, 427];
const [CQSIZE, SUBMIT_ALL, COOP_TASKRUN, SINGLE_ISSUER, NO_SQARRAY] = [1 << 3, 1 << 7, 1 << 8, 1 << 12, 1 << 16];
const GETEVENTS = 1;
const CQ_OVERFLOW = 1 << 1;
const REGISTER_PBUF_RING = 22;
const SQES_OFFSET = 0x1000_0000;
const [OP_CANCEL, OP_SEND, OP_RECV] = [14, 26, 27];
const BUFFER_SELECT = 1 << 5;
const RECV_MULTISHOT = 1 << 1;
const SEND_FLAGS = 0x40 | 0x4000; // MSG_DONTWAIT and MSG_NOSIGNAL
const [SQE_WORDS, CQE_WORDS, BUFFER_WORDS] = [16, 4, 4];
const [HAS_BUFFER, MORE] = [1, 2];

/** Where `struct io_uring_params` states the offset of each of these in the ring. */
const OFFSET_FIELDS = { submitTail: 11, flags: 14, completeHead: 20, completeTail: 21, completions: 25 };

const SUBMISSIONS = 512;
const COMPLETIONS = 4096;
const BUFFERS = 256;
export const BUFFER_SIZE = 8192;
/** Not a power of two, so that the starts of the buffers do not compete for the same cache lines. */
const BUFFER_STRIDE = BUFFER_SIZE + 320;
/** The tag of requests whose outcome is of no interest. */
const UNTAGGED = -1;

export interface Completions {
  /** `start` is where the bytes lie in `Ring.bytes`, if `result` counts any. `last` says that no more will follow. */
  onCompletion(tag: number, result: number, start: number, last: boolean): void;
}

/** One io_uring with its receive buffers. It needs Linux 6.6, and throws where the kernel or a sandbox refuses it. */
export class Ring {
  readonly fd: number;
  readonly bytes: Buffer;
  readonly #buffers = new Scratch(BUFFERS * BUFFER_STRIDE);
  readonly #mappings: [address: number, size: number][] = [];
  readonly #words: Int32Array;
  readonly #submissions: Int32Array;
  readonly #offered: Int32Array;
  readonly #offeredHalves: Uint16Array;
  /** Where the queues' counters and the completions lie in `#words`. */
  readonly #at: Record<keyof typeof OFFSET_FIELDS, number>;
  #tail = 0;
  #unsubmitted = 0;
  #offeredTail = 0;

  constructor() {
    const { words: params, address } = new Scratch(120);
    params[1] = COMPLETIONS;
    // Receives then happen on the way out of our own system calls. DEFER_TASKRUN would batch them better, but it
    // cannot wake a thread that sleeps in Node's loop without a delay of several milliseconds.
    params[2] = CQSIZE | SUBMIT_ALL | COOP_TASKRUN | SINGLE_ISSUER | NO_SQARRAY;
    this.fd = check(system.syscall(SETUP, SUBMISSIONS, address, 0, 0, 0, 0), 'io_uring_setup');
    this.bytes = this.#buffers.bytes;
    const offsets = Object.entries(OFFSET_FIELDS).map(([name, field]) => [name, params[field] / 4]);
    this.#at = { ...OFFSET_FIELDS, ...Object.fromEntries(offsets) };
    try {
      this.#words = this.#map(4 * (this.#at.completions + COMPLETIONS * CQE_WORDS), this.fd, 0);
      this.#submissions = this.#map(4 * SUBMISSIONS * SQE_WORDS, this.fd, SQES_OFFSET);
      this.#offered = this.#map(4 * BUFFERS * BUFFER_WORDS, -1, 0);
      this.#offeredHalves = new Uint16Array(this.#offered.buffer);
      const registration = new Scratch(40);
      putAddress(registration.words, 0, this.#mappings[2][0]);
      registration.words[2] = BUFFERS;
      check(system.syscall(REGISTER, this.fd, REGISTER_PBUF_RING, registration.address, 1, 0, 0), 'io_uring_register');
    } catch (error) {
      this.close();
      throw error;
    }
    for (let id = 0; id < BUFFERS; id++) this.#offer(id);
  }

  get hasCompletions(): boolean {
    return this.#words[this.#at.completeHead] !== this.#words[this.#at.completeTail];
  }

  /** Receives into the ring's buffers, again and again, until it fails or is cancelled. */
  receive(fd: number, tag: number): void {
    this.#prepare(OP_RECV | (BUFFER_SELECT << 8) | (RECV_MULTISHOT << 16), fd, 0, 0, 0, tag);
  }

  /** It never waits for room, so it is done, wholly or in part, by the time that it is submitted. */
  send(fd: number, address: number, length: number, tag: number): void {
    this.#prepare(OP_SEND, fd, address, length, SEND_FLAGS, tag);
  }

  cancel(tag: number): void {
    this.#prepare(OP_CANCEL, -1, tag, 0, 0, UNTAGGED);
  }

  /** Submits what has been prepared, and fetches the completions for which the queue had no room. */
  submit(): void {
    if (this.#unsubmitted === 0 && (this.#words[this.#at.flags] & CQ_OVERFLOW) === 0) return;
    // The kernel looks at the queues only from this thread, so plain stores need no barrier.
    this.#words[this.#at.submitTail] = this.#tail;
    const submitted = system.syscall(ENTER, this.fd, this.#unsubmitted, 0, GETEVENTS, 0, 0);
    if (submitted > 0) this.#unsubmitted -= submitted;
  }

  /** Hands out the completions so far. Each buffer goes back to the kernel as soon as its call has returned. */
  reap(handler: Completions): void {
    const words = this.#words;
    const { completeHead, completeTail, completions } = this.#at;
    for (const end = words[completeTail]; words[completeHead] !== end; ) {
      const at = completions + (words[completeHead] & (COMPLETIONS - 1)) * CQE_WORDS;
      const tag = words[at];
      const result = words[at + 2];
      const flags = words[at + 3];
      const id = flags >>> 16;
      words[completeHead]++;
      if (tag !== UNTAGGED) handler.onCompletion(tag, result, id * BUFFER_STRIDE, (flags & MORE) === 0);
      if (flags & HAS_BUFFER) this.#offer(id);
    }
  }

  close(): void {
    system.close(this.fd);
    for (const [address, size] of this.#mappings.splice(0)) unmapMemory(address, size);
  }

  #prepare(operation: number, fd: number, address: number, length: number, flags: number, tag: number): void {
    if (this.#unsubmitted === SUBMISSIONS) this.submit();
    const words = this.#submissions;
    const at = (this.#tail & (SUBMISSIONS - 1)) * SQE_WORDS;
    words[at] = operation;
    words[at + 1] = fd;
    putAddress(words, at + 4, address);
    words[at + 6] = length;
    words[at + 7] = flags;
    words[at + 8] = tag;
    this.#tail = (this.#tail + 1) | 0;
    this.#unsubmitted++;
  }

  #offer(id: number): void {
    const at = (this.#offeredTail & (BUFFERS - 1)) * BUFFER_WORDS;
    putAddress(this.#offered, at, this.#buffers.address + id * BUFFER_STRIDE);
    this.#offered[at + 2] = BUFFER_SIZE;
    this.#offeredHalves[2 * at + 6] = id;
    this.#offeredTail = (this.#offeredTail + 1) & 0xffff;
    // The tail shares the last half-word of the first entry.
    this.#offeredHalves[7] = this.#offeredTail;
  }

  #map(size: number, fd: number, offset: number): Int32Array {
    const { address, memory } = mapMemory(size, fd, offset);
    this.#mappings.push([address, size]);
    return new Int32Array(memory);
  }
}

function putAddress(words: Int32Array, at: number, address: number): void {
  words[at] = address;
  words[at + 1] = address / 2 ** 32;
}
