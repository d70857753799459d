import type { LogReader, LogRecord } from '@haproxyctl/logfmt';
import { printableJson } from '../output/escape.ts';
import { note } from '../output/print.ts';
import { nameOf } from '../support/text-file.ts';
import { readChunks } from './input.ts';
import { AMBIGUOUS_CAPTURES } from './remarks.ts';
import { addTally, emptyTally, type Job, Scanner } from './scanner.ts';

export function jsonLines(records: object[]): string {
  return printableJson(records.map((record) => `${JSON.stringify(record)}\n`).join(''));
}

/** Turns bytes into whole records, a batch for each chunk. */
export class RecordStream {
  readonly tally = emptyTally();
  readonly scanner: Scanner;
  #batch: LogRecord[] = [];
  #toldOfAmbiguity = false;

  constructor(job: Job) {
    const add = (reader: LogReader): void => void this.#batch.push(reader.record());
    this.scanner = new Scanner(job, () => ({ traffic: add, event: add }));
  }

  /** Columns that hold any record of these formats, so that a header can be written before the first is read. */
  columns(): string[] {
    const keys = this.scanner.reader.keys();
    const lone = keys.includes('request_headers') && keys.includes('response_headers') ? ['captured_headers'] : [];
    return [...new Set(['time', ...keys, ...lone, 'marked', 'truncated', 'event', 'message'])];
  }

  takeBatch(): LogRecord[] {
    const batch = this.#batch;
    this.#batch = [];
    if (!this.#toldOfAmbiguity && batch.some((record) => record.captured_headers)) {
      this.#toldOfAmbiguity = true;
      note(AMBIGUOUS_CAPTURES);
    }
    return batch;
  }

  async *read(paths: string[]): AsyncGenerator<LogRecord[]> {
    for (const path of paths) {
      try {
        for await (const chunk of readChunks(path)) {
          this.scanner.push(nameOf(path), chunk);
          yield this.takeBatch();
        }
      } finally {
        addTally(this.tally, this.scanner.finish());
      }
      yield this.takeBatch();
    }
  }
}
