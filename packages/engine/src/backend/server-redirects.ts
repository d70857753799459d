import type { Fields } from '../http/endpoint.ts';
import { keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { pathAndQuery } from '../sample/fetches/url.ts';
import { Cause } from '../state/termination.ts';
import type { Stream } from '../stream/stream.ts';

const settings = keywordTable('server', { prefix: last('redir', (args) => args.text('a prefix')) });

function redirect(stream: Stream, prefix: string): boolean {
  const { head } = stream.request;
  const path = head && (head.method === 'GET' || head.method === 'HEAD') ? pathAndQuery(head.target) : undefined;
  if (path === undefined) return false;
  const fields: Fields = [
    ['cache-control', 'no-cache'],
    ['content-length', '0'],
    ['location', (prefix === '/' ? '' : prefix) + path],
    ['connection', 'close'],
  ];
  stream.answer(Cause.Local, { status: 302, reason: 'Found', fields, body: Buffer.alloc(0) });
  return true;
}

/** `server … redir`: a client that this server is picked for is told to go there itself. */
export const serverRedirects: Feature = {
  keywords: [settings],
  configureServer(server, site) {
    const { prefix } = settings.read(server.line, site);
    if (prefix !== undefined) server.link.intercept = (stream) => redirect(stream, prefix);
  },
};
