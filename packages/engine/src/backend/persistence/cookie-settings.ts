import { clock } from '../../io/clock.ts';
import type { Arguments } from '../../load/arguments.ts';
import { xxh64 } from '../../sample/xxhash.ts';
import type { Server } from '../../state/server.ts';

const SWITCHES = ['indirect', 'nocache', 'postonly', 'preserve', 'httponly', 'secure', 'dynamic'] as const;

/** A `cookie` line. Without a mode, the servers set the cookie themselves and the proxy only reads it. */
export interface CookieSettings {
  readonly name: string;
  mode: 'insert' | 'rewrite' | 'prefix' | undefined;
  readonly switches: Set<(typeof SWITCHES)[number]>;
  readonly domains: string[];
  readonly attributes: string[];
  /** In seconds, or 0. */
  maxIdle: number;
  maxLife: number;
}

export function readCookieSettings(args: Arguments): CookieSettings {
  const name = args.text('a name');
  const cookie: CookieSettings = {
    name,
    mode: undefined,
    switches: new Set(),
    domains: [],
    attributes: [],
    maxIdle: 0,
    maxLife: 0,
  };
  while (args.more) {
    const option = args.oneOf([...SWITCHES, 'insert', 'rewrite', 'prefix', 'domain', 'attr', 'maxidle', 'maxlife']);
    if (option === 'domain') cookie.domains.push(args.text('a domain'));
    else if (option === 'attr') cookie.attributes.push(args.text('an attribute'));
    else if (option === 'maxidle') cookie.maxIdle = args.seconds();
    else if (option === 'maxlife') cookie.maxLife = args.seconds();
    else if (option !== 'insert' && option !== 'rewrite' && option !== 'prefix') cookie.switches.add(option);
    else if (cookie.mode && cookie.mode !== option) args.fail(`'${option}' and '${cookie.mode}' exclude each other`);
    else cookie.mode = option;
  }
  return cookie;
}

/** A backend's `dynamic-cookie-key`, which the stats socket can change. */
export class DynamicCookies {
  key = '';
  enabled = false;
}

/** The cookie value that stands for a server. */
export class ServerCookie {
  stated: string | undefined;
  #source = '';
  #derived = '';

  constructor(private readonly server: Server) {}

  get value(): string | undefined {
    const { address, proxy } = this.server;
    const dynamic = proxy.findUnit(DynamicCookies);
    if (this.stated !== undefined || !dynamic?.enabled || !dynamic.key || !address?.ip) return this.stated;
    const source = `${dynamic.key} ${address}`;
    if (source !== this.#source) {
      const port = Buffer.alloc(4);
      port.writeUInt32BE(address.port);
      const hash = xxh64(Buffer.concat([Buffer.from(dynamic.key, 'latin1'), address.ip.toBytes(), port]), 0n);
      this.#source = source;
      this.#derived = BigInt.asUintN(64, hash).toString(16).padStart(16, '0');
    }
    return this.#derived;
  }
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

export const nowInSeconds = (): number => Math.floor(clock.date() / 1000);

/** A cookie carries a date as five base-64 digits, in units of four seconds. */
export function encodeDate(seconds: number): string {
  const units = Math.ceil(seconds / 4);
  return [24, 18, 12, 6, 0].map((shift) => BASE64[(units >> shift) & 63]).join('');
}

/** 0 for what is not a date. */
export function decodeDate(text = ''): number {
  if (!/^[A-Za-z0-9+/]{5}$/.test(text)) return 0;
  return 4 * [...text].reduce((units, digit) => units * 64 + BASE64.indexOf(digit), 0);
}
