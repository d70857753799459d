// Sockets travel between processes as Node's raw handles. A net.Server would start to accept wherever it arrived.
import { type SendHandle, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Transport } from '../transport.ts';
import { NodeTransport } from './transport.ts';

export type Handle = SendHandle & { readonly fd: number; close(): void; unref(): void };

export function handleOf(owner: Server | Socket): Handle {
  return (owner as typeof owner & { _handle: Handle })._handle;
}

export function transportOn(handle: Handle): Transport {
  const socket = new Socket({ handle, allowHalfOpen: true, pauseOnCreate: true } as object);
  return new NodeTransport(() => socket);
}

/** Two connected sockets, of which the second has not been read from. Node has no socketpair, so they meet on loopback. */
export async function connectedPair(): Promise<[Socket, Socket]> {
  const server = createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
  const accepted: Socket[] = [];
  server.on('connection', (socket) => accepted.push(socket.on('error', () => {})));
  try {
    await once(server, 'listening');
    const near = connect((server.address() as AddressInfo).port, '127.0.0.1').on('error', () => {});
    await once(near, 'connect');
    // Any local program could have got in first.
    const isOurs = (far: Socket): boolean =>
      far.remotePort === near.localPort && far.remoteAddress === near.localAddress;
    while (!accepted.some(isOurs)) await once(server, 'connection');
    return [near, accepted.splice(accepted.findIndex(isOurs), 1)[0]];
  } finally {
    server.close();
    for (const stranger of accepted) stranger.destroy();
  }
}

/** Node has no `dup` either, but a descriptor that goes to another process and back arrives as a new one. */
export async function duplicateThroughChild(descriptors: readonly number[]): Promise<number[]> {
  const script = fileURLToPath(new URL('./echo-sockets.js', import.meta.url));
  const child = spawn(process.execPath, [script, String(descriptors.length)], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc', ...descriptors],
  });
  const copies: number[] = [];
  child.on('message', (_, handle: Handle) => {
    // The handle is never used or closed: the descriptor is the caller's.
    handle.unref();
    if (copies.push(handle.fd) === descriptors.length) child.kill('SIGKILL');
  });
  await once(child, 'exit');
  if (copies.length < descriptors.length) throw new Error('the listening sockets could not be shared with the threads');
  return copies;
}
