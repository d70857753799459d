import { LogReader } from '@haproxyctl/logfmt';
import type { ReaderPlan } from './config-sources.ts';
import { LineSplitter, LONGEST_LINE } from './lines.ts';
import { type Criteria, Selection } from './selection.ts';

/** What to read and what to keep, as plain data that can be sent to a thread. */
export interface Job extends ReaderPlan, Criteria {}

export interface UnreadableLine {
  readonly file: string;
  readonly line: number;
  readonly reason: string;
}

/** The account of a stretch of lines, whatever the selection kept. */
export interface Tally {
  lines: number;
  /** Traffic lines. */
  understood: number;
  events: number;
  unreadable: number;
  /** The first of them. */
  unreadableLines: UnreadableLine[];
  timeless: number;
}

const MOST_LISTED = 1000;
const EXCERPT_LENGTH = 100;

export function emptyTally(): Tally {
  return { lines: 0, understood: 0, events: 0, unreadable: 0, unreadableLines: [], timeless: 0 };
}

/** Adds a later stretch, whose first line comes after `linesBefore` others of its file. */
export function addTally(total: Tally, part: Tally, linesBefore = 0): void {
  for (const key of ['lines', 'understood', 'events', 'unreadable', 'timeless'] as const) total[key] += part[key];
  for (const fault of part.unreadableLines.slice(0, MOST_LISTED - total.unreadableLines.length)) {
    total.unreadableLines.push({ ...fault, line: fault.line + linesBefore });
  }
}

export interface Consumer {
  traffic(reader: LogReader): void;
  event(reader: LogReader): void;
  /** The bytes of the lines so far are about to change. */
  settle?(): void;
}

/** Takes the bytes of one input after another, hands on the lines that the job selects, and accounts for all. */
export class Scanner<C extends Consumer = Consumer> {
  readonly reader: LogReader;
  readonly consumer: C;
  readonly #selection: Selection;
  readonly #splitter = new LineSplitter((bytes, start, end) => this.#visit(bytes, start, end));
  #tally = emptyTally();
  #file = '';

  constructor(job: Job, consumerFor: (reader: LogReader) => C) {
    this.reader = new LogReader(job.sources, { lineLimits: job.lineLimits });
    this.#selection = new Selection(job);
    this.consumer = consumerFor(this.reader);
  }

  push(file: string, chunk: Buffer): void {
    this.#file = file;
    this.#splitter.push(chunk);
    this.consumer.settle?.();
  }

  /** Ends an input, even in the middle of a line. */
  finish(): Tally {
    this.#splitter.flush();
    this.consumer.settle?.();
    return this.takeTally();
  }

  /** The account since it was last taken. */
  takeTally(): Tally {
    const tally = { ...this.#tally, timeless: this.#selection.timeless };
    this.#tally = emptyTally();
    this.#selection.timeless = 0;
    return tally;
  }

  #visit(bytes: Buffer, start: number, end: number): void {
    const { reader } = this;
    const tally = this.#tally;
    const kind = end - start > LONGEST_LINE ? 'unreadable' : reader.scan(bytes, start, end);
    tally.lines++;
    if (kind === 'traffic') {
      tally.understood++;
      if (this.#selection.keeps(reader)) this.consumer.traffic(reader);
    } else if (kind === 'event') {
      tally.events++;
      if (this.#selection.keeps(reader)) this.consumer.event(reader);
    } else if (kind === 'unreadable' && tally.unreadable++ < MOST_LISTED) {
      tally.unreadableLines.push({ file: this.#file, line: tally.lines, reason: reasonFor(bytes, start, end) });
    }
  }
}

function reasonFor(bytes: Buffer, start: number, end: number): string {
  if (end - start > LONGEST_LINE) return 'the line is longer than 1 MiB';
  const excerpt = bytes.toString('utf8', start, Math.min(end, start + EXCERPT_LENGTH));
  return `the line does not fit the format: ${excerpt}${end - start > EXCERPT_LENGTH ? '…' : ''}`;
}
