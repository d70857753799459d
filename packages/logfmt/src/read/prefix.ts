import {
  BACKSLASH,
  CLOSE_BRACKET,
  COLON,
  DASH,
  DOT,
  find,
  isDigit,
  isLetter,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  startsWith,
  textOf,
} from './bytes.ts';
import { isoOfSyslogDate } from './dates.ts';
import type { LogRecord } from './record.ts';

const LEVELS = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'];
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const ESCAPE = 0x1b;
const UNDERSCORE = 0x5f;
const LETTER_T = 0x54;
const CONTAINER_STREAMS = ['stdout F ', 'stderr F '];
const MOST_LAYERS = 8;

/**
 * Finds what syslog, the journal or a container runtime put before a message. Prefixes nest (Docker's around
 * HAProxy's own), and a format may itself begin like one, so the end of every layer is a possible start.
 */
export class Prefix {
  /** Where the message may start, outermost first. The first is the start of the line. */
  readonly starts = new Int32Array(MOST_LAYERS + 1);
  count = 0;
  #bytes: Uint8Array = new Uint8Array(0);
  #end = 0;
  // Where each part begins, or -1. They are decoded only on demand.
  #priority = -1;
  #stamp = -1;
  #stampEnd = -1;
  #host = -1;
  #tag = -1;
  #processId = -1;
  /** `PROGRAM[PID]:`, which knows better than the `#processId` of an outer layer. */
  #tagWithId = -1;

  scan(bytes: Uint8Array, start: number, end: number): void {
    this.#bytes = bytes;
    this.#end = end;
    this.#priority = this.#stamp = this.#host = this.#tag = this.#processId = this.#tagWithId = -1;
    this.starts[0] = start;
    this.count = 1;
    let at = start;
    while (this.count < MOST_LAYERS) {
      const next = this.#layer(at);
      if (next < 0) return;
      at = Math.min(next, end);
      this.starts[this.count++] = at;
    }
  }

  /** The name of the program that syslog credits, if it names one. */
  program(): string | undefined {
    return this.#tag < 0 ? undefined : this.#word(this.#tag).replace(/(\[\d*\])?:$/, '');
  }

