import { createHash } from 'node:crypto';
import http from 'node:http';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { httpOrigin } from '../support/http.ts';
import { DRIVERS, startProxy, type Target } from '../support/proxy.ts';
import { TABLE, TRACK, watchForLeaks } from './support.ts';

const PATTERN = Buffer.from(Array.from({ length: 800_000 }, (_, index) => (index * 2_654_435_761) >>> 24));
const digest = (bytes: Buffer | string) => createHash('md5').update(bytes, 'latin1').digest('hex');

/** Mostly small, so that connections count as busy ones, and then around the sizes at which drivers change their way. */
const size = fc.oneof(
  { weight: 12, arbitrary: fc.nat(300) },
  { weight: 2, arbitrary: fc.integer({ min: 7900, max: 8300 }) },
  fc.constantFrom(16_384, 65_536, 262_144, 700_000),
);
const exchange = fc.record({
  up: size,
  down: size,
  chunked: fc.boolean(),
  mishap: fc.oneof({ weight: 15, arbitrary: fc.constant('') }, fc.constantFrom('client', 'server', 'close')),
});

function answer({ url, body }, response: http.ServerResponse) {
  const { down, chunked, mishap } = JSON.parse(decodeURIComponent(url.slice(1)));
  response.writeHead(200, {
    digest: digest(body),
    ...(chunked ? {} : { 'content-length': down + 1 }),
    ...(mishap === 'close' ? { connection: 'close' } : {}),
  });
  if (mishap === 'server') response.write(PATTERN.subarray(0, down), () => response.destroy());
  else response.end(PATTERN.subarray(0, down + 1));
}

function perform(port: number, agent: http.Agent, plan) {
  return new Promise<string>((resolve) => {
    const path = `/${encodeURIComponent(JSON.stringify(plan))}`;
    const request = http.request({ host: '127.0.0.1', port, agent, method: 'PUT', path }, (response) => {
      if (plan.mishap === 'client') request.socket.resetAndDestroy();
      const whole = (pieces: Buffer[]) => resolve(`${response.headers.digest} ${digest(Buffer.concat(pieces))}`);
      response.toArray().then(whole, () => resolve('cut'));
    });
    request.on('error', () => resolve('cut'));
    if (plan.chunked) request.setHeader('transfer-encoding', 'chunked');
    request.end(PATTERN.subarray(0, plan.up));
  });
}

const CASES = [...DRIVERS.map((driver) => [driver, 1] as const), [DRIVERS[0], 2] as const];

test.each(CASES)('mixed traffic arrives whole while others fail [%s, %i threads]', async (driver, threads) => {
  const origin = await httpOrigin('origin', answer);
  const target: Target = `engine/${driver}`;
  const listen = (number: number, lines: string) =>
    `listen l${number}\n bind @${number}\n no log\n ${TRACK}\n ${lines}\n server s ${origin.address} maxconn 3`;
  const proxy = await startProxy(
    target,
    `global\n nbthread ${threads}\n tune.sndbuf.client 65536\n tune.sndbuf.server 65536\n${TABLE}
${listen(1, 'http-reuse always')}\n${listen(2, 'option splice-auto')}\n${listen(3, 'mode tcp\n option splice-auto')}`,
  );
  const expectNoLeaks = await watchForLeaks(proxy, target);
  const clients = fc.sample(fc.array(exchange, { minLength: 40, maxLength: 40 }), {
    numRuns: 12,
    seed: fc.readConfigureGlobal().seed,
  });
  await Promise.all(
    clients.map(async (plans, index) => {
      const agent = new http.Agent({ keepAlive: true });
      onTestFinished(() => agent.destroy());
      for (const plan of plans) {
        const outcome = await perform(proxy.ports[1 + (index % 3)], agent, plan);
        const whole = `${digest(PATTERN.subarray(0, plan.up))} ${digest(PATTERN.subarray(0, plan.down + 1))}`;
        if (plan.mishap === 'server') expect(outcome).not.toBe(whole);
        else if (plan.mishap !== 'client') expect(outcome, JSON.stringify(plan)).toBe(whole);
      }
      agent.destroy();
    }),
  );
  origin.stop();
  await expectNoLeaks();
});
