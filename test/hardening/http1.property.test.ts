import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { anyRequest, anyResponse, messagesIn, readStrictly } from '../support/messages.ts';
import { testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';
import { dial } from '../support/wire.ts';

const LAST = 'GET /last HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n';
const TIMEOUT = process.env.FUZZ_RUNS ? 3_600_000 : 60_000;
const AMBIGUOUS = 'ambiguous';
const REFUSED = 'refused';

/** The first final answer, without what may differ harmlessly. */
function outcome(answers: string) {
  try {
    const [answer = REFUSED] = messagesIn(answers).filter((message) => !message.startsWith('HTTP/1.1 100'));
    if (answer.startsWith('HTTP/1.1 599')) return AMBIGUOUS;
    if (/^HTTP\/1.1 (400|413|422|502)/.test(answer)) return REFUSED;
    return answer
      .replace(/^.*?x-echo: yes\r\n/s, '')
      .replace(/content-length: 0+(?=\d)/, 'content-length: ')
      .replaceAll('connection: content-length\r\n', '');
  } catch {
    return AMBIGUOUS;
  }
}

/** Gives a function that sends the same bytes through HAProxy and the engine, to a strict origin, and compares. */
async function comparison(answer: (request: string, socket: Socket) => void) {
  const origin = createServer((socket) => {
    let input = '';
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      input += bytes.toString('latin1');
      try {
        for (let message = readStrictly(input); message?.rest !== undefined; message = readStrictly(input)) {
          input = message.rest;
          answer(message.head + message.body, socket);
        }
      } catch {
        socket.end('HTTP/1.1 599 Ambiguous\r\ncontent-length: 0\r\n\r\n');
      }
    });
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void origin.close());
  await once(origin, 'listening');
  const config = `listen web\n bind @1\n no log\n server s 127.0.0.1:${origin.address().port}`;
  const proxies = [await startProxy('haproxy', config), await startProxy('engine', config)];
  const through = async ({ port }, text: string) => {
    const client = await dial(port);
    const answers = await client.send(text).shutdown().readToEnd();
    client.close();
    return answers;
  };
  return async (text: string) => {
    const [theirs, ours] = await Promise.all(proxies.map((proxy) => through(proxy, text)));
    expect(ours).not.toContain('HTTP/1.1 599');
    // What HAProxy lets through in a doubtful form, the engine refuses.
    expect(outcome(ours)).toBe(outcome(theirs) === AMBIGUOUS ? REFUSED : outcome(theirs));
  };
}

testWith('haproxy')(
  'any request is refused or forwarded as HAProxy does it, and never ambiguously',
  async () => {
    const compare = await comparison((request, socket) => {
      socket.write(`HTTP/1.1 200 OK\r\ncontent-length: ${request.length}\r\nx-echo: yes\r\n\r\n${request}`, 'latin1');
    });
    await fc.assert(fc.asyncProperty(anyRequest, (request) => compare(request + LAST)));
  },
  TIMEOUT,
);

testWith('haproxy')(
  'any response is refused or forwarded as HAProxy does it, and never ambiguously',
  async () => {
    let response = '';
    const compare = await comparison((_, socket) => socket.end(response, 'latin1'));
    const property = fc.asyncProperty(anyResponse, (generated) => {
      // After a 100, HAProxy 2.6.12 can end a chunked body that was cut off as though it were whole.
      fc.pre(!/^HTTP\/1.1 100.*chunked/is.test(generated));
      // It drops an empty coding from a 204. The engine refuses one in any message.
      fc.pre(!/ 204 .*transfer-encoding:\s*\r?\n/is.test(generated));
      response = generated;
      return compare(LAST);
    });
    await fc.assert(property);
  },
  TIMEOUT,
);
