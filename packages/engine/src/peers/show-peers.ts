import { clock, NEVER } from '../io/clock.ts';
import type { Timer } from '../io/timers.ts';
import { type Command, Refusal } from '../services/cli/command.ts';
import { pointerText } from '../services/pointers.ts';
import { formatAge, formatDate } from '../services/stream-list.ts';
import type { Exchange } from './exchange.ts';
import { type PeerGroup, PeerGroups } from './group.ts';
import type { Outbox } from './outbox.ts';
import type { Peer } from './peer.ts';
import { Status } from './wire/greeting.ts';
import { DICTIONARY_SIZE, dataTypeBits } from './wire/messages.ts';

const OUTCOMES = {
  unreachable: 'CONN',
  [Status.Accepted]: 'ESTA',
  [Status.TryAgain]: 'RETR',
  [Status.ProtocolError]: 'PROT',
  [Status.BadVersion]: 'VERS',
  [Status.WrongName]: 'NAME',
  [Status.UnknownPeer]: 'UNKN',
};

// Those of HAProxy's flags that scripts look at: how far the learning has come, and from whom.
const STAGE_FLAGS = { predecessor: 0x0, peers: 0x1, over: 0x3 };
const HAS_TEACHER = 0xc;
const IS_TEACHER = 0x100;
const IS_ALIVE = 0x20000000;
const NAMES_A_LINE = 4;

const handles = new WeakMap<object, string>();
let lastHandle = 0;

function handleOf(thing: object): string {
  if (!handles.has(thing)) handles.set(thing, pointerText(++lastHandle));
  return handles.get(thing) as string;
}

const hex = (value: number): string => `0x${value.toString(16)}`;

function timeLeft({ deadline }: Timer): string {
  return deadline === NEVER ? '<NEVER>' : formatAge(deadline - clock.now);
}

function statusOf({ call, outcome }: Peer): string {
  if (call) return call.hasSaidHello ? 'HSHK' : 'CONN';
  return outcome === undefined ? 'NONE' : OUTCOMES[outcome];
}

function* dictionaryLines(direction: string, names: readonly (string | undefined)[], size: number): Generator<string> {
  yield `        ${direction} dictionary cache:`;
  const items = Array.from({ length: size }, (_, index) => {
    return `  ${`${index}`.padStart(3)} -> ${names[index]?.replace(/[^!-~]/g, '?') ?? '-'}`;
  });
  for (let at = 0; at < size; at += NAMES_A_LINE) yield `        ${items.slice(at, at + NAMES_A_LINE).join('')}`;
}

function* tableLines({ exchange, group }: Peer, outbox: Outbox, withDictionary: boolean): Generator<string> {
  const { table, pushed, acknowledged } = outbox;
  const { journal, table: stickTable } = table.replica;
  const inbox = exchange?.inboxes.find((candidate) => candidate.table === table);
  const { id = 0, stored = [] } = inbox?.remote ?? {};
  const everyOutbox = group.peers.flatMap(({ outboxes }) => outboxes.filter((other) => other.table === table));
  const committed = Math.max(...everyOutbox.map((other) => other.pushed.update));
  yield `          ${handleOf(outbox)} local_id=${table.definition.id} remote_id=${id} flags=0x0 remote_data=${hex(dataTypeBits(stored))}`;
  yield `              last_acked=${inbox?.lastAcknowledged ?? 0} last_pushed=${pushed.update} last_get=${inbox?.lastReceived ?? 0} teaching_origin=0 update=${acknowledged.update}`;
  yield `              table:${handleOf(table)} id=${stickTable.spec.name} update=${journal.lastUpdate} localupdate=${journal.lastUpdate} commitupdate=${committed} refcnt=1`;
  if (!withDictionary) return yield '        Dictionary cache not dumped (use "show peers dict")';
  const sent = exchange?.encoder.dictionary ?? [];
  yield* dictionaryLines('TX', sent, sent.length);
  yield* dictionaryLines('RX', exchange?.decoder.dictionary ?? [], DICTIONARY_SIZE);
}

