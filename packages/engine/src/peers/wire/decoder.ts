import { IpAddress } from '../../io/ip.ts';
import type { CellImage } from '../../state/stick-table/cells.ts';
import {
  DATA_TYPES,
  type DataKind,
  isArrayType,
  MAX_ELEMENTS,
  type Stored,
} from '../../state/stick-table/data-types.ts';
import type { Key, KeyType } from '../../state/stick-table/keys.ts';
import { FieldReader } from './fields.ts';
import {
  Complaint,
  Control,
  DATA_TYPE_LIST,
  type Definition,
  DICTIONARY_SIZE,
  FIRST_TYPE_WITH_BODY,
  KEY_TYPE_CODES,
  type Message,
  MessageClass,
  ProtocolError,
  TableMessage,
} from './messages.ts';

const HEADER_BYTES = 2;
/** Bounds what one connection can make the process remember. */
const MAX_TABLES = 4096;
const NOTHING = Buffer.alloc(0);

interface SendersTable {
  readonly definition: Definition;
  lastId: number;
}

/** Data types that came after 2.6 have higher numbers, so they stand last, and are left unread. */
function readStored(body: FieldReader, bits: number): Stored[] {
  return DATA_TYPE_LIST.flatMap((type, number): Stored | [] => {
    if ((bits & (1 << number)) === 0) return [];
    const [isArray, isRate] = [isArrayType(type), DATA_TYPES[type] === 'rate'];
    // Old peers do not tell their periods.
    if (!isArray && (!isRate || body.left === 0)) return { type, length: 1 };
    if (body.natural() !== number) throw new ProtocolError(`a table's definition does not describe its ${type}`);
    const length = isArray ? body.natural() : 1;
    if (length > MAX_ELEMENTS) throw new ProtocolError(`an array has ${length} elements`);
    return isRate ? { type, length, period: body.natural() } : { type, length };
  });
}

function readDefinition(body: FieldReader): Definition {
  const id = body.natural();
  const name = body.text(body.natural());
  const code = body.natural();
  const keyType = (Object.keys(KEY_TYPE_CODES) as KeyType[]).find((type) => KEY_TYPE_CODES[type] === code);
  const keySize = body.natural();
  const bits = body.integer();
  const expire = body.left > 0 ? body.natural() : 0;
  return { id, name, keyType, keySize, expire, stored: readStored(body, bits) };
}

function readKey(body: FieldReader, type: KeyType, size: number): Key {
  switch (type) {
    case 'integer':
      return body.word();
    case 'ip':
      return IpAddress.v4(body.word());
    case 'ipv6':
      return new IpAddress(6, body.word() | 0, body.word() | 0, body.word() | 0, body.word() | 0);
    case 'string':
      return body.text(body.natural()).split('\0', 1)[0];
    case 'binary':
      return body.text(size);
  }
}

/** Reads what one peer sends after its greeting. It skips messages of unknown types, and bytes after known fields. */
export class Decoder {
  /** The server names that the peer has numbered, from id 1 at index 0. */
  readonly dictionary: (string | undefined)[] = [];
  readonly #tables = new Map<number, SendersTable>();
  #current: SendersTable | undefined;
  #unfinished: Buffer = NOTHING;

  constructor(private readonly maxBodyBytes: number) {}

  /** The messages that these bytes complete. Throws a ProtocolError, after which it must not be used again. */
  *read(chunk: Buffer): Generator<Message> {
    const bytes = this.#unfinished.length > 0 ? Buffer.concat([this.#unfinished, chunk]) : chunk;
    const input = new FieldReader(bytes, 0, bytes.length);
    let consumed = 0;
    while (input.left >= HEADER_BYTES) {
      const [messageClass, type] = [input.byte(), input.byte()];
      if (messageClass === MessageClass.Reserved) throw new ProtocolError('a message is of the reserved class');
      const length = type < FIRST_TYPE_WITH_BODY ? 0 : this.#readLength(input);
      if (length === undefined || length > input.left) break;
      const message = this.#readMessage(messageClass, type, input.part(length));
      consumed = input.position;
      if (message) yield message;
    }
    this.#unfinished = consumed < bytes.length ? Buffer.from(bytes.subarray(consumed)) : NOTHING;
  }

  #readLength(input: FieldReader): number | undefined {
    if (!input.hasInteger) return undefined;
    const length = input.natural();
    if (length <= this.maxBodyBytes) return length;
    throw new ProtocolError(`a message of ${length} bytes is larger than tune.bufsize`, Complaint.SizeLimit);
  }

  #readMessage(messageClass: number, type: number, body: FieldReader): Message | undefined {
    if (messageClass === MessageClass.Control && type in Control) return { kind: 'control', control: type };
    if (messageClass === MessageClass.Error && type in Complaint) return { kind: 'complaint', complaint: type };
    if (messageClass !== MessageClass.Table) return undefined;
    switch (type) {
      case TableMessage.Definition:
        return this.#define(readDefinition(body));
      case TableMessage.Switch:
        this.#current = this.#tables.get(body.natural());
        return undefined;
      case TableMessage.Acknowledgement:
        return { kind: 'acknowledgement', table: body.natural(), id: body.word() };
      case TableMessage.Update:
      case TableMessage.TimedUpdate:
        return this.#readUpdate(body, true, type === TableMessage.TimedUpdate);
      case TableMessage.IncrementalUpdate:
      case TableMessage.IncrementalTimedUpdate:
        return this.#readUpdate(body, false, type === TableMessage.IncrementalTimedUpdate);
      default:
        return undefined;
    }
  }

  #define(definition: Definition): Message {
    this.#current = { definition, lastId: this.#tables.get(definition.id)?.lastId ?? 0 };
    this.#tables.set(definition.id, this.#current);
    if (this.#tables.size > MAX_TABLES) throw new ProtocolError(`more than ${MAX_TABLES} tables are defined`);
    return { kind: 'definition', definition };
  }

  /** Also for a table that this side does not have: the update may number a name that a later one refers to. */
  #readUpdate(body: FieldReader, numbered: boolean, timed: boolean): Message | undefined {
    const table = this.#current;
    if (!table?.definition.keyType) return undefined;
    const { id, keyType, keySize, stored } = table.definition;
    table.lastId = numbered ? body.word() : (table.lastId + 1) >>> 0;
    const timeLeft = timed ? body.word() : undefined;
    const key = readKey(body, keyType, keySize);
    const cells: CellImage[] = [];
    for (const { type, length = 1 } of stored) {
      for (let index = 0; index < length; index++) cells.push(this.#readCell(body, DATA_TYPES[type]));
    }
    return { kind: 'update', table: id, update: { id: table.lastId, key, timeLeft, cells } };
  }

  #readCell(body: FieldReader, kind: DataKind): CellImage {
    if (kind === 'name') return this.#readName(body.part(body.natural()));
    if (kind !== 'rate') return body.integer();
    return { age: body.integer() >>> 0, current: body.integer(), previous: body.integer() };
  }

  #readName(field: FieldReader): string {
    if (field.left === 0) return '';
    const id = field.natural();
    if (id < 1 || id > DICTIONARY_SIZE) throw new ProtocolError(`a server's name has the id ${id}`);
    if (field.left > 0) this.dictionary[id - 1] = field.text(field.natural());
    return this.dictionary[id - 1] ?? '';
  }
}
