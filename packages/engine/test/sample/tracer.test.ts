import { expect, test } from 'vitest';
import { parseConfig } from '../../src/config/index.ts';
import { SocketAddress } from '../../src/io/address.ts';
import { IpAddress } from '../../src/io/ip.ts';
import type { Feature } from '../../src/load/loader.ts';
import { FEATURES } from '../../src/process/features.ts';
import { load } from '../../src/process/load.ts';
import { Tracer } from '../../src/sample/tracer.ts';

test('a tracer hears of each rule and its samples, in order', () => {
  const text = `frontend web
    bind 127.0.0.1:1
    tcp-request connection reject if { var(sess.a) -m found }
    tcp-request connection set-var(sess.a) src_port,add(1) if { src 10.0.0.0/8 }\n`;
  const heard: string[] = [];
  const tracer = new Tracer({
    onSample: (expression, value) => heard.push(`${expression} is ${value}`),
    onRule: ({ setting }, matched) => heard.push(`line ${setting.place.line}: ${matched}`),
    onPerformed: ({ setting }) => heard.push(`line ${setting.place.line} ran`),
  });
  const tracing: Feature = { keywords: [], configure: ({ runtime }) => void runtime.attach(tracer) };
  const { runtime } = load(parseConfig([{ file: 'a.cfg', text }], {}), {}, [tracing, ...FEATURES]);
  const session: Record<string, unknown> = { source: new SocketAddress(IpAddress.parse('10.0.0.1'), 80) };
  session.session = session;
  runtime.proxies[0].stages.connection[0](session as never);
  expect(heard).toEqual([
    'var(sess.a) is undefined',
    'line 3: false',
    'src is 10.0.0.1',
    'line 4: true',
    'src_port,add(1) is 81',
    'line 4 ran',
  ]);
});
