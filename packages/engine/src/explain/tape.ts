import { toText } from '../config/text.ts';
import type { SocketAddress } from '../io/address.ts';
import { DEAF, type Transport } from '../io/transport.ts';
import type { Headers } from './explanation.ts';

export interface Message {
  readonly startLine: readonly string[];
  readonly headers: Headers;
  readonly body: string;
}

/** A connection with no socket behind it, which keeps what the engine writes. */
export class Tape implements Transport {
  readonly full = false;
  readonly fd = -1;
  splicer = undefined;
  #written = '';

  constructor(
    private readonly address: SocketAddress,
    public receiver = DEAF,
  ) {}

  /** The HTTP message that was written, after any interim responses. */
  get message(): Message | undefined {
    const text = this.#written.replace(/^(HTTP\/1\.1 10[03] .*?\r\n\r\n)+/s, '');
    const end = text.indexOf('\r\n\r\n');
    if (end < 0) return undefined;
    const [startLine, ...lines] = text.slice(0, end).split('\r\n').map(toText);
    const headers = new Map<string, string[]>();
    for (const line of lines) {
      const name = line.slice(0, line.indexOf(':')).toLowerCase();
      headers.set(name, [...(headers.get(name) ?? []), line.slice(name.length + 1).trim()]);
    }
    return { startLine: startLine.split(' '), headers: Object.fromEntries(headers), body: toText(text.slice(end + 4)) };
  }

  write(bytes: Buffer, start: number, end: number): void {
    this.#written += bytes.toString('latin1', start, end);
  }

  writeText(text: string): void {
    this.#written += text;
  }

  pause(): void {}

  resume(): void {}

  shutdown(): void {}

  close(): void {
    this.receiver = DEAF;
  }

  reset(): void {
    this.close();
  }

  localAddress(): SocketAddress {
    return this.address;
  }

  surrender(): never {
    throw new Error('a tape has no socket');
  }
}
