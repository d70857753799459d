import { randomInt } from 'node:crypto';
import type { SocketAddress } from '../io/address.ts';
import { clock } from '../io/clock.ts';
import { Timer } from '../io/timers.ts';
import { Logger, LogLevel } from '../state/logger.ts';
import type { Server } from '../state/server.ts';
import { Call, type Caller } from './call.ts';
import { Exchange } from './exchange.ts';
import type { PeerGroup } from './group.ts';
import { type Line, PATIENCE_MS } from './line.ts';
import { Outbox } from './outbox.ts';
import { helloText, Status, type Version } from './wire/greeting.ts';

/** After a loss both sides dial, and two calls that cross end each other. A random wait parts them. */
const REDIAL_MS = { min: 50, max: 2050 };
const LOCAL_REDIAL_MS = 100;
/** Nothing listens at the address. */
const ABSENT = ['ECONNREFUSED', 'ENOENT'];

const REFUSALS: Record<number, string | undefined> = {
  [Status.ProtocolError]: 'it does not speak the peers protocol',
  [Status.BadVersion]: 'it speaks another version of the peers protocol',
  [Status.WrongName]: 'it goes by another name',
  [Status.UnknownPeer]: 'it does not count this one among its peers',
};

/**
 * One member of a `peers` section, and the one connection with it. The local peer stands for the other process during
 * a reload: the old one, which teaches, or the new one.
 */
export class Peer implements Caller {
  /** Set before the start. */
  address: SocketAddress | undefined;
  readonly outboxes: readonly Outbox[];
  call: Call | undefined;
  exchange: Exchange | undefined;
  readonly redial: Timer = new Timer({ onTimeout: () => this.dial() });
  /** How the last greeting ended, or `unreachable` if the last call got no status. */
  outcome: Status | 'unreachable' | undefined;
  lastContactAt: number | undefined;
  readonly counts = {
    connections: 0,
    collisions: 0,
    confirmations: 0,
    heartbeatsSent: 0,
    heartbeatsReceived: 0,
    silences: 0,
    protocolErrors: 0,
  };
  #version: Version = '2.1';
  #lastWarning = '';

  constructor(
    readonly group: PeerGroup,
    readonly server: Server,
  ) {
    this.outboxes = group.tables.map((table) => new Outbox(table));
  }

  get name(): string {
    return this.server.name;
  }

  get isLocal(): boolean {
    return this.name === this.group.localName;
  }

  dial(): void {
    if (this.call || this.exchange || !this.address) return;
    this.counts.connections++;
    this.lastContactAt = clock.now;
    this.call = new Call(this.server, this.address, helloText(this.#version, this.name, this.group.localName), this);
    this.group.figures.activePeers.add(1);
  }

  /** The peer has called. Of two connections the later one stays, and a call of this side's is given up. */
  accept(line: Line, version: Version, rest: Buffer): void {
    if (this.exchange || this.call?.hasSaidHello) this.counts.collisions++;
    this.hangUp();
    this.counts.connections++;
    this.group.figures.activePeers.add(1);
    this.#establish(line, version, rest);
  }

  /** Ends the connection or the call, and does not dial again. */
  hangUp(): void {
    const { call, exchange, group } = this;
    this.call = undefined;
    this.exchange = undefined;
    this.redial.cancel();
    if (call || exchange) group.figures.activePeers.add(-1);
    call?.cancel();
    if (!exchange) return;
    group.figures.connectedPeers.add(-1);
    exchange.close();
    group.learning.onLost(this);
  }

  /** To the section's log. A fault that every new connection meets again is told once. */
  warn(problem: string): void {
    if (problem === this.#lastWarning) return;
    this.#lastWarning = problem;
    const { proxy } = this.server;
    proxy.unit(Logger).log(LogLevel.Warning, `Peer ${proxy.name}/${this.name}: ${problem}.`);
  }

  onAnswered(line: Line, rest: Buffer): void {
    this.call = undefined;
    this.#establish(line, this.#version, rest);
  }

  onUnanswered(reason: Status | string): void {
    this.call = undefined;
    this.group.figures.activePeers.add(-1);
    this.outcome = typeof reason === 'string' ? 'unreachable' : reason;
    const mayDowngrade = reason === Status.BadVersion && this.#version === '2.1';
    const refusal = typeof reason === 'string' || mayDowngrade ? undefined : REFUSALS[reason];
    this.#version = mayDowngrade ? '2.0' : '2.1';
    if (refusal) this.warn(refusal);
    if (this.isLocal && (refusal || ABSENT.includes(`${reason}`))) this.group.endHandover();
    else if (refusal) this.redial.after(PATIENCE_MS);
    else this.#redialSoon();
  }

  onLost(problem?: string): void {
    if (problem) this.warn(`${problem}, so the connection is closed`);
    this.hangUp();
    this.#redialSoon();
  }

  /** It has had the whole of a lesson. */
  onConfirmed(): void {
    if (this.isLocal) this.group.endHandover();
  }

  #establish(line: Line, version: Version, rest: Buffer): void {
    const { group } = this;
    const exchange = new Exchange(this, line, version);
    this.exchange = exchange;
    this.outcome = Status.Accepted;
    this.lastContactAt = clock.now;
    group.figures.connectedPeers.add(1);
    if (group.isHandingOver) exchange.beginLesson();
    else group.learning.onConnected(this);
    exchange.onData(rest, 0, rest.length);
  }

  #redialSoon(): void {
    if (!this.isLocal) this.redial.after(randomInt(REDIAL_MS.min, REDIAL_MS.max));
    else if (this.group.isHandingOver) this.redial.after(LOCAL_REDIAL_MS);
  }
}
