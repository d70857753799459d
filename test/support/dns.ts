import { createSocket } from 'node:dgram';
import { createServer } from 'node:net';
import { type Answer, decode, encode, streamEncode } from 'dns-packet';
import { onTestFinished } from 'vitest';
import { freePort } from './ports.ts';

type Entry = Answer[] | 'refused' | 'silent';
const [NO_SUCH_NAME, REFUSED] = [3, 5];

export const addressRecord = (name: string, data: string): Answer => ({
  name,
  type: data.includes(':') ? 'AAAA' : 'A',
  data,
});

export const serviceRecord = (name: string, target: string, port: number, weight: number): Answer => ({
  name,
  type: 'SRV',
  data: { target, port, weight },
});

/**
 * A nameserver on loopback, over UDP and TCP. The test may change `zone` at any time. Of a name's records, those
 * that belong to another name go into the additional section of an SRV reply.
 */
export async function dnsServer(zone: Record<string, Entry>) {
  const asked: string[] = [];
  const reply = (query: Buffer) => {
    const { id, questions = [] } = decode(query);
    const [{ name, type }] = questions;
    const entry = zone[name];
    asked.push(`${type} ${name}`);
    if (entry === 'silent') return undefined;
    const records = Array.isArray(entry) ? entry : [];
    const answers = records.filter((record) => record.type === type || record.type === 'CNAME');
    const additionals = type === 'SRV' ? records.filter((record) => record.name !== name) : [];
    const flags = entry === 'refused' ? REFUSED : entry ? 0 : NO_SUCH_NAME;
    return { id, type: 'response' as const, flags, questions, answers, additionals };
  };
  const port = await freePort();
  const udp = createSocket('udp4').on('message', (query, client) => {
    const packet = reply(query);
    if (packet) udp.send(encode(packet), client.port, client.address);
  });
  const tcp = createServer((socket) => {
    let input = Buffer.alloc(0);
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      input = Buffer.concat([input, bytes]);
      while (input.length >= 2 && input.length >= 2 + input.readUInt16BE()) {
        const packet = reply(input.subarray(2));
        input = input.subarray(2 + input.readUInt16BE());
        if (packet) socket.write(streamEncode(packet));
      }
    });
  });
  onTestFinished(() => {
    udp.close();
    tcp.close();
  });
  await new Promise<void>((resolve) => udp.bind(port, '127.0.0.1', resolve));
  await new Promise<void>((resolve) => tcp.listen(port, '127.0.0.1', resolve));
  return { address: `127.0.0.1:${port}`, zone, asked };
}
