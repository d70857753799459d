import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import type { Proxy } from './proxy.ts';
import { Wire } from './wire.ts';

/** A server that holds the same conversation on every connection, and then closes it. */
export async function talker(talk: (wire: Wire) => unknown) {
  const server = createServer({ allowHalfOpen: true }, async (socket) => {
    // A check may hang up at any point.
    await Promise.resolve(talk(new Wire(socket))).catch(() => {});
    socket.end();
  });
  onTestFinished(() => void server.close());
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as { port: number };
  return { port, address: `127.0.0.1:${port}` };
}

/** A server's row of `show servers state`, by column, without the `srv_` in front. */
export async function serverState(proxy: Proxy, path: string) {
  const [backend, name] = path.split('/');
  const [, header, ...rows] = (await proxy.command(`show servers state ${backend}`)).split('\n');
  const values = rows.map((row) => row.split(' ')).find((row) => row[3] === name) ?? [];
  const columns = header.replaceAll('srv_', '').split(' ').slice(1);
  return Object.fromEntries(columns.map((column, index) => [column, values[index]]));
}

export function stateOf(proxy: Proxy, path: string) {
  return expect.poll(() => serverState(proxy, path));
}

/** The log, without the time that each check took. */
export function logOf(proxy: Proxy) {
  return proxy.output.stdout.replaceAll(/, check duration: \d+ms/g, '').split('\n');
}

export function logged(proxy: Proxy, line: string) {
  return expect.poll(() => logOf(proxy)).toContain(line);
}
