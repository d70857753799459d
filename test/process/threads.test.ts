import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { request } from '../support/http.ts';
import { scratchFolder } from '../support/programs.ts';
import { scenario, startProxy } from '../support/proxy.ts';
import { DEFAULTS, runProxy, SLOW } from './support.ts';

const WEB = 'frontend web\n bind @1\n http-request return status 200 hdr x-thread %[thread]\n';
const allowedCpus = (task: string) =>
  /Cpus_allowed_list:\t(.*)/.exec(readFileSync(`${task}/status`, 'latin1'))?.[1] ?? '';
const OWN_CPUS = allowedCpus('/proc/self');

/** The CPUs of the threads that have been given a choice of their own, the main thread first. */
function pinned(pid: number | undefined) {
  const tasks = readdirSync(`/proc/${pid}/task`).sort((one, other) => Number(one) - Number(other));
  return tasks.map((task) => allowedCpus(`/proc/${pid}/task/${task}`)).filter((cpus) => cpus !== OWN_CPUS);
}

/** Node's options for running a script first, in each thread. */
function preloading(script: string) {
  return { NODE_OPTIONS: `--require ${join(scratchFolder({ 'first.cjs': script }), 'first.cjs')}` };
}

if (/^0-/.test(OWN_CPUS)) {
  scenario('cpu-map with auto: gives each thread a CPU', async (start) => {
    const proxy = await start(`${WEB}global\n nbthread 2\n cpu-map auto:1/1-2 1 0`);
    await expect.poll(() => pinned(proxy.child.pid)).toEqual(['0', '1']);
  });

  test('nbproc is read as threads, and so are the processes of cpu-map', async () => {
    const proxy = await startProxy('engine', `${WEB}global\n nbproc 2\n cpu-map 1 1\n cpu-map 2 0`);
    expect(await proxy.command('show info')).toContain('\nNbthread: 2\n');
    await expect.poll(() => pinned(proxy.child.pid)).toEqual(['1', '0']);
  });
}

scenario('cpu-map refuses sets of different sizes', async (_, target) => {
  const folder = scratchFolder({
    'a.cfg': `global\n cpu-map auto:1/1-4 0-1\n${DEFAULTS}frontend web\n bind 127.0.0.1:1\n`,
  });
  expect(await runProxy(target, ['-c', '-f', 'a.cfg'], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.cfg:2'),
  });
});

test('a thread that dies stops the others, and the engine says so', async () => {
  const order = join(scratchFolder(), 'die');
  const env = preloading(`if (require('node:worker_threads').workerData?.id === 1) {
    setInterval(() => { if (require('node:fs').existsSync(${JSON.stringify(order)})) throw new Error('struck'); }, 10);
  }`);
  const proxy = await startProxy('engine', `${WEB}global\n nbthread 3`, { env });
  writeFileSync(order, '');
  expect(await proxy.exited).toEqual([1, null]);
  await expect.poll(() => proxy.output.stderr).toContain('A thread has died, so the engine has stopped: Error: struck');
});

test('threads and reloads work without koffi', async () => {
  const env = preloading(`const Module = require('node:module');
    const load = Module._load;
    Module._load = (name, ...rest) => load(name === 'koffi' ? 'koffi-is-missing' : name, ...rest);`);
  const proxy = await startProxy('engine', `${WEB}global\n nbthread 2`, { env, args: ['-W'] });
  expect(await proxy.command('show info')).toMatch(/\nDriver: node\n/);
  proxy.child.kill('SIGUSR2');
  await expect.poll(() => proxy.output.stderr, SLOW).toContain('Former worker');
  const threads = new Set();
  while (threads.size < 2) {
    for (const { headers } of await Promise.all([1, 2, 3, 4].map(() => request(proxy.port))))
      threads.add(headers['x-thread']);
  }
  expect(threads).toEqual(new Set(['0', '1']));
  await proxy.stop('SIGUSR1');
  expect(await proxy.exited).toEqual([0, null]);
});
