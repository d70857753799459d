import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

export const SLOW_PATH = '/slow';
const SLOW_MILLISECONDS = 20_000;

export interface Origin {
  port: number;
  /** Settles when the first slow request has arrived. */
  holdsSlowRequest: Promise<unknown>;
  stop(): void;
}

async function listenOnFreePort(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

export async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listenOnFreePort(server);
  await once(server.close(), 'close');
  return port;
}

/** A web server that says who it is, and takes its time over one path. */
export async function startOrigin(name: string): Promise<Origin> {
  const server = createServer((request, response) => {
    const slow = request.url === SLOW_PATH;
    if (slow) server.emit('slow');
    response.statusCode = request.url === '/missing' ? 404 : 200;
    response.setHeader('Content-Type', 'text/plain');
    const body = `Hello from ${name}, through backend ${request.headers['x-backend']}\n`;
    const timer = setTimeout(() => response.end(body), slow ? SLOW_MILLISECONDS : 0);
    response.on('close', () => clearTimeout(timer));
  });
  return {
    port: await listenOnFreePort(server),
    holdsSlowRequest: new Promise((resolve) => server.once('slow', resolve)),
    stop: () => server.close().closeAllConnections(),
  };
}
