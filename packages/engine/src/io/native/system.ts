import { createRequire } from 'node:module';
import { constants } from 'node:os';
import type * as Koffi from 'koffi';
import type { Block } from '../blocks.ts';
import { allocate } from '../bytes.ts';

// Loading this module throws where koffi is missing, so code outside this folder imports it dynamically.
const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');
const libc = koffi.load(null);

type Call = (...args: (number | Buffer | null)[]) => number;
export const bind = (signature: string): Call => libc.func(signature);

/** Linux's system calls. Each gives -1 on failure. Hot ones take addresses as numbers, which koffi passes fastest. */
export const system = {
  socket: bind('int socket(int, int, int)'),
  bind: bind('int bind(int, uintptr_t, int)'),
  listen: bind('int listen(int, int)'),
  accept4: bind('int accept4(int, uintptr_t, uintptr_t, int)'),
  connect: bind('int connect(int, uintptr_t, int)'),
  getsockname: bind('int getsockname(int, uintptr_t, uintptr_t)'),
  getpeername: bind('int getpeername(int, uintptr_t, uintptr_t)'),
  setsockopt: bind('int setsockopt(int, int, int, uintptr_t, int)'),
  getsockopt: bind('int getsockopt(int, int, int, uintptr_t, uintptr_t)'),
  recv: bind('int recv(int, uintptr_t, size_t, int)'),
  send: bind('int send(int, uintptr_t, size_t, int)'),
  sendto: bind('int sendto(int, uintptr_t, size_t, int, uintptr_t, int)'),
  splice: bind('int splice(int, uintptr_t, int, uintptr_t, size_t, int)'),
  pipe2: bind('int pipe2(void *, int)'),
  fcntl: bind('int fcntl(int, int, long)'),
  shutdown: bind('int shutdown(int, int)'),
  close: bind('int close(int)'),
  syscall: bind('int syscall(long, long, long, long, long, long, long)'),
  mmap: bind('intptr_t mmap(uintptr_t, size_t, int, int, int, long)'),
  munmap: bind('int munmap(uintptr_t, size_t)'),
  epollCreate: bind('int epoll_create1(int)'),
  epollControl: bind('int epoll_ctl(int, int, int, uintptr_t)'),
  epollWait: bind('int epoll_wait(int, uintptr_t, int, int)'),
};

export const { EAGAIN, EINPROGRESS } = constants.errno;
export const NONBLOCK = 0o4000;
export const CLOEXEC = 0o2000000;

export const errno: () => number = koffi.errno;

const ERRNO_NAMES = new Map(Object.entries(constants.errno).map(([name, number]) => [number, name]));
ERRNO_NAMES.set(EAGAIN, 'EAGAIN');

export function errorCode(number = errno()): string {
  return ERRNO_NAMES.get(number) ?? `errno ${number}`;
}

/** Gives `result`, or throws as Node's own calls do. */
export function check(result: number, call: string): number {
  if (result >= 0) return result;
  const code = errorCode();
  throw Object.assign(new Error(`${call}: ${code}`), { code });
}

/** The caller keeps `bytes` alive for as long as it uses the address. */
export function addressOf(bytes: Buffer): number {
  return Number(koffi.address(bytes));
}

export function blockAddress(block: Block): number {
  block.address ||= addressOf(block.bytes);
  return block.address;
}

/** Memory that system calls read and write. */
export class Scratch {
  readonly bytes: Buffer;
  readonly words: Int32Array;
  readonly address: number;

  constructor(size: number) {
    // Node keeps very small buffers on the JavaScript heap, where they move.
    this.bytes = allocate(Math.max(size, 128));
    this.words = new Int32Array(this.bytes.buffer);
    this.address = addressOf(this.bytes);
  }
}

/** Maps part of `fd`, or with -1, memory of its own. It must not be touched after `unmapMemory`. */
export function mapMemory(size: number, fd: number, offset: number): { address: number; memory: ArrayBuffer } {
  const [readAndWrite, shared, anonymous] = [3, 0x01, 0x22];
  const address = check(system.mmap(0, size, readAndWrite, fd < 0 ? anonymous : shared, fd, offset), 'mmap');
  return { address, memory: koffi.view(BigInt(address), size) };
}

export function unmapMemory(address: number, size: number): void {
  system.munmap(address, size);
}

export type Watch = Koffi.node.PollHandle;

/** Has Node's own loop call back while `fd` is readable. */
export function watchReadable(fd: number, callback: () => void): Watch {
  return koffi.node.poll(fd, { readable: true }, callback);
}