  /** Adds what the prefix says about a message that starts at `messageStart`, unless the message said it too. */
  describe(record: LogRecord, messageStart: number, now: number): void {
    const has = (part: number): boolean => part >= 0 && part < messageStart;
    if (has(this.#stamp)) record.time ??= isoOfSyslogDate(textOf(this.#bytes, this.#stamp, this.#stampEnd), now);
    if (has(this.#priority)) record.level ??= LEVELS[Number.parseInt(this.#word(this.#priority), 10) & 7];
    if (has(this.#host) && this.#bytes[this.#host] !== DASH) record.hostname ??= this.#word(this.#host);
    const tag = this.#tagWithId;
    const id = tag < 0 ? this.#processId : find(this.#bytes, OPEN_BRACKET, tag, this.#wordEnd(tag)) + 1;
    if (has(id) && isDigit(this.#bytes[id])) record.pid ??= Number.parseInt(this.#word(id), 10);
  }

  #word(start: number): string {
    return textOf(this.#bytes, start, this.#wordEnd(start));
  }

  #wordEnd(start: number): number {
    return find(this.#bytes, SPACE, start, this.#end);
  }

  /** The end of the prefix that starts here, or -1. */
  #layer(at: number): number {
    const bytes = this.#bytes;
    if (this.#end - at < 4) return -1;
    const first = bytes[at];
    if (first === LESS_THAN) return this.#afterPriority(at);
    if (isDigit(first)) {
      if (this.#isIsoStamp(at)) return this.#afterStamp(at, this.#wordEnd(at));
      // journalctl -o short-unix: `1770380054.123456`
      const isEpoch =
        this.#end - at > 18 && bytes[at + 17] === SPACE && bytes[at + 10] === DOT && bytes[at + 3] !== DOT;
      return isEpoch ? this.#afterTag(at + 18) : -1;
    }
    if (first === OPEN_BRACKET) return this.#afterUptime(at);
    if (first === ESCAPE) return this.#afterColouredName(at);
    if (!isLetter(first)) return -1;
    if (bytes[at + 3] === SPACE && this.#end - at > 16) {
      // RFC 3164: `Feb  6 12:14:14`
      if (bytes[at + 6] === SPACE && bytes[at + 9] === COLON && bytes[at + 12] === COLON) {
        return this.#afterStamp(at, this.#wordEnd(at + 15));
      }
      // journalctl -o short-full: `Fri 2026-02-06 12:14:14 UTC`
      if (bytes[at + 8] === DASH && bytes[at + 11] === DASH && bytes[at + 17] === COLON) {
        return this.#afterTag(this.#wordEnd(at + 24) + 1);
      }
    }
    return this.#afterName(at);
  }

  #isIsoStamp(at: number): boolean {
    const bytes = this.#bytes;
    return this.#end - at > 19 && bytes[at + 4] === DASH && bytes[at + 10] === LETTER_T && bytes[at + 13] === COLON;
  }

  #afterPriority(start: number): number {
    let at = start + 1;
    while (at < start + 4 && isDigit(this.#bytes[at])) at++;
    if (at === start + 1 || at >= this.#end || this.#bytes[at] !== GREATER_THAN) return -1;
    this.#priority = start + 1;
    at++;
    return startsWith(this.#bytes, at, this.#end, '1 ') && this.#isIsoStamp(at + 2) ? this.#afterRfc5424(at + 2) : at;
  }

  /** `STAMP HOST PROGRAM PID MESSAGE-ID STRUCTURED-DATA` */
  #afterRfc5424(start: number): number {
    const bytes = this.#bytes;
    const end = this.#end;
    this.#stamp = start;
    this.#stampEnd = this.#wordEnd(start);
    this.#host = this.#stampEnd + 1;
    this.#tag = this.#wordEnd(this.#host) + 1;
    this.#processId = this.#wordEnd(this.#tag) + 1;
    this.#tagWithId = -1;
    let at = this.#wordEnd(this.#wordEnd(this.#processId) + 1) + 1;
    while (at < end && bytes[at] === OPEN_BRACKET) {
      for (let quoted = false; at < end && (quoted || bytes[at] !== CLOSE_BRACKET); at++) {
        if (bytes[at] === BACKSLASH) at++;
        else if (bytes[at] === QUOTE) quoted = !quoted;
      }
      at++;
    }
    at = this.#wordEnd(at) + 1;
    // rsyslog keeps the space that followed the tag when it rewrites an older message.
    return at < end && bytes[at] === SPACE ? at + 1 : at;
  }

  #afterStamp(start: number, stampEnd: number): number {
    this.#stamp = start;
    this.#stampEnd = stampEnd;
    const at = stampEnd + 1;
    // Kubernetes' container logs
    if (this.#bytes[at + 6] === SPACE && CONTAINER_STREAMS.some((name) => startsWith(this.#bytes, at, this.#end, name)))
      return at + 9;
    const afterTag = this.#afterTag(at);
    if (afterTag < 0) return at;
    this.starts[this.count++] = at;
    return afterTag;
  }

  /** `[HOST] [FACILITY.LEVEL] PROGRAM[PID]:`. The third word counts only with a process id, as in BusyBox's logs. */
  #afterTag(start: number): number {
    const bytes = this.#bytes;
    let at = start;
    for (let word = 0; word < 3 && at < this.#end; word++) {
      const end = this.#wordEnd(at);
      const hasId = bytes[end - 2] === CLOSE_BRACKET;
      if (bytes[end - 1] === COLON && (hasId || (word < 2 && isLetter(bytes[at])))) {
        // An inner layer, such as HAProxy's own header inside a container's, knows better.
        if (word > 0) this.#host = start;
        this.#tag = at;
        if (hasId) this.#tagWithId = at;
        return end + 1;
      }
      // Neither a host nor a facility looks like this: it is the message.
      if (!isLetter(bytes[at]) && !isDigit(bytes[at])) return -1;
      at = end + 1;
    }
    return -1;
  }

  /** journalctl -o short-monotonic: `[  123.456789] HOST PROGRAM[PID]:` */
  #afterUptime(start: number): number {
    const close = find(this.#bytes, CLOSE_BRACKET, start, Math.min(start + 20, this.#end));
    if (this.#bytes[close] !== CLOSE_BRACKET || !/^ *\d+\.\d{6}$/.test(textOf(this.#bytes, start + 1, close)))
      return -1;
    return this.#afterTag(close + 2);
  }

  /** Docker Compose on a terminal. */
  #afterColouredName(start: number): number {
    const head = textOf(this.#bytes, start, Math.min(start + 100, this.#end));
    const match = /^\x1b\[[\d;]+m[\w.-]+ +\| ?\x1b\[0m ?/.exec(head);
    return match ? start + match[0].length : -1;
  }

  /** `haproxy[14]: ` alone, or Docker Compose's `web-1  | `. */
  #afterName(start: number): number {
    const bytes = this.#bytes;
    let at = this.#wordEnd(start);
    if (bytes[at - 1] === COLON && bytes[at - 2] === CLOSE_BRACKET) return this.#afterTag(start);
    // A format may be `%f | %b` too, but has no replica number, and cannot write two spaces in a row.
    const isReplica = isDigit(bytes[at - 1]) && (bytes[at - 2] === DASH || bytes[at - 2] === UNDERSCORE);
    if (!isReplica && bytes[at + 1] !== SPACE) return -1;
    while (at < this.#end && bytes[at] === SPACE) at++;
    return startsWith(bytes, at, this.#end, '| ') ? at + 2 : -1;
  }
}
