import type { IpAddress } from './ip.ts';

/** One end of a socket. A Unix socket has no `ip`; its `path` starts with NUL in the abstract namespace. */
export class SocketAddress {
  #text: string | undefined = undefined;

  constructor(
    readonly ip: IpAddress | undefined,
    readonly port: number,
    readonly path = '',
  ) {}

  static unix(path: string): SocketAddress {
    return new SocketAddress(undefined, 0, path);
  }

  toString(): string {
    this.#text ??= this.#format();
    return this.#text;
  }

  #format(): string {
    if (!this.ip) return this.path.startsWith('\0') ? `abns@${this.path.slice(1)}` : this.path || 'unix';
    return this.ip.family === 6 ? `[${this.ip}]:${this.port}` : `${this.ip}:${this.port}`;
  }
}

/** The other end of a Unix socket, which has no name. */
export const UNNAMED = SocketAddress.unix('');
