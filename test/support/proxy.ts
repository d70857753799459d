import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { availableDrivers } from '../../packages/engine/dist/io/drivers.js';
import { freePort } from './ports.ts';
import { findProgram, HAPROXYCTL, scratchFolder, testWith } from './programs.ts';
import { dial } from './wire.ts';

/** The real HAProxy, or the engine on its best driver or a named one. */
export type Target = 'haproxy' | 'engine' | `engine/${string}`;

export interface ProxyOptions {
  /** Written into the proxy's working folder, beside its config. */
  files?: Record<string, string | Buffer>;
  args?: string[];
  env?: Record<string, string>;
  /** Leaves out the `global` and `defaults` sections below. The config must then open `${SOCKET}` itself. */
  bare?: boolean;
  /** What it is given as descriptors 3 and up. */
  descriptors?: (number | 'pipe')[];
}

const PREAMBLE = `global
  nbthread 1
  maxconn 500
  stats socket "\${SOCKET}" level admin
  log stdout format raw local0 info
defaults
  mode http
  log global
  timeout connect 10s
  timeout client 20s
  timeout server 20s
`;

export function commandFor(target: Target): [string, ...string[]] {
  return target === 'haproxy' ? [findProgram('haproxy') ?? 'haproxy'] : [process.execPath, HAPROXYCTL, 'run'];
}

/**
 * Starts a proxy that lives until the test ends. In the config, `@1` to `@9` after `bind` stand for free loopback
 * addresses, whose ports come back as `port` (the first) and `ports[n]`. Lines before the first section go into
 * `defaults`.
 */
export async function startProxy(target: Target, config: string, options: ProxyOptions = {}) {
  const folder = scratchFolder(options.files);
  const socket = join(folder, 'admin.sock');
  const ports: number[] = [];
  const placeholder = /(?<=bind\s+)@(\d)/g;
  for (const [, number] of config.matchAll(placeholder)) ports[Number(number)] ??= await freePort();
  const text = config.replace(placeholder, (_, number) => `127.0.0.1:${ports[number]}`);
  const configFile = join(folder, 'haproxy.cfg');
  writeFileSync(configFile, `${options.bare ? '' : PREAMBLE}${text}\n`);

  const [program, ...args] = commandFor(target);
  const child = spawn(program, [...args, '-db', '-f', configFile, ...(options.args ?? [])], {
    cwd: folder,
    env: { ...process.env, SOCKET: socket, HAPROXYCTL_DRIVER: target.split('/')[1], ...options.env },
    stdio: ['ignore', 'pipe', 'pipe', ...(options.descriptors ?? [])],
  });
  const exited = once(child, 'exit');
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    await exited;
  };
  onTestFinished(() => stop());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('latin1').on('data', (more) => {
      output[name] += more;
    });
  }

  /** Sends one line to the stats socket as `echo | socat` would, and gives the whole reply. */
  const command = async (line: string) => (await dial(socket)).send(`${line}\n`).shutdown().readToEnd();
  while (!(await command('show info').catch(() => ''))) {
    if (child.exitCode !== null || child.signalCode !== null) {
      throw new Error(`${target} did not start:\n${output.stderr}`);
    }
    await new Promise((resolve) => setTimeout(resolve, 15));
  }

  const lines = () => output.stdout.split('\n').slice(0, -1);
  /** Waits until the proxy has logged `count` lines, and gives all that it has logged. */
  const logs = async (count = 1) => {
    await expect.poll(() => lines().length).toBeGreaterThanOrEqual(count);
    return lines();
  };
  return { port: ports[1], ports, socket, folder, configFile, child, exited, output, command, logs, stop };
}

export type Proxy = Awaited<ReturnType<typeof startProxy>>;
type Body = (start: (config: string, options?: ProxyOptions) => Promise<Proxy>, target: Target) => Promise<void>;

function runOn(targets: Target[], name: string, body: Body) {
  for (const target of targets) {
    const define = target === 'haproxy' ? testWith('haproxy') : test;
    define(`${name} [${target}]`, () => body((config, options) => startProxy(target, config, options), target));
  }
}

/** One test with literal expectations, run on the real HAProxy and on the engine. */
export function scenario(name: string, body: Body) {
  runOn(['haproxy', 'engine'], name, body);
}

/** Those that work here: a container may forbid io_uring. */
export const DRIVERS = await availableDrivers();

/** A scenario that leans on sockets' behaviour, and so runs on each of the engine's drivers. */
export function driverScenario(name: string, body: Body) {
  runOn(['haproxy', ...DRIVERS.map((driver): Target => `engine/${driver}`)], name, body);
}
