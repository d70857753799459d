import { expect } from 'vitest';
import { httpOrigin, request } from '../../support/http.ts';
import { type Proxy, scenario } from '../../support/proxy.ts';
import { logOf, serverState, stateOf } from '../../support/servers.ts';

async function expectReplies(proxy: Proxy, replies: [command: string, reply: string][]) {
  for (const [command, reply] of replies)
    expect([command, await proxy.command(command)]).toEqual([command, `${reply}\n`]);
}

const BY = "by 'stats socket command'\n";

scenario('set server, and the commands beside it', async (start) => {
  const [one, two] = [await httpOrigin('one'), await httpOrigin('two')];
  const proxy = await start(`
listen app\n bind @1\n cookie id insert dynamic
 server s ${one.address} weight 10 check inter 1h
 server t ${one.address} track s weight 0
backend fixed\n id 20\n balance source\n server s ${one.address} weight 4`);
  await stateOf(proxy, 'app/s').toMatchObject({ check_status: '6' });
  await expectReplies(proxy, [
    ['show backend', '# name\napp\nfixed\n'],
    ['show servers state none', "Can't find backend.\n"],
    ['set server app', "Require 'backend/server'.\n"],
    ['set server none/s state ready', 'No such backend.\n'],
    ['set server app/none state ready', 'No such server.\n'],
    ['set server app/s state off', "'set server <srv> state' expects 'ready', 'drain' and 'maint'.\n"],
    ['set server app/t health up', 'cannot change health on a tracking server.\n'],
    ['set server app/s agent up', 'agent checks are not enabled on this server.\n'],
    ['enable health app/t', 'Health check was not configured on this server, cannot enable.\n'],
    ['set weight app/s 257', 'Absolute weight can only be between 0 and 256 inclusive.\n'],
    ['set weight app/s 5x', 'Trailing garbage in weight string'],
    ['set server app/s weight 50%', ''],
    ['get weight app/s', '5 (initial 10)\n'],
    ['get weight #20/#1', '4 (initial 4)\n'],
    ['set weight fixed/s 2', "Backend is using a static LB algorithm and only accepts weights '0%' and '100%'.\n"],
    ['set maxconn server app/s', 'Require <maxconn>.\n'],
    ['set server app/s check-port 70000', 'provided port is invalid'],
    ['set server app/s check-addr 127.0.0.3 port 83', ''],
    ['set server app/s addr nonsense', `Invalid addr 'nonsense' ${BY}`],
    ['set server app/s addr 127.0.0.2', `IP changed from '127.0.0.1' to '127.0.0.2' ${BY}`],
    [
      `set server app/s addr 127.0.0.1 port ${two.port}`,
      `IP changed from '127.0.0.2' to '127.0.0.1', port changed from '${one.port}' to '${two.port}' ${BY}`,
    ],
    ['set server app/s fqdn a.test', 'set server <b>/<s> fqdn failed because no resolution is configured.\n'],
    ['set dynamic-cookie-key backend app secret', ''],
    ['disable health app/s', ''],
  ]);
  expect(await request(proxy.port)).toMatchObject({
    body: 'two',
    headers: { 'set-cookie': [expect.stringMatching(/^id=[\da-f]{16};/)] },
  });
  expect(await serverState(proxy, 'app/s')).toMatchObject({
    check_addr: '127.0.0.3',
    check_port: '83',
    check_state: '2',
  });
  expect(await proxy.command('show servers conn fixed')).toContain(
    `\nfixed/s 20/1 127.0.0.1 ${one.port} - 5000 0 0 0 0 0 -1 0 0\n`,
  );

  for (const state of ['drain', 'maint', 'drain', 'ready']) await proxy.command(`set server app/s state ${state}`);
  const news = () => logOf(proxy).flatMap((line) => /^Server app\/([^.]*)/.exec(line)?.[1] ?? []);
  await expect
    .poll(news)
    .toEqual([
      's enters drain state',
      't enters drain state via app/s',
      's is going DOWN for maintenance',
      't is going DOWN for maintenance via app/s',
      's is UP/DRAIN (leaving forced maintenance)',
      's remains in forced drain mode',
      't is UP/DRAIN (leaving maintenance)',
      't is leaving forced drain but remains in drain mode via app/s',
      's is UP (leaving forced drain)',
      't is UP (leaving forced drain)',
    ]);
});

