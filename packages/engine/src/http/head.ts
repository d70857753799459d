import { allocate, putText, readText, spells } from '../io/bytes.ts';
import type { HeadPool } from './head-pool.ts';

/** Values of `bodyLength` that are not lengths. */
export const CHUNKED = -1;
export const UNTIL_CLOSE = -2;

/** Three numbers a field: where its line starts, how long its name is, and where its value ends. */
export const FIELD = 3;
/** The `: ` after a name. */
const SEPARATOR = 2;
/** What HAProxy charges for a start line and for the end of the fields, beyond their text. */
const OVERHEAD = 21;
const LF = 10;
const CR = 13;
const SPACE = 32;
const COLON = 58;
const LINE_BREAKING = /[\r\n]/g;
const NOT_IN_A_WORD = /[\0-\x20]/g;

const percentEncode = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/**
 * The start line and fields of a request or a response, whatever protocol it came by. They are kept as HTTP/1 bytes
 * with lower-case names, and become text only when a rule asks. An edit appends to the bytes and moves offsets.
 *
 * Names given to its methods must be lower-case. An edit gives `false` when the head has no room left.
 */
export class Head {
  readonly bytes: Buffer;
  fields = new Int32Array(FIELD * 32);
  count = 0;
  used = 0;
  /** A bit for the length of each name that it has had, which answers most searches for an absent field. */
  nameLengths = 0;

  /** Empty in a response. */
  method = '';
  /** 0 in a request. */
  status = 0;
  /** As received: `1.0`, `1.1`, `2.0`. */
  version = '1.1';
  /** Where the request's target or the response's reason lies. */
  wordStart = 0;
  wordEnd = 0;
  /** The start line as it came lies before this offset, with its CRLF. 0 where there was none. */
  lineEnd = 0;
  /** The start line's bytes no longer say what its properties do. */
  lineEdited = false;
  /** The target is absolute only because HTTP/2 always names scheme and authority. HTTP/1 gets the path alone. */
  impliedOrigin = false;

  /** A length, CHUNKED or UNTIL_CLOSE. It frames the body on the way out, whatever rules do to the fields. */
  bodyLength = 0;
  framingEdited = false;
  /** Whether the sender's connection can carry another message after this one. */
  keepAlive = true;
  /** It has an `upgrade` field, and `connection` names it. */
  upgrade = false;

  #word: string | undefined = undefined;
  #originalLine: string | undefined = undefined;

  constructor(readonly pool: HeadPool) {
    this.bytes = allocate(pool.bufferSize);
  }

  /** A request's target, as in `/path?query`. */
  get target(): string {
    this.#word ??= readText(this.bytes, this.wordStart, this.wordEnd);
    return this.#word;
  }

  get reason(): string {
    return this.target;
  }

  /** The request line before any rewrite, as logs show it. */
  get originalLine(): string {
    this.#originalLine ??=
      this.lineEnd > 0
        ? readText(this.bytes, 0, this.lineEnd - 2)
        : `${this.method} ${this.target} HTTP/${this.version}`;
    return this.#originalLine;
  }

  /** The size that HAProxy 2.6 counts in logs and statistics: that of its inner form, not the bytes on the wire. */
  get countedSize(): number {
    let size = OVERHEAD + 'HTTP/1.1'.length + (this.status ? 3 : this.method.length) + this.wordEnd - this.wordStart;
    for (let at = 0; at < this.count * FIELD; at += FIELD) size += this.fields[at + 2] - this.fields[at] - SEPARATOR;
    return size;
  }

  /** Makes an empty head a request. */
  startRequest(method: string, target: string, version = '1.1'): boolean {
    this.method = method;
    this.version = version;
    return this.#setWord(target.replace(NOT_IN_A_WORD, percentEncode));
  }

  setMethod(method: string): void {
    this.#originalLine = this.originalLine;
    this.method = method.replace(NOT_IN_A_WORD, percentEncode);
    this.lineEdited = true;
  }

  setTarget(target: string): boolean {
    this.#originalLine = this.originalLine;
    return this.#setWord(target.replace(NOT_IN_A_WORD, percentEncode));
  }

  /** Also makes an empty head a response. */
  setStatus(status: number, reason: string): boolean {
    this.status = status;
    return this.#setWord(reason.replace(LINE_BREAKING, ' '));
  }

  /** The index of the first field with this name from `from` on, or -1. */
  find(name: string, from = 0): number {
    if ((this.nameLengths & (1 << name.length)) === 0) return -1;
    const { fields } = this;
    for (let index = from; index < this.count; index++) {
      if (fields[index * FIELD + 1] === name.length && spells(this.bytes, fields[index * FIELD], name)) return index;
    }
    return -1;
  }

