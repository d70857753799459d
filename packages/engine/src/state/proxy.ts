import type { Backend } from '../backend/backend.ts';
import type { Section } from '../config/model.ts';
import type { Spellings } from '../http/head-writer.ts';
import type { Reply } from '../http/reply.ts';
import { NEVER } from '../io/clock.ts';
import type { Plan } from '../stream/plan.ts';
import type { Stream } from '../stream/stream.ts';
import { Counters } from './counters.ts';
import { Gauge } from './gauge.ts';
import type { Listener } from './listener.ts';
import type { Runtime } from './runtime.ts';
import type { Server } from './server.ts';
import { Stages } from './stages.ts';
import { UnitOwner } from './units.ts';

/** In milliseconds, with HAProxy's fallbacks applied. */
class Timeouts {
  client = NEVER;
  clientFin = NEVER;
  httpRequest = NEVER;
  httpKeepAlive = NEVER;
  queue = NEVER;
  connect = NEVER;
  server = NEVER;
  serverFin = NEVER;
  tunnel = NEVER;
  tarpit = NEVER;
}

/** Options that the core itself acts on. */
class ProxyOptions {
  closeClient = false;
  closeServer = false;
  pretendKeepAlive = false;
  abortOnClose = false;
  independentStreams = false;
  acceptInvalidRequests = false;
  acceptInvalidResponses = false;
  acceptAnyPayload = false;
  ignoreProbes = false;
  useProxyHeaders = false;
  spliceRequests = false;
  spliceResponses = false;
  keepIdleOnStop = false;
  resetClients = false;
  resetServers = false;
  /** `h1-case-adjust`, where the proxy asks for it. */
  clientSpellings: Spellings | undefined = undefined;
  serverSpellings: Spellings | undefined = undefined;
}

export enum FrontendState {
  Open,
  Paused,
  Stopped,
}

/** A `frontend`, a `backend`, or a `listen`, which is both. */
export class Proxy extends UnitOwner {
  readonly name: string;
  readonly isFrontend: boolean;
  readonly isBackend: boolean;
  /** It is among the runtime's `internalFrontends`. */
  readonly isInternal: boolean;
  id = 0;
  mode: 'tcp' | 'http' = 'tcp';
  disabled = false;
  description = '';
  readonly timeouts = new Timeouts();
  readonly options = new ProxyOptions();
  readonly stages = new Stages();
  /** The stages as flat lists, made when loading ends. */
  httpPlan!: Plan;
  tcpPlan!: Plan;
  /** Replaces the built-in error replies, by status. `undefined` from one of them means a silent close. */
  readonly errorReplies = new Map<number, (stream: Stream) => Reply | undefined>();

  readonly listeners: Listener[] = [];
  readonly frontendCounters: Counters;
  /** A FrontendState. */
  readonly frontendState: Gauge;
  readonly maxConnections: Gauge;
  /** `rate-limit sessions`, or 0. */
  maxSessionRate = 0;
  defaultBackend: Proxy | undefined = undefined;

  readonly servers: Server[] = [];
  readonly backendCounters: Counters;
  /** Goes up whenever a server's state, weight or address changes, so that each thread notices by one comparison. */
  readonly serverEpoch: Gauge;
  /** Set while loading, for every proxy. A frontend's has no servers, and so answers 503. */
  backend!: Backend;

  constructor(
    readonly runtime: Runtime,
    readonly section: Section,
  ) {
    super();
    this.name = section.kind === 'global' ? 'GLOBAL' : section.name;
    this.isFrontend = section.kind !== 'backend';
    this.isBackend = section.kind === 'backend' || section.kind === 'listen';
    this.isInternal = section.kind === 'global' || section.kind === 'peers';
    this.frontendCounters = new Counters(runtime);
    this.frontendState = new Gauge(runtime);
    this.maxConnections = new Gauge(runtime);
    this.backendCounters = new Counters(runtime);
    this.serverEpoch = new Gauge(runtime);
  }

  findServer(name: string): Server | undefined {
    return this.servers.find((server) => server.name === name);
  }
}