scenario('servers come and go in every thread', async (start) => {
  const [old, fresh] = [await httpOrigin('old'), await httpOrigin('new')];
  const proxy = await start(`
global\n nbthread 3
listen app\n bind @1\n option http-server-close\n server old ${old.address}
backend fixed\n balance uri\n use-server s if FALSE\n server s ${old.address} disabled`);
  const answers = async () =>
    new Set((await Promise.all(Array.from({ length: 24 }, () => request(proxy.port)))).map(({ body }) => body));
  await expectReplies(proxy, [
    [`add server fixed/new ${fresh.address}`, 'Backend must use a dynamic load balancing to support dynamic servers.'],
    [`add server app/old ${fresh.address}`, 'Already exists a server with the same name in backend.\n'],
    [`add server app/new ${fresh.address} cookie a`, "'cookie' option is not accepted for dynamic server\n"],
    [`add server app/new ${fresh.address} track none`, "unable to find required server 'none' for tracking.\n"],
    [`add server app/new ${fresh.address} check inter 500 weight 2`, 'New server registered.\n'],
    ['del server app/old', 'Only servers in maintenance mode can be deleted.'],
    [
      'del server fixed/s',
      'This server cannot be removed at runtime due to other configuration elements pointing to it.',
    ],
  ]);
  expect(await serverState(proxy, 'app/new')).toMatchObject({
    id: '2',
    admin_state: '1',
    uweight: '2',
    check_status: '1',
  });
  expect(await answers()).toEqual(new Set(['old']));
  await proxy.command('enable server app/new; enable health app/new; disable server app/old');
  await expect.poll(() => proxy.command('del server app/old')).toBe('Server deleted.\n');
  expect(await answers()).toEqual(new Set(['new']));
  await stateOf(proxy, 'app/new').toMatchObject({ check_status: '6' });
  fresh.stop();
  await stateOf(proxy, 'app/new').toMatchObject({ op_state: '0' });
});

scenario('a state file carries changes over a restart', async (start) => {
  const { address } = await httpOrigin();
  const config = (weight: number) => `
 load-server-state-from-file global
global\n server-state-base .\n server-state-file saved
backend app
 server light ${address} weight 5
 server rewritten ${address} weight ${weight}
 server drained ${address}
 server held ${address} check
 server follower ${address} track held
 server woken ${address} disabled
 server failed ${address} check inter 1h
 server named a.test:80 init-addr last,127.0.0.${weight}
backend own\n load-server-state-from-file local\n server s ${address}`;
  const first = await start(config(7));
  for (const change of [
    'light weight 3',
    'rewritten weight 3',
    'drained state drain',
    'held state maint',
    'woken state ready',
  ]) {
    await first.command(`set server app/${change}`);
  }
  await first.command('disable health app/failed; set server app/failed health down; set weight own/s 9');
  const files = {
    saved: await first.command('show servers state app'),
    own: await first.command('show servers state own'),
  };
  const second = await start(config(8), { files });
  const expected = {
    'app/light': { uweight: '3', iweight: '5' },
    'app/rewritten': { uweight: '8' },
    'app/drained': { op_state: '2', admin_state: '8' },
    'app/held': { op_state: '0', admin_state: '1', check_state: '14' },
    'app/follower': { op_state: '0', admin_state: '2' },
    'app/woken': { op_state: '2', admin_state: '4' },
    'app/failed': { op_state: '0', admin_state: '0', check_state: '2' },
    'app/named': { addr: '127.0.0.7', fqdn: 'a.test' },
    'own/s': { uweight: '9' },
  };
  for (const [path, state] of Object.entries(expected))
    expect(await serverState(second, path), path).toMatchObject(state);
});
