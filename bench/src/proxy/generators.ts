import { readFileSync, rmSync } from 'node:fs';
import type { Load } from './loads.ts';
import { runTool } from './processes.ts';
import type { Stage } from './stage.ts';

export interface Traffic {
  readonly requests: number;
  /** In milliseconds. */
  readonly p99: number;
}

const MILLISECONDS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };

function target(load: Load, port: number): string[] {
  const headers = (load.headers ?? []).flatMap((header) => ['-H', header]);
  const url = `${load.tls ? 'https' : 'http'}://127.0.0.1:${port}${load.path ?? '/'}`;
  return ['-t1', `-c${load.connections ?? 64}`, ...headers, url];
}

/** As many requests as the proxy will take. Any failure among them spoils the run. */
export async function flatOut(load: Load, stage: Stage, port: number, seconds: number): Promise<Traffic> {
  if (load.http2) return h2load(['-m8', ...target(load, port)], stage, seconds);
  const report = await runTool('wrk', '--latency', '--timeout', '10s', `-d${seconds}s`, ...target(load, port));
  if (/Socket errors|Non-2xx/.test(report)) throw new Error(`requests failed:\n${report}`);
  const [, value, unit] = /99%\s+([\d.]+)(\w+)/.exec(report) ?? [];
  return { requests: Number(/(\d+) requests in/.exec(report)?.[1]), p99: Number(value) * MILLISECONDS[unit] };
}

/** A fixed number of requests a second, which wrk cannot do. */
export function paced(load: Load, stage: Stage, port: number, seconds: number, rate: number): Promise<Traffic> {
  return h2load(['--h1', `--rps=${rate / (load.connections ?? 64)}`, ...target(load, port)], stage, seconds);
}

async function h2load(args: string[], stage: Stage, seconds: number): Promise<Traffic> {
  const log = stage.file('h2load.log');
  rmSync(log, { force: true });
  const report = await runTool('h2load', `-D${seconds}`, `--log-file=${log}`, ...args);
  if (!/ 0 failed, 0 errored/.test(report)) throw new Error(`requests failed:\n${report}`);
  const lines = readFileSync(log, 'latin1').trimEnd().split('\n');
  const microseconds = Float64Array.from(lines, (line) => Number(line.split('\t')[2])).sort();
  return { requests: lines.length, p99: microseconds[Math.floor(lines.length * 0.99)] / 1000 };
}
