// The vocabulary of peers protocol 2.1. Where its description and HAProxy 2.6 differ, this follows HAProxy.
import type { CellImage } from '../../state/stick-table/cells.ts';
import { DATA_TYPES, type DataType, type Stored } from '../../state/stick-table/data-types.ts';
import type { Key, KeyType } from '../../state/stick-table/keys.ts';

export enum MessageClass {
  Control = 0,
  Error = 1,
  Table = 10,
  Reserved = 255,
}

export enum Control {
  ResyncRequest,
  /** Ends a lesson from a peer that is up to date. */
  ResyncFinished,
  /** Ends a lesson from a peer that is still learning itself. */
  ResyncPartial,
  ResyncConfirmed,
  Heartbeat,
}

export enum Complaint {
  Protocol,
  SizeLimit,
}

/** An incremental update leaves out its id, which is the previous one's plus 1. A timed one tells the time left. */
export enum TableMessage {
  Update = 128,
  IncrementalUpdate,
  Definition,
  Switch,
  Acknowledgement,
  TimedUpdate,
  IncrementalTimedUpdate,
}

/** From this type on, a length and a body follow a message's two bytes. */
export const FIRST_TYPE_WITH_BODY = 128;

export const KEY_TYPE_CODES: Record<KeyType, number> = { integer: 2, ip: 4, ipv6: 5, string: 6, binary: 7 };

/** By their numbers. */
export const DATA_TYPE_LIST = Object.keys(DATA_TYPES) as DataType[];

/** How many server names each side remembers for each direction of a connection. */
export const DICTIONARY_SIZE = 128;

/** How the sender's table is made. It holds for the updates that follow. */
export interface Definition {
  readonly id: number;
  readonly name: string;
  /** Undefined for a type that this version does not know. */
  readonly keyType: KeyType | undefined;
  /** In bytes. That of a string counts a final NUL. */
  readonly keySize: number;
  readonly expire: number;
  /** In the order of DATA_TYPES. */
  readonly stored: readonly Stored[];
}

export interface Update {
  /** 32 bits. */
  readonly id: number;
  readonly key: Key;
  readonly timeLeft: number | undefined;
  /** One for each value of the definition's `stored`. A name that the sender does not have is empty. */
  readonly cells: readonly CellImage[];
}

export type Message =
  | { readonly kind: 'control'; readonly control: Control }
  | { readonly kind: 'complaint'; readonly complaint: Complaint }
  | { readonly kind: 'definition'; readonly definition: Definition }
  | { readonly kind: 'update'; readonly table: number; readonly update: Update }
  | { readonly kind: 'acknowledgement'; readonly table: number; readonly id: number };

/** What a peer has sent cannot be read, and so neither can anything after it. */
export class ProtocolError extends Error {
  constructor(
    message: string,
    readonly complaint = Complaint.Protocol,
  ) {
    super(message);
  }
}

export function dataTypeBits(stored: readonly Stored[]): number {
  return stored.reduce((bits, { type }) => bits | (1 << DATA_TYPE_LIST.indexOf(type)), 0);
}
