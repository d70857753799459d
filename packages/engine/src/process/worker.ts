// The entry point of each thread other than the main one.
import { parentPort, workerData } from 'node:worker_threads';
import { formatDiagnostic } from '../config/diagnostics.ts';
import { parseConfig } from '../config/reader.ts';
import { SharedMemory } from '../state/memory.ts';
import { Threads } from '../state/threads.ts';
import { load } from './load.ts';
import { EngineThread } from './thread.ts';
import type { WorkerOrder, WorkerReport, WorkerSetup } from './workers.ts';

const { id, count, sources, readOptions, folder, overrides, driver, buffers, descriptors, ports }: WorkerSetup =
  workerData;
const report = (message: WorkerReport): void => parentPort?.postMessage(message);

const threads = new Threads(id, count);
const memory = new SharedMemory(buffers);
const options = { threads, memory, folder, overrides, console: (line: string) => report({ console: line }) };
const { runtime, loader } = load(parseConfig(sources, readOptions), options);
await loader.runSlowWork();
// The main thread has loaded the same config, so only a file that has changed since can cause this.
if (loader.failed) throw new Error(loader.diagnostics.map(formatDiagnostic).join('\n'));

const thread = new EngineThread(runtime);
await thread.prepare(driver, { descriptors });
for (const [other, port] of ports) threads.connect(other, port);

parentPort?.on('message', async (order: WorkerOrder) => {
  await thread[order]();
  report({ done: order });
  if (order === 'stop') parentPort?.close();
});
report({ done: 'prepare' });
