import { find, isDigit, OPEN_BRACE, SPACE, textOf, utf8Of } from './bytes.ts';
import type { CaptureNames } from './captures.ts';
import { jsonOfCbor } from './cbor.ts';
import { CONNECT_FORMAT, DETECTED_FORMATS, EXTENDED_FORMATS, readOwnJson } from './detection.ts';
import { openEnvelope } from './envelope.ts';
import { looksLikeSentence, readEvent } from './events.ts';
import { Layout } from './layout.ts';
import { Prefix } from './prefix.ts';
import type { LogRecord } from './record.ts';

/** One way in which lines may have been written. */
export interface LogSource {
  /** The format, with the config's quotes resolved. Without one: the `Connect from…` line of a bare frontend. */
  readonly format?: string;
  readonly frontend?: string;
  readonly captures?: CaptureNames;
}

export interface ReaderOptions {
  /** The `len` of each log target. A line of just that length was cut, even if it still fits its format. */
  readonly lineLimits?: readonly number[];
  /** In milliseconds since 1970. Syslog's dates name no year, and are taken to lie in the one before this. */
  readonly now?: number;
}

export type LineKind = 'traffic' | 'event' | 'unreadable' | 'blank';

const DEFAULT_LINE_LIMIT = 1024;
/** HAProxy takes no `len` below 80, and that counts the line feed. */
const SHORTEST_CUT_LINE = 79;
/** Syslog daemons rewrite the header, so a line that was cut at 1,024 bytes arrives a little shorter or longer. */
const SURELY_CUT_LINE = 950;
const FRONTEND = ['frontend'];

/**
 * Reads log lines in the given formats, or in the standard ones. `read` is all that most callers need. To go through
 * millions of lines, `scan` each one, and take only the values wanted with `record(keys)` or a `LogColumn`.
 */
export class LogReader {
  /** The bytes that hold the values of the line scanned last. */
  bytes: Uint8Array = new Uint8Array(0);
  /** The format that it matched, if it matched one. Outside this package it is good only for comparing with another. */
  layout: Layout | undefined;
  /** Whether the line as a whole was cut. */
  cut = false;
  readonly #layouts: Layout[];
  readonly #lastResorts: Layout[];
  readonly #detecting: boolean;
  readonly #anyLoose: boolean;
  readonly #lineLimits: readonly number[];
  readonly #now: number;
  readonly #prefix = new Prefix();
  #messageStart = 0;
  #envelopeTime: string | undefined;
  /** An event, or a line that was JSON already. */
  #whole: LogRecord | undefined;

  /** Throws a `FormatError` for a format that cannot be read. */
  constructor(sources: string | readonly LogSource[] = [], options: ReaderOptions = {}) {
    const given = typeof sources === 'string' ? [{ format: sources }] : sources;
    this.#detecting = given.length === 0;
    this.#layouts = this.#detecting ? DETECTED_FORMATS.map((format) => new Layout(format)) : layoutsOf(given);
    this.#lastResorts = this.#detecting ? EXTENDED_FORMATS.map((format) => new Layout(format)) : [];
    this.#anyLoose = this.#layouts.some((layout) => layout.loose);
    this.#lineLimits = options.lineLimits ?? [DEFAULT_LINE_LIMIT];
    this.#now = options.now ?? Date.now();
  }

