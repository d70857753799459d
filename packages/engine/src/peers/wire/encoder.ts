import type { IpAddress } from '../../io/ip.ts';
import type { CellImage } from '../../state/stick-table/cells.ts';
import { DATA_TYPES, isArrayType } from '../../state/stick-table/data-types.ts';
import type { Key, KeyType } from '../../state/stick-table/keys.ts';
import { FieldWriter } from './fields.ts';
import {
  type Complaint,
  type Control,
  DATA_TYPE_LIST,
  type Definition,
  DICTIONARY_SIZE,
  dataTypeBits,
  KEY_TYPE_CODES,
  MessageClass,
  TableMessage,
  type Update,
} from './messages.ts';

/** The definition of one of this process's tables. */
export type OwnDefinition = Definition & { readonly keyType: KeyType };

function writeKey(body: FieldWriter, type: KeyType, key: Key): void {
  if (typeof key === 'number') body.word(key);
  else if (typeof key === 'string') (type === 'string' ? body.integer(key.length) : body).text(key);
  else writeAddress(body, type, key);
}

function writeAddress(body: FieldWriter, type: KeyType, { word0, word1, word2, word3 }: IpAddress): void {
  if (type === 'ipv6') body.word(word0).word(word1).word(word2);
  body.word(word3);
}

/** Writes what is sent to one peer after the greeting. */
export class Encoder {
  /** The server names that have been numbered, from id 1 at index 0. */
  readonly dictionary: string[] = [];
  /** The table that the peer takes the next update to be for. */
  current: OwnDefinition | undefined;
  readonly #output = new FieldWriter();
  readonly #body = new FieldWriter();
  readonly #name = new FieldWriter();
  #lastId: number | undefined;
  #namesNumbered = 0;

  /** The messages written since the last call, valid until the next one is written. */
  take(): Buffer {
    return this.#output.take();
  }

  control(control: Control): void {
    this.#output.byte(MessageClass.Control).byte(control);
  }

  complaint(complaint: Complaint): void {
    this.#output.byte(MessageClass.Error).byte(complaint);
  }

  /** `table` is the peer's id for it. */
  acknowledgement(table: number, id: number): void {
    this.#body.integer(table).word(id);
    this.#finish(TableMessage.Acknowledgement);
  }

  /** Defines the table first, unless the last update was for the same. */
  update(table: OwnDefinition, { id, key, timeLeft, cells }: Update): void {
    if (table !== this.current) this.#define(table);
    const body = this.#body;
    const follows = this.#lastId === (id - 1) >>> 0;
    this.#lastId = id;
    if (!follows) body.word(id);
    if (timeLeft !== undefined) body.word(timeLeft);
    writeKey(body, table.keyType, key);
    for (const cell of cells) this.#writeCell(cell);
    if (timeLeft === undefined) this.#finish(follows ? TableMessage.IncrementalUpdate : TableMessage.Update);
    else this.#finish(follows ? TableMessage.IncrementalTimedUpdate : TableMessage.TimedUpdate);
  }

  #define(table: OwnDefinition): void {
    const { id, name, keyType, keySize, expire, stored } = table;
    const body = this.#body.integer(id).integer(name.length).text(name);
    body.integer(KEY_TYPE_CODES[keyType]).integer(keySize).integer(dataTypeBits(stored)).integer(expire);
    for (const { type, length = 1, period = 0 } of stored) {
      const [isArray, isRate] = [isArrayType(type), DATA_TYPES[type] === 'rate'];
      if (isArray || isRate) body.integer(DATA_TYPE_LIST.indexOf(type));
      if (isArray) body.integer(length);
      if (isRate) body.integer(period);
    }
    this.#finish(TableMessage.Definition);
    this.current = table;
    this.#lastId = undefined;
    // A peer that lacks the previous table may have skipped its updates, and the names in them.
    this.dictionary.length = 0;
    this.#namesNumbered = 0;
  }

  #writeCell(cell: CellImage): void {
    if (typeof cell === 'number') this.#body.integer(cell);
    else if (typeof cell === 'string') this.#writeName(cell);
    else this.#body.integer(cell.age).integer(cell.current).integer(cell.previous);
  }

  #writeName(name: string): void {
    const known = this.dictionary.indexOf(name);
    if (known >= 0) {
      this.#name.integer(known + 1);
    } else if (name !== '') {
      const index = this.#namesNumbered++ % DICTIONARY_SIZE;
      this.dictionary[index] = name;
      this.#name
        .integer(index + 1)
        .integer(name.length)
        .text(name);
    }
    this.#body.part(this.#name);
  }

  #finish(type: TableMessage): void {
    this.#output.byte(MessageClass.Table).byte(type).part(this.#body);
  }
}
