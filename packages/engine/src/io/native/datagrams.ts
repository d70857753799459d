import type { SocketAddress } from '../address.ts';
import type { DatagramSender } from '../datagrams.ts';
import { encodeAddress, MSG_NOSIGNAL, newSocket, SOCK_DGRAM } from './sockets.ts';
import { check, Scratch, system } from './system.ts';

const datagram = new Scratch(65_536);

/** It names the address with each datagram, and so outlives a syslog daemon that makes its socket anew. */
export class NativeDatagramSender implements DatagramSender {
  #fd: number;
  readonly #name = new Scratch(128);
  readonly #nameLength: number;

  constructor(address: SocketAddress) {
    this.#fd = check(newSocket(address, SOCK_DGRAM), 'socket');
    this.#nameLength = encodeAddress(address, this.#name);
  }

  send(text: string): boolean {
    const length = datagram.bytes.write(text, 'latin1');
    return system.sendto(this.#fd, datagram.address, length, MSG_NOSIGNAL, this.#name.address, this.#nameLength) >= 0;
  }

  async close(): Promise<void> {
    system.close(this.#fd);
    this.#fd = -1;
  }
}
