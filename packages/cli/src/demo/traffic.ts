import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../support/errors.ts';
import { SLOW_PATH } from './origins.ts';

interface Visitor {
  address: string;
  host: string;
  path: string;
  /** The mean pause between two requests, in milliseconds. */
  pause: number;
}

// 127.0.0.1 is left to the user's own curl.
const VISITORS: Visitor[] = [
  { address: '127.0.0.2', host: 'www.example.test', path: '/', pause: 700 },
  { address: '127.0.0.3', host: 'shop.example.test', path: '/cart', pause: 1500 },
  { address: '127.0.0.4', host: 'api.example.test', path: '/v1/orders', pause: 500 },
  { address: '127.0.0.5', host: 'www.example.test', path: '/missing', pause: 4000 },
  { address: '127.0.0.9', host: 'shop.example.test', path: '/search', pause: 200 },
];
const SLOW_VISITOR: Visitor = { address: '127.0.0.6', host: 'www.example.test', path: SLOW_PATH, pause: 500 };

/** Gives the status, or nothing when the request failed: users are invited to break things here. */
function visit(port: number, visitor: Visitor, signal: AbortSignal): Promise<number | undefined> {
  const { address, host, path } = visitor;
  return new Promise((resolve) => {
    const options = { host: '127.0.0.1', port, path, headers: { host }, localAddress: address, agent: false, signal };
    get(options, (response) => response.resume().on('close', () => resolve(response.statusCode))).on(
      'error',
      (error) => {
        // macOS and the BSDs answer on 127.0.0.1 alone.
        const noSuchAddress = errorCode(error) === 'EADDRNOTAVAIL' && address !== '127.0.0.1';
        resolve(noSuchAddress ? visit(port, { ...visitor, address: '127.0.0.1' }, signal) : undefined);
      },
    );
  });
}

function rest({ pause }: Visitor, signal: AbortSignal): Promise<void> {
  // The pace swells and ebbs, which gives the sparklines of `top` something to show.
  const tide = 1 + 0.6 * Math.sin(Date.now() / 4000);
  return sleep(pause * tide * (0.5 + Math.random()), undefined, { signal }).catch(() => {});
}

async function browse(port: number, visitor: Visitor, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await rest(visitor, signal);
    await visit(port, visitor, signal);
  }
}

async function keepSlowRequestInFlight(port: number, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    if ((await visit(port, SLOW_VISITOR, signal)) !== 200) await rest(SLOW_VISITOR, signal);
  }
}

/** Sends about ten requests a second until `signal` aborts. Settles once each visitor has been there. */
export async function startTraffic(port: number, signal: AbortSignal): Promise<void> {
  await Promise.all(VISITORS.map((visitor) => visit(port, visitor, signal)));
  for (const visitor of VISITORS) void browse(port, visitor, signal);
  void keepSlowRequestInFlight(port, signal);
}
