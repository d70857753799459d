import { NEVER } from '../io/clock.ts';
import { Timer } from '../io/timers.ts';
import { Logger, LogLevel } from '../state/logger.ts';
import { ProcessFigures } from '../state/process-figures.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import { Cause } from '../state/termination.ts';
import type { Session } from '../stream/session.ts';
import { Learning } from './learning.ts';
import { awaitGreeting, PATIENCE_MS } from './line.ts';
import type { Peer } from './peer.ts';
import type { SharedTable } from './shared-table.ts';
import { type Hello, readHello, Status } from './wire/greeting.ts';

/** Changes gather for this long, so that a busy table costs one write a millisecond, not one a request. */
const GATHER_MS = 1;

/** A runtime's `peers` sections that are in use. */
export class PeerGroups {
  readonly all: PeerGroup[] = [];
}

/** A `peers` section at work. Every thread has it, and only the main one starts it. */
export class PeerGroup {
  readonly runtime: Runtime;
  readonly figures: ProcessFigures;
  /** The local one too. */
  readonly peers: Peer[] = [];
  readonly learning: Learning = new Learning(this);
  readonly #gathering: Timer = new Timer({ onTimeout: () => this.#sendChanges() });
  readonly #handoverLimit: Timer = new Timer({ onTimeout: () => this.#reviewHandover() });
  #onHandedOver: (() => void) | undefined;

  /** `batchSize` is `tune.peers.max-updates-at-once`. */
  constructor(
    readonly frontend: Proxy,
    readonly localName: string,
    readonly tables: readonly SharedTable[],
    readonly batchSize: number,
  ) {
    this.runtime = frontend.runtime;
    this.figures = this.runtime.unit(ProcessFigures);
    frontend.stages.sessionError.push((session) => this.#logRefusal(session, session.error));
    const changed = this.runtime.threads.define(`peers.changed ${frontend.name}`, () => this.#onChange());
    for (const { replica } of tables) replica.onChange = () => changed.tell(0, undefined);
  }

  get remotePeers(): Peer[] {
    return this.peers.filter(({ isLocal }) => !isLocal);
  }

  get isHandingOver(): boolean {
    return this.#onHandedOver !== undefined;
  }

  start(): void {
    this.learning.start(this.runtime.overrides.hasPredecessor ?? false);
  }

  /** Takes a connection that one of the section's listeners has accepted. */
  answer(session: Session): void {
    const { transport } = session;
    const close = (): void => session.fail(Cause.None);
    const parse = (text: string): Hello | undefined => readHello(text, this.localName, (name) => !!this.#find(name));
    const onGreeting = ({ status, sender, version }: Hello, rest: Buffer): void => {
      const peer = this.#find(sender);
      // Two old processes must not teach at once.
      const isBusy = this.runtime.stopping || (peer?.isLocal && peer.exchange);
      transport.writeText(`${peer && isBusy ? Status.TryAgain : status}\n`);
      if (!peer) this.#logRefusal(session, `its hello is refused with status ${status}`);
      session.timer.cancel();
      session.softStoppable = undefined;
      if (peer && !isBusy) peer.accept({ transport, close }, version, rest);
      else close();
    };
    session.timer.after(PATIENCE_MS);
    session.softStoppable = { onSoftStop: close };
    awaitGreeting(transport, parse, { onGreeting, onLost: close });
    const pending = session.takePending();
    if (pending) transport.receiver.onData(pending, 0, pending.length);
  }

  /**
   * Leaves the peers, and teaches the process that now listens at this one's address. It settles when that has
   * confirmed, or turns out not to exist.
   */
  handOver(): Promise<void> {
    this.learning.stop();
    for (const peer of this.remotePeers) peer.exchange?.flush();
    this.stop();
    const local = this.#find(this.localName);
    if (!local?.address || this.tables.length === 0) return Promise.resolve();
    return new Promise((resolve) => {
      this.#onHandedOver = resolve;
      this.#handoverLimit.after(PATIENCE_MS);
      local.dial();
    });
  }

  endHandover(): void {
    if (this.isHandingOver) this.stop();
  }

  stop(): void {
    this.learning.stop();
    this.#gathering.cancel();
    this.#handoverLimit.cancel();
    for (const peer of this.peers) peer.hangUp();
    this.#onHandedOver?.();
    this.#onHandedOver = undefined;
  }

  #find(name: string): Peer | undefined {
    return this.peers.find((peer) => peer.name === name);
  }

  #onChange(): void {
    if (this.#gathering.deadline === NEVER) this.#gathering.after(GATHER_MS);
  }

  #sendChanges(): void {
    for (const { exchange } of this.peers) exchange?.send();
  }

  /** A lesson that is under way may take as long as it needs. */
  #reviewHandover(): void {
    if (this.#find(this.localName)?.exchange) this.#handoverLimit.after(PATIENCE_MS);
    else this.stop();
  }

  #logRefusal({ source }: Session, reason: string): void {
    const message = `Peers ${this.frontend.name}: connection from ${source}: ${reason}.`;
    this.frontend.unit(Logger).log(LogLevel.Warning, message);
  }
}
