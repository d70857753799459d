import { describeError } from '../output/print.ts';
import { shortAddress } from '../prompt/target.ts';
import { Terminal } from '../prompt/terminal/terminal.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import { type Change, type Controls, INITIAL_CONTROLS, pressInTop } from './controls.ts';
import { Dashboard } from './dashboard.tsx';
import { Monitor } from './monitor.ts';

async function apply(
  client: RuntimeClient,
  { server, setting, value }: Change,
  signal: AbortSignal,
): Promise<Controls['notice']> {
  try {
    await client.send(['set', 'server', server, setting, value], { signal });
    return { text: `Set the ${setting} of ${server} to ${value}.` };
  } catch (error) {
    const text = signal.aborted
      ? 'Stopped. The change may or may not have been made.'
      : describeError(error).replaceAll('\n', ' ');
    return { text, failed: true };
  }
}

async function interact(terminal: Terminal, client: RuntimeClient, monitor: Monitor): Promise<void> {
  const { keyboard } = terminal;
  const readOnly = client.options.readOnly === true;
  let controls = INITIAL_CONTROLS;
  for (;;) {
    const { columns: width, rows: height } = terminal;
    if (!keyboard.hasKeys)
      terminal.draw(
        <Dashboard
          target={shortAddress(client)}
          snapshot={monitor.snapshot}
          {...{ controls, readOnly, width, height }}
        />,
      );
    const key = await keyboard.readSingle();
    if (key.name === 'redraw') continue;
    controls = pressInTop(controls, key, { readings: monitor.snapshot.readings, readOnly });
    const { request } = controls;
    if (request === 'quit') return;
    if (request === 'next-table') monitor.nextTable();
    else if (request) {
      controls = { ...controls, notice: await keyboard.interruptible((signal) => apply(client, request, signal)) };
      monitor.hurry();
    }
  }
}

/** The live dashboard, until the user leaves. It fails only if HAProxy cannot be reached at the start. */
export async function runTop(client: RuntimeClient, interval: number): Promise<void> {
  const leaving = new AbortController();
  const monitor = new Monitor(client, interval, leaving.signal);
  await monitor.look();
  await Terminal.use(async (terminal) => {
    const running = monitor.run(() => terminal.keyboard.wake());
    await terminal.fullScreen(() => interact(terminal, client, monitor)).finally(() => leaving.abort());
    await running;
  });
}
