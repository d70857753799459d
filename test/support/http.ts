import http from 'node:http';
import { onTestFinished } from 'vitest';

type Seen = { method?: string; url?: string; headers: http.IncomingHttpHeaders; rawHeaders: string[]; body: string };
type Handler = (request: Seen, response: http.ServerResponse) => void;

async function readBody(message: http.IncomingMessage) {
  return Buffer.concat(await message.toArray()).toString('latin1');
}

/** An HTTP server that keeps the requests it saw. By default it answers with its own name. */
export async function httpOrigin(name = 'origin', handler: Handler = (_, response) => response.end(name), port = 0) {
  const requests: Seen[] = [];
  const server = http.createServer(async (request, response) => {
    const { method, url, headers, rawHeaders } = request;
    const body = await readBody(request).catch(() => undefined);
    if (body === undefined) return;
    const seen = { method, url, headers, rawHeaders, body };
    requests.push(seen);
    handler(seen, response);
  });
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  const bound = (server.address() as { port: number }).port;
  return { port: bound, address: `127.0.0.1:${bound}`, requests, server, stop };
}

type RequestOptions = http.RequestOptions & { body?: string | Buffer };
type Reply = { status?: number; reason?: string; headers: http.IncomingHttpHeaders; body: string };

/** One request on a connection of its own. `localAddress: '127.0.0.9'` picks the client's address. */
export function request(port: number, path = '/', { body, ...options }: RequestOptions = {}) {
  return new Promise<Reply>((resolve, reject) => {
    http
      .request({ host: '127.0.0.1', port, path, agent: false, ...options }, (response) => {
        const { statusCode: status, statusMessage: reason, headers } = response;
        readBody(response).then((text) => resolve({ status, reason, headers, body: text }), reject);
      })
      .on('error', reject)
      .end(body);
  });
}
