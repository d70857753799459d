import { closeSync } from 'node:fs';
import { SocketAddress } from '../address.ts';
import { encodeAddress, MSG_NOSIGNAL, newSocket, SOCK_DGRAM } from './sockets.ts';
import { bind, check, Scratch, system } from './system.ts';

const calls = {
  chroot: bind('int chroot(const char *)'),
  setrlimit: bind('int setrlimit(int, uintptr_t)'),
  setAffinity: bind('int sched_setaffinity(int, size_t, uintptr_t)'),
};

const RLIMIT_NOFILE = 7;
const CPU_SET_BYTES = 128;

/** Makes the working directory the root. */
export function chrootHere(): void {
  check(calls.chroot(Buffer.from('.\0')), 'chroot');
}

export function limitDescriptors(count: number): void {
  const limits = new Scratch(16);
  limits.words.set([count, 0, count, 0]);
  check(calls.setrlimit(RLIMIT_NOFILE, limits.address), 'setrlimit');
}

/** Keeps the calling thread on these CPUs. */
export function pinThread(cpus: readonly number[]): void {
  const set = new Scratch(CPU_SET_BYTES);
  for (const cpu of cpus) set.bytes[cpu >> 3] |= 1 << (cpu & 7);
  check(calls.setAffinity(0, CPU_SET_BYTES, set.address), 'sched_setaffinity');
}

/** Sends one datagram to a Unix socket. An abstract name, which starts with NUL, is taken without padding. */
export function sendLocalDatagram(path: string, text: string): void {
  const address = SocketAddress.unix(path);
  const [name, message] = [new Scratch(128), new Scratch(Buffer.byteLength(text))];
  const fd = check(newSocket(address, SOCK_DGRAM), 'socket');
  try {
    encodeAddress(address, name);
    const nameLength = 2 + Buffer.byteLength(path);
    check(
      system.sendto(fd, message.address, message.bytes.write(text), MSG_NOSIGNAL, name.address, nameLength),
      'sendto',
    );
  } finally {
    closeSync(fd);
  }
}
