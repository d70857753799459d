import type { ServerLink } from '../backend/link.ts';
import type { ServerLine } from '../config/model.ts';
import { SocketAddress } from '../io/address.ts';
import { clock } from '../io/clock.ts';
import { IpAddress } from '../io/ip.ts';
import type { CheckState } from './check-state.ts';
import { Counters } from './counters.ts';
import type { Sharing } from './gauge.ts';
import type { Proxy } from './proxy.ts';
import { UnitOwner } from './units.ts';

/** What the checks say. The numbers are those of `show servers state`. */
export enum Health {
  Stopped,
  /** In its `slowstart`. */
  Starting,
  Running,
  /** `disable-on-404`: it keeps its persistent clients and gets no others. */
  Stopping,
}

/** What the operator says, as the bits of `show servers state`. */
export enum Admin {
  ForcedMaintenance = 0x01,
  InheritedMaintenance = 0x02,
  ConfiguredMaintenance = 0x04,
  ForcedDrain = 0x08,
  InheritedDrain = 0x10,
  Unresolved = 0x20,
  /** Its name was set on the stats socket. Like ConfiguredMaintenance, this only tells a state file's reader so. */
  Renamed = 0x40,
}

export const MAINTENANCE = Admin.ForcedMaintenance | Admin.InheritedMaintenance | Admin.Unresolved;
const DRAIN = Admin.ForcedDrain | Admin.InheritedDrain;

/** The part of a server that changes at run time. */
export interface ServerState {
  readonly health: Health;
  /** Admin bits. */
  readonly admin: number;
  readonly weight: number;
  /** How far `slowstart` has come, from 0 to 1. */
  readonly warmth: number;
  readonly maxConnections: number;
  /** When it last went up or down, in `clock.now` time. */
  readonly changedAt: number;
  /** Milliseconds spent down before `changedAt`. */
  readonly downTime: number;
  readonly ip: IpAddress | undefined;
  readonly port: number;
}

const NUMBERS = ['health', 'admin', 'weight', 'warmth', 'maxConnections', 'changedAt', 'downTime', 'port'] as const;
const FAMILY = NUMBERS.length;

export class Server extends UnitOwner {
  readonly name: string;
  id = 0;
  backup = false;
  initialWeight = 1;
  minConnections = 0;
  maxQueue = 0;
  /** The name in its address, if that is not a literal one. */
  hostname = '';
  /** The path of a Unix socket. */
  path = '';
  /** Its port is an offset from the one that the client connected to. */
  mapsPorts = false;
  /** `slowstart`, in milliseconds. */
  slowStart = 0;
  /** `on-marked-down shutdown-sessions` */
  endsStreamsWhenDown = false;
  /** `on-marked-up shutdown-backup-sessions` */
  endsBackupStreamsWhenUp = false;
  /** With `observe`. */
  observes = false;
  /** With `check`. */
  check: CheckState | undefined = undefined;
  /** With `agent-check`. */
  agent: CheckState | undefined = undefined;
  /** The server that it follows through `track`, which may itself follow another. */
  tracked: Server | undefined = undefined;
  readonly trackers: Server[] = [];
  /** A rule names it, so `del server` must leave it. */
  pinned = false;
  /** What features have to stop or let go of when it is deleted, or the engine stops. */
  readonly onRemoval: (() => void)[] = [];
  readonly counters: Counters;
  /** How streams reach it. Set while loading. */
  link!: ServerLink;
  readonly #cells: Float64Array;
  #epoch = -1;
  #state!: ServerState;
  #address: SocketAddress | undefined = undefined;

  constructor(
    readonly proxy: Proxy,
    readonly line: ServerLine,
    readonly sharing: Sharing = proxy.runtime,
  ) {
    super();
    this.name = line.name;
    this.counters = new Counters(sharing);
    this.#cells = sharing.memory.float64(FAMILY + 5);
    this.initialize({ health: Health.Running, weight: 1, warmth: 1, changedAt: clock.now });
  }

  get state(): ServerState {
    this.#refresh();
    return this.#state;
  }

  /** Undefined while its name is unresolved. */
  get address(): SocketAddress | undefined {
    this.#refresh();
    return this.#address;
  }

  /** As in `backend/server`. */
  get fullName(): string {
    return `${this.proxy.name}/${this.name}`;
  }

  /** Whether it was added on the stats socket. */
  get dynamic(): boolean {
    return this.sharing !== this.proxy.runtime;
  }

  /** Milliseconds spent down, up to now. */
  get downTime(): number {
    const { health, changedAt, downTime } = this.state;
    return downTime + (health === Health.Stopped ? clock.now - changedAt : 0);
  }

  get inMaintenance(): boolean {
    return (this.state.admin & MAINTENANCE) !== 0;
  }

  get draining(): boolean {
    return (this.state.admin & DRAIN) !== 0;
  }

  /** Whether persistent clients may still be sent to it. */
  get up(): boolean {
    return this.state.health !== Health.Stopped && !this.inMaintenance;
  }

  /** Whether the balancer may pick it. */
  get usable(): boolean {
    return this.up && !this.draining && this.state.health !== Health.Stopping && this.state.weight > 0;
  }

  /** How many streams it may have now, or 0 for any number. `minconn` and `slowstart` lower it. */
  get connectionLimit(): number {
    const { maxConnections, warmth } = this.state;
    if (maxConnections === 0) return 0;
    const { minConnections, proxy } = this;
    const load = Math.min(1, proxy.backendCounters.current.value / proxy.backend.fullConnections);
    const limit = minConnections > 0 ? Math.max(minConnections, Math.floor(maxConnections * load)) : maxConnections;
    return Math.max(1, Math.floor(limit * warmth));
  }

  /** Changes the state for all threads. Only the main thread may, so that no two changes cross. */
  update(change: Partial<ServerState>): void {
    const cells = this.#cells;
    for (const [index, name] of NUMBERS.entries()) cells[index] = change[name] ?? cells[index];
    const { ip } = change;
    if ('ip' in change) cells.set(ip ? [ip.family, ip.word0, ip.word1, ip.word2, ip.word3] : [0], FAMILY);
    this.proxy.serverEpoch.add(1);
  }

  /** `update` while loading, which every thread does and only the main one may act on. */
  initialize(change: Partial<ServerState>): void {
    if (this.sharing.threads.id === 0) this.update(change);
  }

  pin(): void {
    this.pinned = true;
  }

  retire(): void {
    for (const work of this.onRemoval.splice(0)) work();
  }

  #refresh(): void {
    const epoch = this.proxy.serverEpoch.value;
    if (epoch === this.#epoch) return;
    this.#epoch = epoch;
    const [health, admin, weight, warmth, maxConnections, changedAt, downTime, port, family, ...words] = this.#cells;
    const ip = family === 4 || family === 6 ? new IpAddress(family, words[0], words[1], words[2], words[3]) : undefined;
    this.#state = { health, admin, weight, warmth, maxConnections, changedAt, downTime, ip, port };
    this.#address = this.path ? SocketAddress.unix(this.path) : ip && new SocketAddress(ip, port);
  }
}
