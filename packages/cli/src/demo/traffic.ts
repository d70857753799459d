import { get } from 'node:http';
import { get as getOverTls } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../support/errors.ts';
import { SLOW_PATH } from './origins.ts';
import type { Stage } from './stage.ts';

type Ports = Pick<Stage, 'port' | 'tlsPort'>;

interface Visitor {
  address: string;
  host: string;
  path: string;
  /** The mean pause between two requests, in milliseconds. */
  pause: number;
  tls?: boolean;
}

// 127.0.0.1 is left to the user's own curl.
const VISITORS: Visitor[] = [
  { address: '127.0.0.2', host: 'www.example.test', path: '/', pause: 700 },
  { address: '127.0.0.3', host: 'shop.example.test', path: '/cart', pause: 1500, tls: true },
  { address: '127.0.0.4', host: 'api.example.test', path: '/v1/orders', pause: 500 },
  { address: '127.0.0.5', host: 'www.example.test', path: '/missing', pause: 4000 },
  { address: '127.0.0.9', host: 'shop.example.test', path: '/search', pause: 200 },
];
const SELF_SIGNED = { rejectUnauthorized: false };
const SLOW_VISITOR: Visitor = { address: '127.0.0.6', host: 'www.example.test', path: SLOW_PATH, pause: 500 };

/** Gives the status, or nothing when the request failed: users are invited to break things here. */
function visit(ports: Ports, visitor: Visitor, signal: AbortSignal): Promise<number | undefined> {
  const { address, host, path, tls } = visitor;
  const port = tls ? ports.tlsPort : ports.port;
  return new Promise((resolve) => {
    const options = {
      host: '127.0.0.1',
      port,
      path,
      headers: { host },
      localAddress: address,
      agent: false,
      signal,
      ...SELF_SIGNED,
    };
    (tls ? getOverTls : get)(options, (response) =>
      response.resume().on('close', () => resolve(response.statusCode)),
    ).on('error', (error) => {
      // macOS and the BSDs answer on 127.0.0.1 alone.
      const noSuchAddress = errorCode(error) === 'EADDRNOTAVAIL' && address !== '127.0.0.1';
      resolve(noSuchAddress ? visit(ports, { ...visitor, address: '127.0.0.1' }, signal) : undefined);
    });
  });
}

function rest({ pause }: Visitor, signal: AbortSignal): Promise<void> {
  // The pace swells and ebbs, which gives the sparklines of `top` something to show.
  const tide = 1 + 0.6 * Math.sin(Date.now() / 4000);
  return sleep(pause * tide * (0.5 + Math.random()), undefined, { signal }).catch(() => {});
}

async function browse(ports: Ports, visitor: Visitor, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await rest(visitor, signal);
    await visit(ports, visitor, signal);
  }
}

async function keepSlowRequestInFlight(ports: Ports, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    if ((await visit(ports, SLOW_VISITOR, signal)) !== 200) await rest(SLOW_VISITOR, signal);
  }
}

/** Sends about ten requests a second until `signal` aborts. Settles once each visitor has been there. */
export async function startTraffic(ports: Ports, signal: AbortSignal): Promise<void> {
  await Promise.all(VISITORS.map((visitor) => visit(ports, visitor, signal)));
  for (const visitor of VISITORS) void browse(ports, visitor, signal);
  void keepSlowRequestInFlight(ports, signal);
}