  name(index: number): string {
    const start = this.fields[index * FIELD];
    return readText(this.bytes, start, start + this.fields[index * FIELD + 1]);
  }

  value(index: number): string {
    return readText(this.bytes, this.valueStart(index), this.valueEnd(index));
  }

  valueStart(index: number): number {
    return this.fields[index * FIELD] + this.fields[index * FIELD + 1] + SEPARATOR;
  }

  valueEnd(index: number): number {
    return this.fields[index * FIELD + 2];
  }

  /** The value of the first field with this name. */
  get(name: string): string | undefined {
    const index = this.find(name);
    return index < 0 ? undefined : this.value(index);
  }

  getAll(name: string): string[] {
    const values: string[] = [];
    for (let index = this.find(name); index >= 0; index = this.find(name, index + 1)) values.push(this.value(index));
    return values;
  }

  append(name: string, value: string): boolean {
    if (this.count * FIELD === this.fields.length) this.growFields();
    if (!this.#putField(this.count, name, value)) return false;
    this.count++;
    return true;
  }

  /** Replaces all fields of this name by one, at the end. */
  set(name: string, value: string): boolean {
    this.removeAll(name);
    return this.append(name, value);
  }

  /** Changes a field's value in its place. */
  replace(index: number, value: string): boolean {
    return this.#putField(index, this.name(index), value);
  }

  /** The fields after it move up by one. */
  remove(index: number): void {
    const { fields } = this;
    this.#noteEdit(fields[index * FIELD + 1]);
    this.count--;
    for (let at = index * FIELD; at < this.count * FIELD; at++) fields[at] = fields[at + FIELD];
  }

  removeAll(name: string): void {
    for (let index = this.find(name); index >= 0; index = this.find(name, index)) this.remove(index);
  }

  /** For a filter that changes the body. The fields follow when the head is sent. */
  reframe(bodyLength: number): void {
    this.bodyLength = bodyLength;
    this.framingEdited = true;
  }

  growFields(): void {
    const fields = new Int32Array(this.fields.length * 2);
    fields.set(this.fields);
    this.fields = fields;
  }

  clear(): void {
    this.count = 0;
    this.used = 0;
    this.nameLengths = 0;
    this.method = '';
    this.status = 0;
    this.version = '1.1';
    this.lineEnd = 0;
    this.lineEdited = false;
    this.impliedOrigin = false;
    this.bodyLength = 0;
    this.framingEdited = false;
    this.keepAlive = true;
    this.upgrade = false;
    this.#word = undefined;
    this.#originalLine = undefined;
  }

  #setWord(word: string): boolean {
    if (!this.#hasRoom(word.length)) return false;
    this.wordStart = this.used;
    this.used = putText(word, this.bytes, this.used);
    this.wordEnd = this.used;
    this.#word = word;
    this.lineEdited = true;
    return true;
  }

  #putField(index: number, name: string, value: string): boolean {
    if (!this.#hasRoom(name.length + SEPARATOR + value.length + 2)) return false;
    const { bytes, fields } = this;
    let valueEnd = putText(name, bytes, this.used);
    bytes[valueEnd++] = COLON;
    bytes[valueEnd++] = SPACE;
    for (let at = 0; at < value.length; at++) {
      const byte = value.charCodeAt(at) & 0xff;
      // Whatever a rule has computed, it stays one field.
      bytes[valueEnd++] = byte === CR || byte === LF ? SPACE : byte;
    }
    bytes[valueEnd] = CR;
    bytes[valueEnd + 1] = LF;
    fields[index * FIELD] = this.used;
    fields[index * FIELD + 1] = name.length;
    this.nameLengths |= 1 << name.length;
    fields[index * FIELD + 2] = valueEnd;
    this.used = valueEnd + 2;
    this.#noteEdit(name.length);
    return true;
  }

  /** The length is a cheap first test; the writer looks at the names. */
  #noteEdit(nameLength: number): void {
    if (nameLength === 'content-length'.length || nameLength === 'transfer-encoding'.length) this.framingEdited = true;
  }

  #hasRoom(size: number): boolean {
    if (this.used + size > this.bytes.length) this.#compact();
    return this.used + size <= this.bytes.length;
  }

  /** Reclaims the bytes of what edits have replaced or removed. */
  #compact(): void {
    const { bytes, fields, target } = this;
    const old = Buffer.from(bytes.subarray(0, this.used));
    this.#originalLine = this.originalLine;
    this.lineEdited = true;
    this.wordStart = 0;
    this.wordEnd = putText(target, bytes, 0);
    this.used = this.wordEnd;
    for (let at = 0; at < this.count * FIELD; at += FIELD) {
      const length = old.copy(bytes, this.used, fields[at], fields[at + 2] + 2);
      fields[at] = this.used;
      this.used += length;
      fields[at + 2] = this.used - 2;
    }
  }
}
