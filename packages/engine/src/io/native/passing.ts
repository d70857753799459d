// Descriptors as SCM_RIGHTS messages on a Unix socket.
import type { SocketAddress } from '../address.ts';
import { encodeAddress, isV6Only, localAddress, MSG_NOSIGNAL, SHUT_WR, SOCK_STREAM } from './sockets.ts';
import { bind, CLOEXEC, check, Scratch, system } from './system.ts';

const calls = {
  sendmsg: bind('int sendmsg(int, uintptr_t, int)'),
  recvmsg: bind('int recvmsg(int, uintptr_t, int)'),
};

const [AF_UNIX, SOL_SOCKET, SCM_RIGHTS, SO_RCVTIMEO] = [1, 1, 1, 20];
const MSG_CMSG_CLOEXEC = 0x40000000;
/** The kernel's limit for one message. */
const MOST_DESCRIPTORS = 253;
/** `struct cmsghdr`. */
const CONTROL_HEAD = 16;
const PATIENCE_SECONDS = 5;

const data = new Scratch(4096);
const control = new Scratch(CONTROL_HEAD + 4 * (MOST_DESCRIPTORS + 1));
/** A `struct msghdr`, and its one `struct iovec` behind it. */
const header = new Scratch(72);
const [CONTROL_LENGTH, VECTOR] = [40, 56];

function describeMessage(dataLength: number, controlLength: number): number {
  const fields = [0, 0, header.address + VECTOR, 1, control.address, controlLength, 0, data.address, dataLength];
  for (const [index, field] of fields.entries()) header.bytes.writeBigUInt64LE(BigInt(field), 8 * index);
  return header.address;
}

export function sendDescriptors(fd: number, descriptors: readonly number[]): void {
  for (let at = 0; at < descriptors.length; at += MOST_DESCRIPTORS) {
    const batch = descriptors.slice(at, at + MOST_DESCRIPTORS);
    const length = CONTROL_HEAD + 4 * batch.length;
    control.words.set([length, 0, SOL_SOCKET, SCM_RIGHTS, ...batch]);
    // Descriptors cannot travel without a byte.
    data.bytes.write('\n');
    check(calls.sendmsg(fd, describeMessage(1, length), MSG_NOSIGNAL), 'sendmsg');
  }
}

export interface PassedSocket {
  readonly fd: number;
  readonly address: SocketAddress;
  readonly v6only: boolean;
}

/** Sends `request` to a Unix socket, and gives the sockets that come with the reply. It blocks until then. */
export function requestSockets(address: SocketAddress, request: string): PassedSocket[] {
  const fd = check(system.socket(AF_UNIX, SOCK_STREAM | CLOEXEC, 0), 'socket');
  try {
    data.words.set([PATIENCE_SECONDS, 0, 0, 0]);
    system.setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, data.address, 16);
    check(system.connect(fd, data.address, encodeAddress(address, data)), 'connect');
    check(system.send(fd, data.address, data.bytes.write(request), MSG_NOSIGNAL), 'send');
    system.shutdown(fd, SHUT_WR);
    return receiveAll(fd).map((passed) => ({ fd: passed, address: localAddress(passed), v6only: isV6Only(passed) }));
  } finally {
    system.close(fd);
  }
}

function receiveAll(fd: number): number[] {
  const descriptors: number[] = [];
  while (calls.recvmsg(fd, describeMessage(data.bytes.length, control.bytes.length), MSG_CMSG_CLOEXEC) > 0) {
    if (header.bytes.readUInt32LE(CONTROL_LENGTH) === 0 || control.words[3] !== SCM_RIGHTS) continue;
    descriptors.push(...control.words.subarray(CONTROL_HEAD / 4, control.words[0] / 4));
  }
  return descriptors;
}
