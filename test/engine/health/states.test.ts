import { expect } from 'vitest';
import { httpOrigin, request } from '../../support/http.ts';
import { freePort } from '../../support/ports.ts';
import { scenario } from '../../support/proxy.ts';
import { logged, logOf, serverState, stateOf, talker } from '../../support/servers.ts';
import { dial, rawOrigin } from '../../support/wire.ts';

const LEFT = '0 sessions active, 0 requeued, 0 remaining in queue.';
const ONLINE = '0 sessions requeued, 0 total in queue.';

scenario('rise, fall, 404 and tracking move the traffic', async (start) => {
  let status = 200;
  const main = await httpOrigin('main', ({ url }, response) =>
    response.writeHead(url === '/up' ? status : 200).end('main'),
  );
  const proxy = await start(`
global\n nbthread 2
listen app\n bind @1\n option httpchk /up\n option log-health-checks\n http-check disable-on-404\n timeout check 10s
 server main ${main.address} check inter 300 fastinter 10 downinter 10 rise 3 fall 2
 server spare ${(await httpOrigin('spare')).address} backup
listen other\n bind @2\n option httpchk\n http-check disable-on-404\n server follower ${main.address} track app/main`);
  const results = () => logOf(proxy).flatMap((line) => /^Health check .* status: (.*)\./.exec(line)?.[1] ?? []);
  await expect.poll(results).toEqual(['2/2 UP']);

  status = 500;
  await logged(proxy, 'proxy other has no server available!');
  expect(logOf(proxy)).toEqual(
    expect.arrayContaining([
      `Server app/main is DOWN. 0 active and 1 backup servers left. Running on backup. ${LEFT}`,
      `Server other/follower is DOWN via app/main. 0 active and 0 backup servers left. ${LEFT}`,
    ]),
  );
  expect((await request(proxy.port)).body).toBe('spare');
  expect((await request(proxy.ports[2])).status).toBe(503);

  status = 200;
  await logged(proxy, `Server other/follower is UP via app/main. 1 active and 0 backup servers online. ${ONLINE}`);
  expect(results()).toEqual(['2/2 UP', '1/2 UP', '0/3 DOWN', '1/3 DOWN', '2/3 DOWN', '2/2 UP']);
  expect((await request(proxy.port)).body).toBe('main');

  status = 404;
  await stateOf(proxy, 'other/follower').toMatchObject({ op_state: '3' });
  expect((await request(proxy.port)).body).toBe('spare');
  expect(proxy.output.stderr).toMatch(/\[ALERT\] +\(\d+\) : proxy 'other' has no server available!/);
});

scenario('an agent sets weight, limit and state', async (start) => {
  let line = '50% maxconn:7\n';
  const agent = await talker((wire) => wire.readUntil('hello').then(() => wire.send(line)));
  const proxy = await start(`
listen app\n bind @1\n option log-health-checks\n timeout check 10s
 http-request return status 200 hdr free %[srv_conn_free(s)]
 server s 127.0.0.1:1 weight 10 maxconn 1 agent-check agent-port ${agent.port} agent-inter 100 agent-send hello`);
  await stateOf(proxy, 'app/s').toMatchObject({ uweight: '5' });
  expect((await request(proxy.port)).headers.free).toBe('7');
  line = 'stopped #for the night\r\n';
  await logged(proxy, `Server app/s is DOWN. 0 active and 0 backup servers left. ${LEFT}`);
  await logged(
    proxy,
    'Agent check for server app/s failed, reason: Layer7 wrong status, code: 0, info: "via agent : stopped (for the night)", status: 0/1 DOWN.',
  );
  line = 'up,drain\n';
  await stateOf(proxy, 'app/s').toMatchObject({ op_state: '2', admin_state: '8' });
  line = 'MAINT\n';
  await stateOf(proxy, 'app/s').toMatchObject({ op_state: '0', admin_state: '1' });
  line = 'ready 100%\n';
  await stateOf(proxy, 'app/s').toMatchObject({ op_state: '2', admin_state: '0', uweight: '10' });
});

scenario('errors in the traffic take a server down', async (start) => {
  const origin = await httpOrigin('', ({ url }, response) => response.writeHead(Number(url?.slice(1))).end());
  const watching = `check port ${origin.port} inter 1h error-limit 2`;
  const proxy = await start(`
global\n max-spread-checks 1
listen replies\n bind @1\n server s ${origin.address} ${watching} observe layer7 on-error mark-down
listen connects\n bind @2\n retries 0\n server s 127.0.0.1:${await freePort()} ${watching} observe layer4 on-error sudden-death`);
  for (const name of ['replies/s', 'connects/s']) await stateOf(proxy, name).toMatchObject({ check_health: '4' });
  for (const status of [500, 501, 503, 404, 500]) await request(proxy.port, `/${status}`);
  expect(await serverState(proxy, 'replies/s')).toMatchObject({ op_state: '2' });
  await request(proxy.port, '/502');
  await expect
    .poll(() => proxy.output.stdout)
    .toContain(
      'replies/s is DOWN, reason: Health analyze, info: "Detected 2 consecutive errors, last one was: Wrong http response".',
    );
  for (const health of ['2', '0']) {
    await request(proxy.ports[2]);
    await request(proxy.ports[2]);
    await stateOf(proxy, 'connects/s').toMatchObject({ check_status: '4', check_health: health });
  }
});

scenario('a change of state ends streams, and starts a server slowly', async (start) => {
  const [main, spare] = [await rawOrigin(), await rawOrigin()];
  const proxy = await start(`
listen app\n mode tcp\n bind @1\n log-format "ended %s %ts"
 server main ${main.address} on-marked-down shutdown-sessions on-marked-up shutdown-backup-sessions
 server spare ${spare.address} backup
listen slow\n bind @2\n http-request return status 200 hdr weight %[srv_weight(long)]
 server long 127.0.0.1:1 weight 160 slowstart 1h disabled
 server short 127.0.0.1:1 slowstart 1s disabled`);
  for (const [origin, command, ending] of [
    [main, 'set server app/main health down', 'ended main D-'],
    [spare, 'set server app/main health up', 'ended spare U-'],
    [main, 'shutdown sessions server app/main', 'ended main K-'],
  ] as const) {
    const client = (await dial(proxy.port)).send('x');
    await (await origin.accept()).read(1);
    await proxy.command(command);
    expect(await client.readToEnd()).toBe('');
    await logged(proxy, ending);
  }
  await proxy.command('enable server slow/long; enable server slow/short');
  expect(await serverState(proxy, 'slow/long')).toMatchObject({ op_state: '1' });
  expect((await request(proxy.ports[2])).headers.weight).toBe('10');
  await stateOf(proxy, 'slow/short').toMatchObject({ op_state: '2' });
});
