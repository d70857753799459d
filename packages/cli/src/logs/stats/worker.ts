import { parentPort, workerData } from 'node:worker_threads';
import { type Job, Scanner, type Tally } from '../scanner.ts';
import { type SharedFile, scanSegments } from './segments.ts';
import { Totals, type TotalsData } from './totals.ts';

export interface Assignment {
  readonly job: Job;
  readonly file: SharedFile;
}

export interface Share {
  readonly totals: TotalsData;
  readonly tallies: [segment: number, tally: Tally][];
}

const { job, file } = workerData as Assignment;
const scanner = new Scanner(job, (reader) => new Totals(reader));
const tallies = [...scanSegments(file, scanner)];
const totals = scanner.consumer;
const lists = [totals.paths, totals.clients, totals.servers];
const buffers = lists.flatMap((list) => [list.keys.buffer, list.slots.buffer] as ArrayBuffer[]);
parentPort?.postMessage({ totals, tallies } satisfies Share, buffers);
