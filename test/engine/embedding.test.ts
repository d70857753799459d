import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratchFolder } from '../support/programs.ts';
import { DRIVERS } from '../support/proxy.ts';
import { get } from '../support/wire.ts';

const CONFIG = `
global
  nbthread "\${THREADS}"
defaults
  mode http
  timeout connect 1m
  timeout client 1m
  timeout server 1m
listen web
  bind 127.0.0.1:0
  stick-table type string size 10 store http_req_cnt
  http-request track-sc0 path
  http-request return status 200 content-type text/plain lf-string "\${NAME} %[sc_http_req_cnt(0)]" if { path / }
  server app "\${SERVER}" check
`;

/** It never calls `process.exit`, so it ends only if the engines leave nothing behind. */
const PROGRAM = `
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { connect } from 'node:net';
import { StartError, startEngine } from '@haproxyctl/engine';

const [cwd, driver] = process.argv.slice(1);
const origin = createServer().listen(0, '127.0.0.1');
await once(origin, 'listening');
const start = (NAME, THREADS) =>
  startEngine({ files: ['haproxy.cfg'], cwd, driver, env: { NAME, THREADS, SERVER: '127.0.0.1:' + origin.address().port } });
const engines = [await start('one', '1'), await start('two', '2')];
const ask = async (engine, path) => {
  const [response] = await once(get('http://' + engine.addresses.get('web')[0] + path, { agent: false }), 'response');
  return (await response.toArray()).join('');
};
for (const index of [0, 0, 1, 0]) console.log(await ask(engines[index], '/'));

const slow = ask(engines[0], '/slow');
const [, held] = await once(origin, 'request');
const stopping = engines[0].softStop();
held.end('finished');
console.log(await slow, await stopping, await engines[0].stopped);
console.log(await ask(engines[0], '/').catch(({ code }) => code), await ask(engines[1], '/'));

const [host, port] = engines[1].addresses.get('web')[0].split(':');
connect(Number(port), host).on('error', () => {}).unref().write(${JSON.stringify(get('/unread'))});
(await once(origin, 'request'))[1].end(Buffer.alloc(20_000_000));
await engines[1].stop();
console.log(await start('three', 'many').catch((error) => error instanceof StartError && error.diagnostics[0].place.line));
origin.close();
`;

test.each(DRIVERS)('two engines in one process share nothing, and let it exit [%s]', async (driver) => {
  const folder = scratchFolder({ 'haproxy.cfg': CONFIG });
  const args = ['--input-type=module', '--eval', PROGRAM, folder, driver];
  expect(await run(process.execPath, args, { cwd: join(import.meta.dirname, '..') })).toEqual({
    status: 0,
    stdout: 'one 1\none 2\ntwo 1\none 3\nfinished undefined undefined\nECONNREFUSED two 2\n3\n',
    stderr: '',
  });
});