function* currentTableLines({ inboxes, currentInbox, encoder }: Exchange): Generator<string> {
  const lastSent = inboxes.find(({ table }) => table.definition === encoder.current);
  for (const [label, inbox] of [['remote_table', currentInbox] as const, ['last_local_table', lastSent] as const]) {
    if (!inbox) continue;
    const { replica, definition } = inbox.table;
    yield `        ${label}:${handleOf(inbox)} id=${replica.table.spec.name} local_id=${definition.id} remote_id=${inbox.remote?.id ?? 0}`;
  }
}

function* peerLines(peer: Peer, withDictionary: boolean): Generator<string> {
  const { exchange, call, counts, address, lastContactAt } = peer;
  const traits = `${peer.isLocal ? 'local' : 'remote'},${exchange || call ? 'active' : 'inactive'}`;
  const place = address?.ip ? `${address.ip}:${address.port}` : (address ?? '?');
  const lastContact = lastContactAt === undefined ? '<NEVER>' : formatAge(clock.now - lastContactAt);
  yield `  ${handleOf(peer)}: id=${peer.name}(${traits}) addr=${place} last_status=${statusOf(peer)} last_hdshk=${lastContact}`;
  yield [
    `        reconnect=${timeLeft(exchange?.silence ?? peer.redial)}`,
    `heartbeat=${exchange ? timeLeft(exchange.heartbeat) : '<NEVER>'} confirm=${counts.confirmations}`,
    `tx_hbt=${counts.heartbeatsSent} rx_hbt=${counts.heartbeatsReceived} no_hbt=${counts.silences}`,
    `new_conn=${counts.connections} proto_err=${counts.protocolErrors} coll=${counts.collisions}`,
  ].join(' ');
  const flags = `        flags=${hex((exchange ? IS_ALIVE : 0) | (peer.group.learning.teacher === peer ? IS_TEACHER : 0))}`;
  if (exchange) {
    yield `${flags} appctx:${handleOf(exchange)} st0=7 st1=0 task_calls=${exchange.turns} state=EST`;
    yield* currentTableLines(exchange);
  } else {
    yield call
      ? `${flags} appctx:${handleOf(call)} st0=6 st1=0 task_calls=1 state=${call.hasSaidHello ? 'EST' : 'CON'}`
      : flags;
  }
  if (peer.outboxes.length > 0) yield '        shared tables:';
  for (const outbox of peer.outboxes.toReversed()) yield* tableLines(peer, outbox, withDictionary);
}

function describe(group: PeerGroup, withDictionary: boolean): string {
  const { learning, peers, frontend } = group;
  const date = formatDate(clock.date()).replace(/\.\d+$/, '');
  const flags = hex(STAGE_FLAGS[learning.stage] | (learning.teacher ? HAS_TEACHER : 0));
  const turns = peers.reduce((sum, { exchange }) => sum + (exchange?.turns ?? 0), 0);
  const head = `${handleOf(group)}: [${date}] id=${frontend.name} disabled=0 flags=${flags} resync_timeout=${timeLeft(learning.timer)} task_calls=${turns}`;
  return `${[head, ...peers.toReversed().flatMap((peer) => [...peerLines(peer, withDictionary)])].join('\n')}\n\n`;
}

/** In HAProxy 2.6's shape and order: the last declared comes first. */
export const showPeers: Command = {
  name: 'show peers',
  usage: '[dict|-] [<section>]',
  help: 'show the peers, and how far each shared table has come',
  level: 'user',
  run({ runtime, args }) {
    const name = args[0] === 'dict' || args[0] === '-' ? args[1] : args[0];
    const groups = runtime.unit(PeerGroups).all.filter(({ frontend }) => !name || frontend.name === name);
    if (name && groups.length === 0) throw new Refusal('No such peers');
    return groups.toReversed().map((group) => describe(group, args[0] === 'dict'));
  },
};
