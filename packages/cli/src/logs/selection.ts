import type { LogReader } from '@haproxyctl/logfmt';
import { compileWhere, namedColumns } from '../output/query.ts';

export interface Criteria {
  readonly where: string[];
  /** Both bounds count as inside. */
  readonly since?: number;
  readonly until?: number;
}

/** `--where`, `--since` and `--until`, judged on the fewest fields that they need. */
export class Selection {
  /** Lines that a time bound left out because they have no time. */
  timeless = 0;
  readonly #keys: string[];
  readonly #criteria: Criteria;
  readonly #timed: boolean;
  readonly #meets: (row: Record<string, unknown>) => boolean;

  constructor(criteria: Criteria) {
    this.#criteria = criteria;
    this.#timed = criteria.since !== undefined || criteria.until !== undefined;
    this.#keys = [...namedColumns({ where: criteria.where }), ...(this.#timed ? ['time'] : [])];
    this.#meets = compileWhere(criteria.where);
  }

  keeps(reader: LogReader): boolean {
    if (this.#keys.length === 0) return true;
    const record = reader.record(this.#keys);
    if (!this.#meets(record)) return false;
    if (!this.#timed) return true;
    const { since = Number.NEGATIVE_INFINITY, until = Number.POSITIVE_INFINITY } = this.#criteria;
    const time = Date.parse(record.time ?? '');
    if (Number.isNaN(time)) this.timeless++;
    return time >= since && time <= until;
  }
}