  /** The keys that the formats give, in their order. Prefixes and events add a few more. */
  keys(): string[] {
    return [...new Set([...this.#layouts, ...this.#lastResorts].flatMap((layout) => layout.keys))];
  }

  /** The record of one line, without its line end. Undefined if it is blank or cannot be read. */
  read(line: string | Uint8Array): LogRecord | undefined {
    const bytes = typeof line === 'string' ? utf8Of(line) : line;
    const kind = this.scan(bytes, 0, bytes.length);
    return kind === 'traffic' || kind === 'event' ? this.record() : undefined;
  }

  /** Finds out what a line is, in time linear in its length. The bytes must stay as they are until the next call. */
  scan(bytes: Uint8Array, start: number, end: number): LineKind {
    const envelope = bytes[start] === OPEN_BRACE ? openEnvelope(bytes, start, end) : undefined;
    this.#envelopeTime = envelope?.time;
    return envelope ? this.#scanLine(envelope.message, 0, envelope.message.length) : this.#scanLine(bytes, start, end);
  }

  /** Decodes the line scanned last. With `keys` it may leave out the others; pass the same array each time. */
  record(keys?: readonly string[]): LogRecord {
    // `time` comes first, wherever it is found.
    const record: LogRecord =
      this.layout && !keys && !this.cut ? { ...this.layout.blank } : { time: undefined, ...this.#whole };
    if (this.cut) record.truncated = true;
    this.layout?.decode(record, this.bytes, keys);
    this.#prefix.describe(record, this.#messageStart, this.#now);
    record.time ??= this.#envelopeTime ?? null;
    return record;
  }

  #scanLine(bytes: Uint8Array, start: number, end: number): LineKind {
    this.layout = this.#whole = undefined;
    this.cut = false;
    const prefix = this.#prefix;
    prefix.scan(bytes, start, end);
    const message = prefix.starts[prefix.count - 1];
    if (this.#anyLoose && !isDigit(bytes[message]) && this.#scanEvent(bytes, message, end)) return 'event';
    if (message < end && this.#matchAny(this.#layouts, bytes, end, false)) return this.#matchedWhole(end - start);
    return this.#scanOddLine(bytes, start, message, end);
  }

  #matchedWhole(length: number): LineKind {
    this.cut = (this.layout as Layout).openEnded && this.#lineLimits.includes(length + 1);
    return 'traffic';
  }

  #scanOddLine(bytes: Uint8Array, start: number, message: number, end: number): LineKind {
    if (bytes.subarray(start, end).every((byte) => byte <= SPACE)) return 'blank';
    if (this.#scanEvent(bytes, message, end)) return 'event';
    if (this.#matchAny(this.#lastResorts, bytes, end, false)) return this.#matchedWhole(end - start);
    this.#messageStart = message;
    if (this.#detecting && bytes[message] === OPEN_BRACE) this.#whole = readOwnJson(bytes, message, end);
    if (this.#whole) return this.#whole.event ? 'event' : 'traffic';

    const length = end - start;
    if (length >= SHORTEST_CUT_LINE && this.#matchAny(this.#layouts, bytes, end, true)) {
      this.cut = length >= SURELY_CUT_LINE || (this.layout as Layout).foundDistinctiveValue();
      if (this.cut) return 'traffic';
      this.layout = undefined;
    }
    return this.#scanForeignMessage(bytes, start, message, end) ? 'event' : 'unreadable';
  }

  #scanEvent(bytes: Uint8Array, start: number, end: number): boolean {
    this.#messageStart = start;
    this.#whole = readEvent(textOf(bytes, start, end));
    return this.#whole !== undefined;
  }

  /** Syslog vouches that this is a whole message: another program's, or a sentence of HAProxy's that we do not know. */
  #scanForeignMessage(bytes: Uint8Array, lineStart: number, start: number, end: number): boolean {
    const message = textOf(bytes, start, end);
    const program = this.#prefix.program();
    const fromJournal = /^-- .* --$/.test(message) && start === lineStart;
    // Under a `log-tag` of its own, HAProxy is another program too; its records mostly start with an address.
    const isOther =
      program !== undefined && !/haproxy|hapee/i.test(program) && !isDigit(bytes[find(bytes, SPACE, start, end) - 1]);
    if (!fromJournal && !isOther && !(start > lineStart && looksLikeSentence(message))) return false;
    this.#messageStart = start;
    this.#whole = { event: 'other', ...(program && { program }), message };
    return true;
  }

  /** Tries the innermost start first: a format that begins with free text would swallow any prefix. */
  #matchAny(layouts: Layout[], bytes: Uint8Array, end: number, allowCut: boolean): boolean {
    for (let layer = this.#prefix.count - 1; layer >= 0; layer--) {
      const start = this.#prefix.starts[layer];
      let stranger: Layout | undefined;
      this.#messageStart = start;
      for (let index = 0; index < layouts.length; index++) {
        const layout = layouts[index];
        if (!this.#match(layout, bytes, start, end, allowCut)) continue;
        if (this.#detecting) {
          // The next line is most likely of the same kind.
          if (index > 0 && !allowCut && layouts === this.#layouts) layouts.unshift(...layouts.splice(index, 1));
          return true;
        }
        if (layouts.length === 1 || this.#namesOwnFrontend(layout)) return true;
        stranger ??= layout;
      }
      if (stranger) return this.#match(stranger, bytes, start, end, allowCut);
    }
    this.layout = undefined;
    return false;
  }

  #match(layout: Layout, bytes: Uint8Array, start: number, end: number, allowCut: boolean): boolean {
    this.layout = layout;
    this.bytes = bytes;
    if (layout.encoding !== 'cbor') return layout.matcher.match(bytes, start, end, allowCut);
    const json = jsonOfCbor(bytes, start, end);
    if (json) this.bytes = json;
    return json !== undefined && layout.matcher.match(json, 0, json.length, allowCut);
  }

  #namesOwnFrontend(layout: Layout): boolean {
    if (!layout.keys.includes('frontend')) return true;
    const record: LogRecord = {};
    layout.decode(record, this.bytes, FRONTEND);
    return layout.frontends.has(record.frontend ?? '');
  }
}

function layoutsOf(sources: readonly LogSource[]): Layout[] {
  const layouts = new Map<string, Layout>();
  for (const { format = CONNECT_FORMAT, frontend = '', captures } of sources) {
    const layout = layouts.get(format) ?? new Layout(format);
    layout.frontends.set(frontend, captures);
    layouts.set(format, layout);
  }
  return [...layouts.values()].sort((a, b) => b.strictness - a.strictness);
}
