import { expect } from 'vitest';
import { addressRecord, dnsServer, serviceRecord } from '../../support/dns.ts';
import { httpOrigin, request } from '../../support/http.ts';
import { type Proxy, scenario } from '../../support/proxy.ts';
import { logged, serverState, stateOf } from '../../support/servers.ts';

const section = (address: string) => `
resolvers dns\n nameserver mock ${address}\n timeout resolve 50\n timeout retry 1s\n resolve_retries 1
 hold nx 100\n hold refused 100\n hold other 1h\n hold valid 1h`;

const addressesOf = (name: string, ...addresses: string[]) => addresses.map((address) => addressRecord(name, address));

function slots(proxy: Proxy, names: string[], ...columns: string[]) {
  const describe = async (name: string) => {
    const state = await serverState(proxy, `app/${name}`);
    return columns.map((column) => state[column]).join(' ');
  };
  return expect.poll(async () => (await Promise.all(names.map(describe))).sort());
}

scenario('servers follow their names', async (start) => {
  const origin = await httpOrigin();
  const dns = await dnsServer({
    'pool.test': addressesOf('pool.test', '127.0.0.5', '127.0.0.6'),
    'alias.test': [{ type: 'CNAME', name: 'alias.test', data: 'real.test' }, addressRecord('real.test', '127.0.0.1')],
    'both.test': addressesOf('both.test', '::1', '127.0.1.1', '127.0.2.1', '127.0.3.1'),
  });
  const proxy = await start(`${section(dns.address)}
 ${section(`tcp@${dns.address}`).replace('dns', 'stream')}
listen web\n bind @1\n server s alias.test:${origin.port} resolvers dns resolve-prefer ipv4 init-addr 127.0.0.9
backend app\n default-server resolvers dns init-addr none
 server-template t 3 pool.test:80
 server six both.test:80
backend near\n server s both.test:80 resolvers stream init-addr none resolve-prefer ipv4 resolve-net 127.0.2.0/24`);
  await logged(proxy, 'web/s changed its IP from 127.0.0.9 to 127.0.0.1 by dns/mock.');
  expect((await request(proxy.port)).body).toBe('origin');
  await slots(proxy, ['t1', 't2', 't3', 'six'], 'addr', 'admin_state').toEqual([
    '- 32',
    '127.0.0.5 0',
    '127.0.0.6 0',
    '::1 0',
  ]);
  await stateOf(proxy, 'near/s').toMatchObject({ addr: '127.0.2.1' });

  dns.zone['pool.test'] = addressesOf('pool.test', '127.0.0.6');
  await slots(proxy, ['t1', 't2', 't3'], 'addr', 'admin_state').toEqual(['- 32', '- 32', '127.0.0.6 0']);
  dns.zone['pool.test'] = 'refused';
  delete dns.zone['alias.test'];
  await expect.poll(() => proxy.output.stdout).toContain('is going DOWN for maintenance (DNS refused status).');
  await expect.poll(() => proxy.output.stdout).toContain('web/s is going DOWN for maintenance (DNS NX status).');
  expect((await request(proxy.port)).status).toBe(503);

  dns.zone['real.test'] = addressesOf('real.test', '127.0.0.1');
  expect(await proxy.command('set server web/s fqdn real.test')).toBe(
    "web/s changed its FQDN from alias.test to real.test by 'stats socket command'\n\n",
  );
  await logged(proxy, "Server web/s ('real.test') is UP/READY (resolves again).");
  expect(await proxy.command('show resolvers dns')).toMatch(
    /^Resolvers section dns\n nameserver mock:\n {2}sent: {8}[1-9].* {2}nx: {10}[1-9]/s,
  );
});

scenario('SRV records fill and empty a template', async (start) => {
  const name = '_http._tcp.app.test';
  const first = [serviceRecord(name, 'a.test', 81, 512), addressRecord('a.test', '127.0.0.5')];
  const dns = await dnsServer({
    [name]: [...first, serviceRecord(name, 'b.test', 82, 1)],
    'b.test': addressesOf('b.test', '127.0.0.6'),
  });
  const proxy = await start(
    `${section(dns.address)}\nbackend app\n server-template s 3 ${name} resolvers dns init-addr none`,
  );
  const filled = (...columns: string[]) => slots(proxy, ['s1', 's2', 's3'], 'fqdn', 'addr', 'port', ...columns);
  await filled('uweight', 'op_state').toEqual(['- - 0 1 0', 'a.test 127.0.0.5 81 2 2', 'b.test 127.0.0.6 82 1 2']);
  dns.zone[name] = first;
  await filled('op_state').toEqual(['- - 0 0', '- - 0 0', 'a.test 127.0.0.5 81 2']);
  await expect
    .poll(() => proxy.output.stdout)
    .toContain('is going DOWN for maintenance (entry removed from SRV record).');
});

scenario('do-resolve looks a name up for a rule', async (start, target) => {
  const dns = await dnsServer({ 'a.test': addressesOf('a.test', '127.0.0.5', '::5') });
  const { port } = await start(`${section(dns.address)}
global\n nbthread 2
frontend web\n bind @1
 http-request do-resolve(txn.ip,dns,ipv4) req.hdr(name) if { path /4 }
 http-request do-resolve(txn.ip,dns) req.hdr(name) if { path /6 }
 http-request return status 200 content-type text/plain lf-string "<%[var(txn.ip)]>"`);
  const ask = async (path: string, name: string) => (await request(port, path, { headers: { name } })).body;
  for (let turn = 0; turn < 6; turn++) expect(await ask('/4', 'a.test')).toBe('<127.0.0.5>');
  // HAProxy forgets an answer as soon as no stream holds it.
  if (target === 'engine') expect(dns.asked.length).toBeLessThanOrEqual(2);
  expect(await ask('/6', 'a.test')).toBe('<::5>');
  expect(await ask('/4', 'none.test')).toBe('<>');
  expect(await ask('/4', 'not a name')).toBe('<>');
});
