import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

/** The proxy has one core to itself. The load generator and the origin share the other. */
export const [PROXY_CORE, LOAD_CORE] = ['0', '1'];

const ENVIRONMENT = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

export interface Launch {
  readonly command: readonly string[];
  readonly cores: string;
  readonly env?: Record<string, string>;
  /** A descriptor for its standard output. */
  readonly output?: number;
}

/** A server that this benchmark has started. */
export class Daemon {
  #errors = '';

  private constructor(private readonly child: ChildProcess) {
    child.stderr?.on('data', (text) => {
      this.#errors += text;
    });
  }

  /** Settles once `port` accepts. */
  static async start({ command, cores, env, output }: Launch, port: number): Promise<Daemon> {
    const stdio = ['ignore' as const, output ?? ('ignore' as const), 'pipe' as const];
    const daemon = new Daemon(spawn('taskset', ['-c', cores, ...command], { env: { ...ENVIRONMENT, ...env }, stdio }));
    while (!(await accepts(port))) {
      if (daemon.child.exitCode !== null) throw new Error(`${command[0]} did not start: ${daemon.#errors}`);
      await sleep(20);
    }
    return daemon;
  }

  /** User and system time of all its threads, garbage collection and compilation included. */
  get cpuSeconds(): number {
    const tasks = `/proc/${this.child.pid}/task`;
    const nanoseconds = (task: string): number =>
      Number.parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8'), 10);
    return readdirSync(tasks).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e9;
  }

  get residentBytes(): number {
    return 1024 * Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))?.[1]);
  }

  async stop(): Promise<void> {
    if (this.child.exitCode !== null) throw new Error(`a server ended early: ${this.#errors}`);
    this.child.kill();
    await once(this.child, 'exit');
  }
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy() !== undefined));
    socket.on('error', () => resolve(false));
  });
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  server.close();
  return port;
}

/** Runs a tool on the load generator's core, and gives what it printed. */
export async function runTool(...command: string[]): Promise<string> {
  return (await promisify(execFile)('taskset', ['-c', LOAD_CORE, ...command], { env: ENVIRONMENT })).stdout;
}
