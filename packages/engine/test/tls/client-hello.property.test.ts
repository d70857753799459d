import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { connect } from 'node:tls';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HelloReader } from '../../src/tls/client-hello.ts';

async function recordHello() {
  const wire = new Duplex({
    read() {},
    write: (bytes, _, done) => {
      wire.emit('hello', bytes.toString('latin1'));
      done();
    },
  });
  const written = once(wire, 'hello');
  const socket = connect({ socket: wire, servername: 'a.test', ALPNProtocols: ['h2', 'http/1.1'] });
  const [hello] = await written;
  socket.on('error', () => {}).destroy();
  return hello as string;
}

const hello = await recordHello();
const pieces = (text: string, size: number) => text.match(new RegExp(`.{1,${size}}`, 'gs')) ?? [];
const record = (part: string) => `\x16\x03\x01${String.fromCharCode(part.length >> 8, part.length & 0xff)}${part}`;

test('reads a hello however it is spread over records and segments', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 400 }), fc.integer({ min: 1, max: 400 }), (recordSize, segmentSize) => {
      const reader = new HelloReader();
      const bytes = pieces(hello.slice(5), recordSize).map(record).join('');
      const results = pieces(bytes, segmentSize).map((segment) => reader.add(segment));
      expect(results.pop()).toMatchObject({ serverName: 'a.test', protocols: ['h2', 'http/1.1'], offersTls13: true });
      expect(results.filter((result) => result !== 'incomplete')).toEqual([]);
    }),
  );
});

test('never throws on a damaged hello, and keeps all of it for OpenSSL', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(hello.length - 1), fc.nat(255)), { maxLength: 4 }), (changes) => {
      const bytes = Buffer.from(hello, 'latin1');
      for (const [at, value] of changes) bytes[at] = value;
      const reader = new HelloReader();
      reader.add(bytes.toString('latin1'));
      expect(reader.bytes).toBe(bytes.toString('latin1'));
    }),
  );
});
