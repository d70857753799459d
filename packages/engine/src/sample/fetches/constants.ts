import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { toBytes } from '../../config/text.ts';
import { clock } from '../../io/clock.ts';
import { IpAddress } from '../../io/ip.ts';
import { fromHex } from '../bytes.ts';
import { TIME_UNITS } from '../converters/dates.ts';
import { constant, type Fetch, type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { parseVariable } from '../variables.ts';

function address(family: 4 | 6): Fetch {
  return constant(`ipv${family}`, (call) =>
    call.parsed(0, `an IPv${family} address`, (text) => {
      const parsed = IpAddress.parse(text);
      return parsed?.family === family ? parsed : undefined;
    }),
  );
}

/** The clock counts whole milliseconds, so the digits below them come from a fresh look. */
const microseconds = (): number => clock.date() * 1000 + Math.floor((performance.now() % 1) * 1000);

/** What needs no client: literals, the time, the process, and variables. */
export const CONSTANTS: FetchTable = {
  always_true: constant('bool', () => true),
  always_false: constant('bool', () => false),
  bool: constant('bool', (call) => call.choice(0, { true: true, 1: true, false: false, 0: false })),
  int: constant('sint', (call) => call.integer(0)),
  str: constant('str', (call) => call.text(0, '')),
  meth: constant('str', (call) => call.text(0)),
  bin: constant('bin', (call) => call.parsed(0, 'an even number of hexadecimal digits', fromHex, '')),
  ipv4: address(4),
  ipv6: address(6),

  env: constant('str', (call) => call.site.runtime.config.env.get(call.text(0))),
  hostname: constant('str', () => toBytes(hostname())),
  nbproc: constant('sint', () => 1),
  proc: constant('sint', () => 1),
  thread: constant('sint', ({ site }) => site.runtime.threads.id),
  stopping: fetch(
    'bool',
    ({ site }) =>
      () =>
        site.runtime.stopping,
  ),

  date: fetch('sint', (call) => {
    const offset = Number(call.integer(0, 0));
    const perSecond = call.choice(1, TIME_UNITS, 1);
    if (perSecond === TIME_UNITS.us) return () => microseconds() + offset;
    return () => Math.floor((clock.date() * perSecond) / 1000) + offset;
  }),
  date_us: plainFetch('sint', () => microseconds() % TIME_UNITS.us),
  rand: fetch('sint', (call) => {
    const range = call.between(0, 0, 2 ** 32, 2 ** 32);
    return () => Math.floor(Math.random() * range);
  }),
  uuid: fetch('str', (call) => {
    call.between(0, 4, 4, 4);
    return () => randomUUID();
  }),

  var: fetch('any', (call) => {
    const { get } = parseVariable({ text: call.text(0), place: call.place }, call.site);
    const fallback = call.stated(1);
    return fallback === undefined ? get : (context) => get(context) ?? fallback;
  }),
};
