import { STANDARD_FORMATS } from '../catalog/standard-formats.ts';
import { TAGS } from '../catalog/tags.ts';
import { textOf } from './bytes.ts';
import { isoOfLogDate, TIME_SOURCES, timeOf } from './dates.ts';
import type { LogRecord } from './record.ts';
import { storeRequest, storeUri } from './values.ts';

/** What a frontend logs when nothing chooses a format. */
export const CONNECT_FORMAT = 'Connect from %ci:%cp to %fi:%fp (%f/%(mode)[str(HTTP)])';

const { http, https, tcp, clf, tcpClf } = STANDARD_FORMATS;

/** No line fits two of these. */
export const DETECTED_FORMATS = [http, https, tcp, clf, tcpClf, CONNECT_FORMAT];

/** A standard format with additions of the user's own, which are kept as one text. Tried when all else has failed. */
export const EXTENDED_FORMATS = [https, http, tcp].map((format) => `${format} %(extra)[str(-)]`);

const TELLING_KEYS = ['client_ip', 'frontend', 'status', 'termination_state', 'event'];

/** Far beyond any log, and far below what would overflow the stack of whoever prints the record. */
const DEEPEST_JSON = 100;

function isTooDeep(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === DEEPEST_JSON || Object.values(value).some((item) => isTooDeep(item, depth + 1));
}

/** A JSON line whose keys are this reader's own, as `log parse` and the `json` preset write them. */
export function readOwnJson(bytes: Uint8Array, start: number, end: number): LogRecord | undefined {
  let record: LogRecord;
  try {
    record = JSON.parse(textOf(bytes, start, end));
  } catch {
    return undefined;
  }
  if (!TELLING_KEYS.some((key) => Object.hasOwn(record, key)) || isTooDeep(record)) return undefined;
  for (const { field, type } of TAGS) {
    const value = record[field];
    if (type === 'number' && typeof value === 'string' && /^[+-]?\d{1,15}$/.test(value))
      Object.assign(record, { [field]: Number(value) });
  }
  if (!Array.isArray(record.marked)) delete record.marked;
  if (typeof record.request === 'string' && record.uri === undefined) storeRequest(record, record.request);
  if (typeof record.uri === 'string' && record.path === undefined) storeUri(record, record.uri);
  for (const key of TIME_SOURCES) {
    const value = record[key];
    if (typeof value === 'string') record[key] = isoOfLogDate(value) ?? value;
    record.time ??= timeOf(record, key);
  }
  return record;
}
