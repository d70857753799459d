/** How a value is held: `count` is unsigned and 32 bits wide, `total` 64, and a `rate` counts over a sliding period. */
export type DataKind = 'signed' | 'count' | 'total' | 'rate' | 'name';

/** In the order of HAProxy's dumps. A type's position is also its number in the peers protocol. */
export const DATA_TYPES = {
  server_id: 'signed',
  gpt0: 'count',
  gpc0: 'count',
  gpc0_rate: 'rate',
  conn_cnt: 'count',
  conn_rate: 'rate',
  conn_cur: 'count',
  sess_cnt: 'count',
  sess_rate: 'rate',
  http_req_cnt: 'count',
  http_req_rate: 'rate',
  http_err_cnt: 'count',
  http_err_rate: 'rate',
  bytes_in_cnt: 'total',
  bytes_in_rate: 'rate',
  bytes_out_cnt: 'total',
  bytes_out_rate: 'rate',
  gpc1: 'count',
  gpc1_rate: 'rate',
  server_key: 'name',
  http_fail_cnt: 'count',
  http_fail_rate: 'rate',
  gpt: 'count',
  gpc: 'count',
  gpc_rate: 'rate',
} as const satisfies Record<string, DataKind>;

export type DataType = keyof typeof DATA_TYPES;

export function isDataType(name: string): name is DataType {
  return Object.hasOwn(DATA_TYPES, name);
}

export function isArrayType(type: DataType): boolean {
  return type === 'gpt' || type === 'gpc' || type === 'gpc_rate';
}

/** Of an array. */
export const MAX_ELEMENTS = 100;

/** One item after `store`. */
export interface Stored {
  readonly type: DataType;
  /** How many elements an array has. */
  readonly length?: number;
  /** Of a rate, in milliseconds. */
  readonly period?: number;
}

/** One value in each entry of a table. */
export interface Column {
  readonly type: DataType;
  /** As dumps spell it: an array's elements are `gpc0`, `gpc1_rate`… */
  readonly label: string;
  readonly kind: DataKind;
  /** In 32-bit words from the start of the entry. */
  readonly offset: number;
  readonly period: number;
}

/** A server's name or address, with room for an IPv6 address and a port. */
export const NAME_WORDS = 16;
const WORDS: Record<DataKind, number> = { signed: 1, count: 1, total: 2, rate: 3, name: NAME_WORDS };

/** What a tracked client does, and the data that counts it. */
const EVENTS = {
  connection: ['conn_cur', 'conn_cnt', 'conn_rate'],
  session: ['sess_cnt', 'sess_rate'],
  request: ['http_req_cnt', 'http_req_rate'],
  /** The client's fault: a bad or denied request, or a 4xx reply. */
  error: ['http_err_cnt', 'http_err_rate'],
  /** The server's fault: a bad reply, or a 5xx other than 501 and 505. */
  failure: ['http_fail_cnt', 'http_fail_rate'],
  bytesIn: ['bytes_in_cnt', 'bytes_in_rate'],
  bytesOut: ['bytes_out_cnt', 'bytes_out_rate'],
} satisfies Record<string, DataType[]>;

export type TrackedEvent = keyof typeof EVENTS;

/** How `Layout.column` names an array's element. */
export function elementName(type: string, index: number): string {
  return `${type}[${index}]`;
}

/** Where each stored value lies in an entry. */
export class Layout {
  readonly columns: Column[] = [];
  readonly events: Record<TrackedEvent, Column[]>;
  /** The first word after the last column. */
  readonly end: number;
  readonly #byName = new Map<string, Column>();

  constructor(stored: readonly Stored[], start: number) {
    let offset = start;
    for (const [name, kind] of Object.entries(DATA_TYPES)) {
      const item = stored.find(({ type }) => type === name);
      if (!item) continue;
      const { type, length = 1, period = 0 } = item;
      for (let index = 0; index < length; index++, offset += WORDS[kind]) {
        const label = isArrayType(type) ? type.replace(/^gp./, `$&${index}`) : type;
        const column = { type, label, kind, offset, period };
        this.columns.push(column);
        if (!this.#byName.has(label)) this.#byName.set(label, column);
        if (isArrayType(type)) this.#byName.set(elementName(type, index), column);
      }
    }
    this.end = offset;
    const counting = Object.entries(EVENTS).map(([event, types]) => [
      event,
      types.flatMap((type) => this.column(type) ?? []),
    ]);
    this.events = Object.fromEntries(counting);
  }

  /** By a data type or an `elementName`. `gpc0` and its kin also find the matching element of an array. */
  column(name: string): Column | undefined {
    return this.#byName.get(name);
  }
}
