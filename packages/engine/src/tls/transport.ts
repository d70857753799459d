import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { NodeTransport } from '../io/node/transport.ts';
import { readWithEvents, readWithoutAllocating } from './node-internals.ts';

/** A transport on a TLS socket. It is connected when the handshake is through. */
export class TlsTransport extends NodeTransport {
  constructor(
    private readonly secure: TLSSocket,
    connectedEvent: 'secure' | 'secureConnect',
  ) {
    super((onread) => readWithoutAllocating(secure, onread), connectedEvent);
    // A transport starts paused, but the handshake must read.
    secure.read(0);
  }

  override surrender(): Socket {
    readWithEvents(this.secure);
    return super.surrender();
  }
}
