import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyRequest, anyResponse, messagesIn } from '../../../../test/support/messages.ts';
import { parseConfig } from '../../src/config/reader.ts';
import { SocketAddress } from '../../src/io/address.ts';
import { blockUsage } from '../../src/io/blocks.ts';
import { IpAddress } from '../../src/io/ip.ts';
import { DEAF } from '../../src/io/transport.ts';
import { load } from '../../src/process/load.ts';
import { Session } from '../../src/stream/session.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const OK = 'HTTP/1.1 200 OK\r\ncontent-length: 0\r\n\r\n';
const ADDRESS = new SocketAddress(IpAddress.parse('127.0.0.1'), 1);

/** A transport with no socket: the test is its peer. */
class Tape {
  receiver = DEAF;
  full = false;
  sent = '';
  closed = false;

  write(bytes: Buffer, start: number, end: number) {
    this.sent += bytes.toString('latin1', start, end);
  }
  writeText(text: string) {
    this.sent += text;
  }
  close() {
    this.closed = true;
    this.receiver = DEAF;
  }
  reset = this.close;
  pause() {}
  resume() {}
  shutdown() {}
  localAddress = () => ADDRESS;

  /** The buffer is spoiled after the call, since a receiver may only borrow it. */
  receive(text: string) {
    const bytes = Buffer.from(`<${text}>`, 'latin1');
    if (text) this.receiver.onData(bytes, 1, bytes.length - 1);
    bytes.fill('\r\n');
  }
}

const text = 'listen web\n mode http\n bind 127.0.0.1:1\n http-reuse never\n server s 127.0.0.1:2\n';
const { runtime } = load(parseConfig([{ file: 'test.cfg', text }]));

/** Passes one request and one response through the engine, in pieces, and gives the first whole message of each side. */
function exchange(request: string[], response: string[]) {
  const client = new Tape();
  const server = new Tape();
  runtime.driver = { connect: (_, receiver) => Object.assign(server.sent ? new Tape() : server, { receiver }) };
  new Session(runtime.proxies[0].listeners[0], client, ADDRESS, () => {}).proceed();
  for (const piece of request) {
    client.receive(piece);
    server.receiver.onConnected();
  }
  const [forwarded] = messagesIn(server.sent);
  if (forwarded) {
    for (const piece of response) server.receive(piece);
    server.receiver.onEnd();
  }
  const answer = messagesIn(client.sent).find((message) => !/^HTTP\/1.1 (100|400|422|502)/.test(message));
  client.receiver.onEnd();
  for (const stream of runtime.streams.list()) stream.abort('K');
  expect([runtime.sessions.size, runtime.heads.used, ...blockUsage().map(({ used }) => used)].filter(Boolean)).toEqual(
    [],
  );
  return { forwarded, answer };
}

/** In two at each place, for a message of ordinary size, and then byte by byte. */
function* cuts(message: string) {
  const step = Math.ceil(message.length / 150);
  for (let at = 1; at < message.length; at += step) yield [message.slice(0, at), message.slice(at)];
  yield [...message];
}

test('a request is forwarded or refused alike wherever it is cut, and nothing leaks', () => {
  fc.assert(
    fc.property(anyRequest, (request) => {
      const whole = exchange([request], [OK]).forwarded;
      for (const pieces of cuts(request)) expect(exchange(pieces, [OK]).forwarded).toBe(whole);
    }),
  );
});

test('a response is forwarded or refused alike wherever it is cut, and nothing leaks', () => {
  fc.assert(
    fc.property(anyResponse, (response) => {
      const whole = exchange([GET], [response]).answer;
      for (const pieces of cuts(response)) expect(exchange([GET], pieces).answer).toBe(whole);
    }),
  );
});
