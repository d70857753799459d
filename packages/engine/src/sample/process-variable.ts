import { IpAddress } from '../io/ip.ts';
import type { SharedText } from '../state/shared-text.ts';
import { leadingInteger } from './integers.ts';
import { Binary, typeOf, type Value } from './value.ts';

/** Says whether `next` may replace `current`. */
export type Guard = (current: Value | undefined, next: Value) => boolean;

const DECODERS: Record<string, (text: string) => Value | undefined> = {
  '': () => undefined,
  bool: (text) => text === 'true',
  sint: leadingInteger,
  ipv4: IpAddress.parse,
  ipv6: IpAddress.parse,
  str: (text) => text,
  bin: (text) => new Binary(text),
};

function encode(value: Value | undefined): string {
  return value === undefined ? '' : `${typeOf(value)}:${value instanceof Binary ? value.bytes : value}`;
}

function decode(text: string): Value | undefined {
  const [type] = text.split(':', 1);
  return DECODERS[type](text.slice(type.length + 1));
}

/** A `proc.` variable. With several threads, its value lives in `shared` and this is a cache of it. */
export class ProcessVariable {
  #value: Value | undefined;
  #version = 0;

  constructor(private readonly shared: SharedText | undefined) {}

  get(): Value | undefined {
    const { shared } = this;
    if (shared && shared.version !== this.#version) {
      shared.lock.acquire();
      this.#refresh(shared);
      shared.lock.release();
    }
    return this.#value;
  }

  set(value: Value | undefined, guard?: Guard): boolean {
    const { shared } = this;
    shared?.lock.acquire();
    if (shared && guard) this.#refresh(shared);
    const allowed = value === undefined || !guard || guard(this.#value, value);
    if (allowed) {
      this.#value = value;
      shared?.write(encode(value));
    }
    shared?.lock.release();
    return allowed;
  }

  #refresh(shared: SharedText): void {
    this.#version = shared.version;
    this.#value = decode(shared.read());
  }
}
