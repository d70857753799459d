// All that the engine needs of node:tls beyond its documented interface. tls.Server would do these things itself, but
// it cannot choose versions, verification or a ticket key by the client's hello, and it allocates for every read.
import type { EventEmitter } from 'node:events';
import type { OnReadOpts } from 'node:net';
import type { SecureContext, TLSSocket } from 'node:tls';

interface Internals {
  readonly _handle: {
    receive(bytes: Buffer): void;
    getSession(): Buffer | undefined;
    verifyError(): { code: string } | null;
    useUserBuffer?(buffer: Uint8Array): void;
  } | null;
  _releaseControl(): void;
  secureConnecting: boolean;
  [slot: symbol]: unknown;
}

const inside = (socket: TLSSocket): Internals => socket as unknown as Internals;

/** Starts a server's handshake on bytes that have been read already. The hello is dealt with before this returns. */
export function feedHello(socket: TLSSocket, bytes: Buffer): void {
  // Until then, errors after the handshake would be kept for a tls.Server.
  inside(socket)._releaseControl();
  inside(socket)._handle?.receive(bytes);
}

/** node:http2 waits with a socket until this is said. */
export function markEstablished(socket: TLSSocket): void {
  inside(socket).secureConnecting = false;
}

/** OpenSSL's name for the last fault that it found in the peer's chain. */
export function verifyError(socket: TLSSocket): string | undefined {
  return inside(socket)._handle?.verifyError()?.code;
}

/** OpenSSL's own record of the session. For a client, newer releases of Node wrap what `getSession` gives. */
export function sessionRecord(socket: TLSSocket): Buffer | undefined {
  return inside(socket)._handle?.getSession();
}

export function setTicketKey({ context }: SecureContext, key: Buffer): void {
  context.setTicketKeys(key);
}

/** A socket asks its `server` for an OCSP response only if that has a context. */
export function staple(server: EventEmitter, context: SecureContext, response: Buffer): void {
  Object.assign(server, { _sharedCreds: context });
  server.on('OCSPRequest', (_certificate, _issuer, answer) => answer(null, response));
}

let readSlots: (symbol | undefined)[] | undefined;

/**
 * Does for a TLS socket around another socket what `onread` does for one that connects by itself. Where Node has
 * changed these internals, `data` events go on, and are only slower.
 */
export function readWithoutAllocating(socket: TLSSocket, { buffer, callback }: OnReadOpts): TLSSocket {
  readSlots ??= ['kBuffer', 'kBufferCb'].map((name) =>
    Object.getOwnPropertySymbols(socket).find(({ description }) => description === name),
  );
  const [bufferSlot, callbackSlot] = readSlots;
  const internals = inside(socket);
  if (!bufferSlot || !callbackSlot || !internals._handle?.useUserBuffer || typeof buffer === 'function') return socket;
  internals[bufferSlot] = buffer;
  // OpenSSL deciphers all that it holds, paused or not. What comes too early queues in the socket, and keeps its order.
  internals[callbackSlot] = (count: number): boolean =>
    socket.readableFlowing && socket.readableLength === 0
      ? callback(count, buffer)
      : socket.push(Buffer.from(buffer.subarray(0, count)));
  internals._handle.useUserBuffer(buffer);
  return socket;
}

/** Undoes `readWithoutAllocating`, for a new owner of the socket. */
export function readWithEvents(socket: TLSSocket): void {
  const slot = readSlots?.[1];
  if (slot)
    inside(socket)[slot] = (count: number, buffer: Buffer) => socket.push(Buffer.from(buffer.subarray(0, count)));
}
