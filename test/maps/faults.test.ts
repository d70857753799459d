import { readdirSync, writeFileSync } from 'node:fs';
import { ManagedList, RuntimeClient } from '@haproxyctl/cli';
import { expect } from 'vitest';
import type { Proxy } from '../support/proxy.ts';
import { scenario } from '../support/proxy.ts';
import { CONFIG, filesWith, handle, launch, numbered, relayTo } from './support.ts';

const [OLD, NEW] = [numbered(1000, 'old'), numbered(1000, 'new')];
const pairsOf = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' ') as [string, string]);
const STEPS = ['prepare map', 'add map @', 'show map @', 'commit map'];

scenario('a lost connection at any step leaves memory and file as they were', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': OLD })));
  for (const step of STEPS) {
    for (const cut of ['cut', 'cut after'] as const) {
      let count = 0;
      const relay = await relayTo(proxy.socket, (sent) => (sent.startsWith(step) && count++ === 0 ? cut : undefined));
      const state = step === 'commit map' && cut === 'cut after' ? 'restored' : 'unchanged';
      const sync = new ManagedList('map', new RuntimeClient(relay), 'hosts.map').sync(pairsOf(NEW));
      await expect(sync).rejects.toMatchObject({ exitCode: 2, hint: 'Nothing was changed.', nodes: [{ state }] });
      expect([await proxy.memory(), proxy.disk()]).toEqual([OLD, OLD]);
    }
  }
});

scenario('a node that vanishes at its commit is reported as unknown', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': OLD })));
  let gone = false;
  const relay = await relayTo(proxy.socket, (sent) => {
    if (gone) return 'cut';
    gone = sent.startsWith('commit');
    return gone ? 'cut after' : undefined;
  });
  const sync = new ManagedList('map', new RuntimeClient(relay), 'hosts.map').sync(pairsOf(NEW));
  await expect(sync).rejects.toMatchObject({
    hint: expect.stringContaining('memory and disk may differ'),
    nodes: [{ state: 'unknown' }],
  });
  expect([await proxy.memory(), proxy.disk()]).toEqual([NEW, OLD]);
});

scenario('a file that is saved during a sync is kept, and memory is put back', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': OLD })));
  let saves = 0;
  const relay = await relayTo(proxy.socket, (sent) => {
    if (sent.startsWith('commit') && saves++ === 0) writeFileSync(proxy.path('hosts.map'), 'edited 1\n');
    return undefined;
  });
  const sync = new ManagedList('map', new RuntimeClient(relay), 'hosts.map').sync(pairsOf(NEW));
  await expect(sync).rejects.toThrow('was changed by someone else');
  expect([await proxy.memory(), proxy.disk()]).toEqual([OLD, 'edited 1\n']);

  const unwritable = new ManagedList('map', proxy.client, 'hosts.map', { file: proxy.path('none/hosts.map') });
  await expect(unwritable.set('a', '1')).rejects.toThrow('no such file');
  expect(await proxy.memory()).toBe(OLD);
});

/** Runs a sync from OLD to NEW, and signals it just as it sends a step's first command. */
async function signalledSync(started: Proxy, step: string, signal: NodeJS.Signals) {
  const proxy = handle(started);
  let isSignalled = false;
  const relay = await relayTo(proxy.socket, (sent) => {
    if (sent.startsWith(step) && !isSignalled) isSignalled = command.child.kill(signal);
    return undefined;
  });
  const command = launch(['-s', relay, 'map', 'sync', 'hosts.map', proxy.path('new.map')]);
  const state = async () => [
    await proxy.memory(),
    proxy.disk(),
    ...readdirSync(proxy.folder).filter((name) => name.startsWith('.')),
  ];
  return { status: await command.status, ...command.output, proxy, state };
}

scenario('Ctrl-C changes nothing before the commit, and lets the file follow after it', async (start) => {
  const started = await start(CONFIG, filesWith({ 'hosts.map': OLD, 'new.map': NEW }));
  const early = await signalledSync(started, 'add map @', 'SIGINT');
  expect(early).toMatchObject({ status: 1, stderr: 'error: interrupted\nNothing was changed.\n' });
  expect(await early.state()).toEqual([OLD, OLD]);
  const late = await signalledSync(started, 'commit map', 'SIGINT');
  expect([late.status, ...(await late.state())]).toEqual([0, NEW, NEW]);
});

for (const step of STEPS) {
  scenario(`a kill at '${step}' leaves a whole file, and the next sync tidies up`, async (start) => {
    const started = await start(CONFIG, filesWith({ 'hosts.map': OLD, 'new.map': NEW }));
    const { status, proxy, state } = await signalledSync(started, step, 'SIGKILL');
    expect([status, proxy.disk()]).toEqual([null, OLD]);
    await expect.poll(() => proxy.memory()).toBe(step === 'commit map' ? NEW : OLD);
    await new ManagedList('map', proxy.client, 'hosts.map').sync(pairsOf(NEW));
    expect(await state()).toEqual([NEW, NEW]);
  });
}

scenario('a connection lost in the middle of a large map changes nothing', async (start) => {
  const proxy = handle(await start(CONFIG, filesWith({ 'hosts.map': OLD })));
  let pieces = 0;
  const relay = await relayTo(proxy.socket, (sent) =>
    sent.startsWith('add map') && ++pieces === 3 ? 'cut' : undefined,
  );
  const sync = new ManagedList('map', new RuntimeClient(relay), 'hosts.map').sync(pairsOf(numbered(5000, 'new')));
  await expect(sync).rejects.toMatchObject({ exitCode: 2, hint: 'Nothing was changed.' });
  expect([await proxy.memory(), proxy.disk(), await proxy.command('show map @1 hosts.map')]).toEqual([OLD, OLD, '\n']);
});
