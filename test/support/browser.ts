import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './programs.ts';

type Result = ReturnType<typeof JSON.parse>;

const FLAGS = [
  '--headless',
  // Chromium's sandbox does not start as root, which is how CI runs.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  '--disable-gpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--remote-debugging-pipe',
];

/** One tab of a Chromium that lives until the test ends, and can reach only 127.0.0.1. */
export async function openBrowser() {
  const child = spawn('chromium', [...FLAGS, `--user-data-dir=${scratchFolder()}`, 'about:blank'], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const waiting = new Map<number, (result: Result) => void>();
  let unread = '';
  (child.stdio[4] as Readable).setEncoding('utf8').on('data', (text) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop() ?? '';
    for (const { id, result } of messages.map((message) => JSON.parse(message))) waiting.get(id)?.(result);
  });
  /** One call of the DevTools protocol. Its result is undefined if it failed. */
  const call = (method: string, params = {}, sessionId?: string) =>
    new Promise<Result>((resolve) => {
      const id = waiting.size + 1;
      waiting.set(id, resolve);
      (child.stdio[3] as Writable).write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });
  onTestFinished(async () => {
    void call('Browser.close');
    await exited;
  });
  const { targetId } = await call('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await call('Target.attachToTarget', { targetId, flatten: true });
  const send = (method: string, params = {}) => call(method, params, sessionId);
  return {
    send,
    visit: (url: string) => send('Page.navigate', { url }),
    evaluate: async (expression: string) =>
      (await send('Runtime.evaluate', { expression, returnByValue: true }))?.result.value,
    prefer: (value: 'light' | 'dark') =>
      send('Emulation.setEmulatedMedia', { features: [{ name: 'prefers-color-scheme', value }] }),
  };
}
