import { MessageChannel } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { Lock } from '../../src/state/lock.ts';
import { SharedMemory } from '../../src/state/memory.ts';
import { Threads } from '../../src/state/threads.ts';

test('a lock that a dead thread holds is taken over', () => {
  const memory = new SharedMemory();
  new Lock(memory, new Threads(1, 2)).acquire();
  new Lock(new SharedMemory(memory.buffers), new Threads(0, 2), 10).acquire();
  expect(new Int32Array(memory.buffers[0])[0]).toBe(1);
});

test('a call to all threads is answered without the one that has died', async () => {
  const { port1, port2 } = new MessageChannel();
  const threads = new Threads(0, 2);
  threads.connect(1, port1);
  const answers = threads.define('name', () => 'main').everywhere(undefined);
  port2.close();
  expect(await answers).toEqual(['main']);
});
