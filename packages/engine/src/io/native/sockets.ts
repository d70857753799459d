import { Socket } from 'node:net';
import { SocketAddress, UNNAMED } from '../address.ts';
import { IpAddress } from '../ip.ts';
import type { ConnectOptions, ListenOptions, SocketOption } from '../transport.ts';
import { CLOEXEC, check, errorCode, NONBLOCK, Scratch, system } from './system.ts';

const [AF_UNIX, AF_INET, AF_INET6] = [1, 2, 10];
export const [SOCK_STREAM, SOCK_DGRAM] = [1, 2];
const [SOL_IP, SOL_SOCKET, SOL_TCP, SOL_IPV6] = [0, 1, 6, 41];
const [SO_REUSEADDR, SO_ERROR, SO_KEEPALIVE, SO_LINGER, SO_REUSEPORT] = [2, 4, 9, 13, 15];
const TCP_NODELAY = 1;
const IP_BIND_ADDRESS_NO_PORT = 24;
const IPV6_V6ONLY = 26;
const [F_SETFD, F_SETFL, F_DUPFD_CLOEXEC, FD_CLOEXEC] = [2, 4, 1030, 1];
const UNIX_ADDRESS_SIZE = 110;

export const [MSG_NOSIGNAL, MSG_MORE] = [0x4000, 0x8000];
export const SHUT_WR = 1;

/** A `struct sockaddr`, and the length that goes with it. */
const name = new Scratch(128);
const nameLength = new Scratch(4);
const option = new Scratch(256);

export function setOption(fd: number, level: number, key: number, value: SocketOption['value']): number {
  if (typeof value === 'string') {
    return system.setsockopt(fd, level, key, option.address, option.bytes.write(value, 'latin1'));
  }
  option.words[0] = value;
  return system.setsockopt(fd, level, key, option.address, 4);
}

export function pendingError(fd: number): string {
  nameLength.words[0] = 4;
  system.getsockopt(fd, SOL_SOCKET, SO_ERROR, option.address, nameLength.address);
  return option.words[0] ? errorCode(option.words[0]) : 'ECONNRESET';
}

export function isV6Only(fd: number): boolean {
  nameLength.words[0] = 4;
  return (
    system.getsockopt(fd, SOL_IPV6, IPV6_V6ONLY, option.address, nameLength.address) === 0 && option.words[0] === 1
  );
}

export function closeSocket(fd: number, reset: boolean): void {
  if (reset) {
    option.words.set([1, 0]);
    system.setsockopt(fd, SOL_SOCKET, SO_LINGER, option.address, 8);
  }
  system.close(fd);
}

export function duplicate(fd: number): number {
  return check(system.fcntl(fd, F_DUPFD_CLOEXEC, 3), 'fcntl');
}

export function wrapInSocket(fd: number): Socket {
  const socket = new Socket({ fd, allowHalfOpen: true, readable: true, writable: true, pauseOnCreate: true } as object);
  // Whoever takes it over may wrap it, and listen for errors only on the wrapper.
  return socket.on('error', () => {});
}

export function localAddress(fd: number): SocketAddress {
  nameLength.words[0] = name.bytes.length;
  return system.getsockname(fd, name.address, nameLength.address) < 0 ? UNNAMED : lastAddress();
}

/** Gives the new descriptor, whose peer is then `lastAddress()`, or -1. */
export function accept(fd: number): number {
  nameLength.words[0] = name.bytes.length;
  return system.accept4(fd, name.address, nameLength.address, NONBLOCK | CLOEXEC);
}

export function lastAddress(): SocketAddress {
  const { bytes } = name;
  const family = bytes.readUInt16LE(0);
  if (family === AF_INET) return new SocketAddress(IpAddress.v4(bytes.readInt32BE(4)), bytes.readUInt16BE(2));
  if (family === AF_INET6) return new SocketAddress(IpAddress.fromBytes(bytes, 8, 6), bytes.readUInt16BE(2));
  const path = bytes.toString('utf8', 2, Math.max(2, nameLength.words[0])).replace(/\0+$/, '');
  return path ? SocketAddress.unix(path) : UNNAMED;
}

/** Gives a descriptor that is listening, or throws. Accepted sockets inherit its options. */
export function openListener({ address, backlog, keepAlive, reusePort, v6only, extra }: ListenOptions): number {
  const inherited = typeof address === 'number';
  const fd = inherited ? address : check(newSocket(address), 'socket');
  try {
    if (inherited) {
      check(system.fcntl(fd, F_SETFL, NONBLOCK), 'fcntl');
      system.fcntl(fd, F_SETFD, FD_CLOEXEC);
    }
    // These fail on a Unix socket, which has no need of them.
    setOption(fd, SOL_TCP, TCP_NODELAY, 1);
    if (keepAlive) setOption(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    for (const { level, name, value } of extra) check(setOption(fd, level, name, value), 'setsockopt');
    if (!inherited) {
      setOption(fd, SOL_SOCKET, SO_REUSEADDR, 1);
      if (reusePort && address.ip) setOption(fd, SOL_SOCKET, SO_REUSEPORT, 1);
      if (v6only !== undefined && address.ip?.family === 6) setOption(fd, SOL_IPV6, IPV6_V6ONLY, Number(v6only));
      check(system.bind(fd, name.address, encodeAddress(address)), 'bind');
    }
    check(system.listen(fd, backlog), 'listen');
    return fd;
  } catch (error) {
    if (!inherited) system.close(fd);
    throw error;
  }
}

export function newSocket({ ip }: SocketAddress, type = SOCK_STREAM): number {
  const family = !ip ? AF_UNIX : ip.family === 4 ? AF_INET : AF_INET6;
  return system.socket(family, type | NONBLOCK | CLOEXEC, 0);
}

/** Gives what `connect` gives, or -1 from a step before it. */
export function startConnecting(fd: number, address: SocketAddress, options: ConnectOptions | undefined): number {
  if (address.ip) setOption(fd, SOL_TCP, TCP_NODELAY, 1);
  if (options && address.ip) {
    const { keepAlive, extra = [], source } = options;
    if (keepAlive) setOption(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    for (const { level, name, value } of extra) if (setOption(fd, level, name, value) < 0) return -1;
    if (source) {
      // Without a port of its own, let `connect` choose one, which it can share between destinations.
      if (source.port === 0) setOption(fd, SOL_IP, IP_BIND_ADDRESS_NO_PORT, 1);
      else setOption(fd, SOL_SOCKET, SO_REUSEADDR, 1);
      if (system.bind(fd, name.address, encodeAddress(source)) < 0) return -1;
    }
  }
  return system.connect(fd, name.address, encodeAddress(address));
}

/** Gives the length. */
export function encodeAddress({ ip, port, path }: SocketAddress, { bytes, words } = name): number {
  words.fill(0);
  if (!ip) {
    bytes.writeUInt16LE(AF_UNIX, 0);
    // HAProxy pads an abstract name to the full length, and the padding is part of the name.
    return Math.max(2 + bytes.write(path, 2), UNIX_ADDRESS_SIZE);
  }
  bytes.writeUInt16LE(ip.family === 4 ? AF_INET : AF_INET6, 0);
  bytes.writeUInt16BE(port, 2);
  if (ip.family === 6) return ip.toBytes().copy(bytes, 8) + 12;
  bytes.writeInt32BE(ip.word3, 4);
  return 16;
}
