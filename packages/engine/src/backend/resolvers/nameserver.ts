import { randomInt } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { type Answer, type DecodedPacket, decode, encode, RECURSION_DESIRED } from 'dns-packet';
import type { SocketAddress } from '../../io/address.ts';
import { clock } from '../../io/clock.ts';
import { DEAF, type Driver } from '../../io/transport.ts';

export type RecordType = 'A' | 'AAAA' | 'SRV';

export interface Question {
  /** In lower case, without a final dot. */
  readonly name: string;
  readonly type: RecordType;
}

/** The counters of `show resolvers`, in its order. */
export const COUNTERS = [
  'sent',
  'snd_error',
  'valid',
  'update',
  'cname',
  'cname_error',
  'any_err',
  'nx',
  'timeout',
  'refused',
  'other',
  'invalid',
  'too_big',
  'truncated',
  'outdated',
] as const;
export type Counter = (typeof COUNTERS)[number];

export interface Records {
  readonly from: Nameserver;
  /** Those of the type that was asked for, at the end of any aliases. There is at least one. */
  readonly answers: readonly Answer[];
  readonly additionals: readonly Answer[];
}

/** A failure is named by the counter that it goes to. */
export type Reply = Records | Counter;

const RESPONSE_CODES: Readonly<Record<number, Counter>> = { 3: 'nx', 5: 'refused' };
const IDS = 0x10000;
const HEADER_BYTES = 12;

export const canonical = (name: string): string => name.toLowerCase().replace(/\.$/, '');

/** Whether a name can be put in a query (RFC 1035, 2.3.4). */
export function isDomainName(name: string): boolean {
  return name.length <= 254 && /^(?:[\w-]{1,63}(?:\.|$))+$/.test(name);
}

function readRecords(packet: DecodedPacket, { name, type }: Question, from: Nameserver): Reply {
  const { flags = 0, answers: all = [], additionals = [] } = packet;
  const code = flags & 0xf;
  if (code !== 0) return RESPONSE_CODES[code] ?? 'other';
  // Part of a list of addresses will do; part of a list of services would take the rest out of use.
  if (packet.flag_tc && (type === 'SRV' || all.length === 0)) return 'truncated';
  if (all.length === 0) return 'any_err';
  let owner = name;
  for (const record of all)
    if (record.type === 'CNAME' && canonical(record.name) === owner) owner = canonical(record.data);
  const answers = all.filter((record) => record.type === type && canonical(record.name) === owner);
  if (answers.length > 0) return { from, answers, additionals };
  return owner === name ? 'other' : 'cname_error';
}

/** One `nameserver` line: sends questions over UDP or TCP, and matches the replies to them. */
export class Nameserver {
  /** Unknown until its name has been looked up, before the start. */
  address: SocketAddress | undefined = undefined;
  readonly counters = Object.fromEntries(COUNTERS.map((name) => [name, 0])) as Record<Counter, number>;
  readonly #open = new Map<number, { question: Question; hear(reply: Reply): void }>();
  #socket: Promise<Socket> | undefined;

  constructor(
    readonly name: string,
    private readonly overTcp: boolean,
    /** `accepted_payload_size` */
    private readonly payloadSize: number,
  ) {}

  /** Calls `hear` at most once. Gives a function that withdraws the question. */
  ask(question: Question, driver: Driver, hear: (reply: Reply) => void): () => void {
    if (!this.address || this.#open.size >= IDS / 2) {
      this.counters.snd_error++;
      return () => {};
    }
    let id = randomInt(IDS);
    while (this.#open.has(id)) id = randomInt(IDS);
    const entry = { question, hear };
    this.#open.set(id, entry);
    const size = { type: 'OPT', name: '.', udpPayloadSize: this.payloadSize } as Answer;
    const query = encode({ id, type: 'query', flags: RECURSION_DESIRED, questions: [question], additionals: [size] });
    this.counters.sent++;
    const hangUp = this.overTcp
      ? this.#sendStream(query, this.address, driver)
      : this.#sendDatagram(query, this.address);
    return () => {
      if (this.#open.get(id) === entry) this.#open.delete(id);
      hangUp?.();
    };
  }

  close(): void {
    void this.#socket?.then((socket) => socket.close());
    this.#socket = undefined;
  }

  /** The socket is connected, so that the kernel drops what anyone else sends to it. */
  #sendDatagram(query: Buffer, { ip, port }: SocketAddress): undefined {
    const onError = (error?: Error | null): void => {
      if (error) this.counters.snd_error++;
    };
    this.#socket ??= new Promise((resolve) => {
      const socket = createSocket(ip?.family === 6 ? 'udp6' : 'udp4').unref();
      socket.on('error', onError).on('message', (message) => this.#receive(message));
      socket.connect(port, `${ip}`, () => resolve(socket));
    });
    this.#socket
      .then((socket) => socket.send(query, onError))
      .catch((error) => {
        // There was no route when it connected. There may be one by the next question.
        onError(error);
        this.close();
      });
  }

  /** RFC 1035, 4.2.2: each message follows its length. */
  #sendStream(query: Buffer, address: SocketAddress, driver: Driver): () => void {
    let input = Buffer.alloc(0);
    const transport = driver.connect(address, {
      ...DEAF,
      onConnected() {
        transport.writeText(String.fromCharCode(query.length >> 8, query.length & 0xff) + query.toString('latin1'));
        transport.resume();
      },
      onData: (bytes, start, end) => {
        input = Buffer.concat([input, bytes.subarray(start, end)]);
        if (input.length < 2 || input.length < 2 + input.readUInt16BE()) return;
        transport.pause();
        this.#receive(input.subarray(2, 2 + input.readUInt16BE()));
      },
      onError: () => void this.counters.snd_error++,
    });
    return () => transport.close();
  }

  #receive(message: Buffer): void {
    clock.tick();
    const id = message.length < HEADER_BYTES ? undefined : message.readUInt16BE();
    const entry = id === undefined ? undefined : this.#open.get(id);
    if (id === undefined || !entry) {
      this.counters[id === undefined ? 'invalid' : 'outdated']++;
      return;
    }
    const reply = message.length > this.payloadSize ? 'too_big' : this.#read(message, entry.question);
    this.counters[typeof reply === 'string' ? reply : 'valid']++;
    this.#open.delete(id);
    entry.hear(reply);
  }

  #read(message: Buffer, question: Question): Reply {
    try {
      const packet = decode(message);
      const reply = readRecords(packet, question, this);
      const isOurs = packet.type === 'response' && canonical(packet.questions?.[0]?.name ?? '') === question.name;
      return isOurs || typeof reply === 'string' ? reply : 'other';
    } catch {
      return 'invalid';
    }
  }
}
