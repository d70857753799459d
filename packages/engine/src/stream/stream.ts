import type { Dispatch } from '../backend/dispatch.ts';
import type { Place } from '../config/model.ts';
import { type Endpoint, Release } from '../http/endpoint.ts';
import type { Head } from '../http/head.ts';
import type { Reply } from '../http/reply.ts';
import type { SocketAddress } from '../io/address.ts';
import { clock, NEVER } from '../io/clock.ts';
import { reportFault, runEach } from '../io/faults.ts';
import { type Expiring, Timer } from '../io/timers.ts';
import type { Value } from '../sample/value.ts';
import type { Noted } from '../state/notes.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Enrolled } from '../state/roster.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Server } from '../state/server.ts';
import { Outcome, type Step } from '../state/stages.ts';
import { stopTracking, type Tracker } from '../state/stick-table/tracking.ts';
import { Cause, Progress } from '../state/termination.ts';
import { countEnd, countFailure, countStart } from './accounting.ts';
import { Channel } from './channel.ts';
import { finishIfDone } from './completion.ts';
import { onTimeout, shortestTimeout } from './deadlines.ts';
import { onInternalFailure, releaseAfter } from './failures.ts';
import type { Route } from './plan.ts';
import { errorReply, sendReply } from './replies.ts';
import type { Session } from './session.ts';
import { Times } from './times.ts';

/** Something of our own that stands in for a server: the stats page, the cache, the stats socket. */
export interface Service {
  /** As logs show it, such as `<STATS>`. */
  readonly name: string;
  /** Its replies skip `http-response` rules and cookies, as those of HAProxy's stats page do. */
  readonly verbatim?: boolean;
  open(stream: Stream): Endpoint;
}

/**
 * One request with its response, or one TCP connection's payload, on its way through the stages. It runs a list of
 * steps (see Plan); whatever the outcome, it ends in `finish`.
 */
export class Stream implements Enrolled, Noted, Expiring {
  readonly stream = this;
  readonly runtime: Runtime;
  readonly id: number;
  readonly frontend: Proxy;
  /** The session's, until a rule sets another. Streams of one HTTP/2 connection may each have their own. */
  source: SocketAddress;
  /** The frontend, until a backend has taken the stream on. */
  backend: Proxy;
  routed = false;
  /** What a `route` step has picked. */
  chosenBackend: Proxy | undefined = undefined;
  route: Route;
  /** A `select` step may set it, and so bypass the balancer. */
  server: Server | undefined = undefined;
  /** A step may set it, and then no server is contacted. */
  service: Service | undefined = undefined;
  dispatch: Dispatch | undefined = undefined;
  readonly request: Channel = new Channel(this);
  readonly response: Channel = new Channel(this);
  readonly times: Times;
  /** Whether it is the first on its connection. No HTTP/2 request counts as that: its client can be told to retry. */
  readonly isFirst: boolean;

  progress = Progress.Request;
  cause = Cause.None;
  /** The two letters that follow in an HTTP termination code. */
  cookieState = '--';
  status = -1;
  /** Of the server's response, for the log, which comes after its head has gone. */
  responseVersion: string | undefined = undefined;
  /** Whether the steps that are running are the response's. */
  responding = false;
  isTunnel = false;
  /** The client's connection was reset while nothing was being sent on it. */
  clientGone = false;
  finished = false;
  /** Set by `set-timeout`, in place of the backend's. */
  serverTimeout: number | undefined = undefined;
  tunnelTimeout: number | undefined = undefined;
  /** A syslog level from `set-log-level`, or `silent`, which is also what a stream is once it has been logged. */
  logLevel: number | 'silent' | undefined = undefined;

  requestCaptures: (string | undefined)[] | undefined = undefined;
  responseCaptures: (string | undefined)[] | undefined = undefined;
  requestCookie: string | undefined = undefined;
  responseCookie: string | undefined = undefined;
  uniqueId: string | undefined = undefined;
  /** The rule that last ended a rule set. */
  lastRule: Place | undefined = undefined;

  /** Where a step that has to wait keeps its place. It is 0 when a step begins. */
  cursor = 0;
  wakeAt = NEVER;
  readonly timer: Timer;
  variables: (Value | undefined)[] | undefined = undefined;
  trackers: Tracker | undefined = undefined;
  notes: unknown[] | undefined = undefined;
  rosterIndex = -1;
  #destination: SocketAddress | undefined = undefined;
  #steps: readonly Step[];
  #step = 0;
  #waiting = true;
  #deferred: (() => void)[] | undefined = undefined;

  /** It starts at the first `wake`. A protocol that runs one stream at a time lends it the session's timer. */
  constructor(
    readonly session: Session,
    readonly client: Endpoint,
    readonly isHttp: boolean,
    timer?: Timer,
  ) {
    const { frontend, runtime } = session;
    const plan = isHttp ? frontend.httpPlan : frontend.tcpPlan;
    this.runtime = runtime;
    this.id = (runtime.lastStreamId.add(1) - 1) >>> 0;
    this.frontend = frontend;
    this.source = session.source;
    this.backend = frontend;
    this.route = plan.home;
    this.#steps = plan.entry;
    const opensSession = session.streamCount++ === 0;
    this.isFirst = opensSession && client.httpMajor !== 2;
    this.times = opensSession
      ? new Times(session.acceptedAt, session.readyAt - session.acceptedAt)
      : new Times(clock.now, 0);
    this.timer = timer ?? new Timer(this);
    this.timer.owner = this;
    this.request.producer = client;
    client.attach(this.request);
    runtime.streams.add(this);
    countStart(this);
  }

  get destination(): SocketAddress {
    return this.#destination ?? this.session.destination;
  }

  set destination(address: SocketAddress) {
    this.#destination = address;
  }

  /** Goes on from wherever it stands. Endpoints call it after they have reported, and so may anything it waits for. */
  wake(): void {
    if (this.finished) return;
    try {
      if (this.#waiting) this.#run();
      else if (this.progress === Progress.Data) finishIfDone(this);
      else if (this.progress === Progress.Headers && !this.responding && this.response.head) this.respond();
    } catch (error) {
      // The caller may be another stream's connection, which must not pay for this.
      reportFault(error, () => this.onFault());
    }
  }

  /** For a step: has these steps run next, in place of those that were left. */
  follow(steps: readonly Step[]): Outcome {
    this.#steps = steps;
    this.#step = -1;
    return Outcome.Next;
  }

  /** For a step that may wait up to `delay`: whether that time, counted from its first asking, is still running. */
  hasTimeLeft(delay: number): boolean {
    if (this.wakeAt === NEVER) this.wakeAt = clock.now + delay;
    return clock.now < this.wakeAt;
  }

  /** Sends the request to the endpoint that the dispatch or the service has come up with. */
  connectTo(server: Endpoint, keepRequest: boolean): void {
    const { request, response, backend, frontend } = this;
    this.times.connectedAt = clock.now;
    this.progress = this.isHttp ? Progress.Headers : Progress.Data;
    response.producer = server;
    response.activeAt = clock.now;
    server.attach(response);
    this.watchTimeouts();
    if (this.isHttp) for (const step of backend.stages.send) step(this);
    if (frontend.options.closeServer || backend.options.closeServer) server.closeAfterMessage?.();
    request.forwardTo(server, keepRequest, frontend.options.spliceRequests || backend.options.spliceRequests);
    if (!this.isHttp && !this.finished) this.respond();
  }

  /** Runs the response's steps. */
  respond(): void {
    this.responding = true;
    if (this.response.head) {
      this.times.respondedAt = clock.now;
      this.status = this.response.head.status;
      this.responseVersion = this.response.head.version;
    }
    this.server?.link.onResponse?.(this);
    this.#steps = this.service?.verbatim ? this.route.verbatimResponse : this.route.response;
    this.#step = 0;
    this.#run();
  }

  /** Passes a 1xx response on at once. */
  sendInterim(head: Head): void {
    // RFC 9110, 15.2: an HTTP/1.0 client would take it for the final response.
    if (this.request.head?.version === '1.0') return;
    this.response.size += head.countedSize;
    this.client.sendHead(head);
    if (this.client.full) this.response.pause();
  }

  /** Ends the stream with a reply of our own, or with none. TCP, and a response under way, are just closed. */
  answer(cause: Cause, reply: Reply | undefined): Outcome {
    if (this.finished) return Outcome.Stop;
    this.#blame(cause);
    if (!reply || !this.isHttp || this.response.sink) return this.finish(Release.Close);
    this.leaveServer(releaseAfter(this.cause));
    sendReply(this, reply);
    return this.finish(this.request.ended ? Release.Complete : Release.Close);
  }

  /** Ends the stream with the configured page for `status`. */
  fail(cause: Cause, status: number): Outcome {
    if (!this.isHttp || this.response.sink) return this.abort(cause);
    this.#blame(cause);
    this.status = status;
    return this.answer(cause, errorReply(this, status));
  }

  /** Ends the stream without a word. */
  abort(cause: Cause, release = Release.Close): Outcome {
    this.#blame(cause);
    return this.finish(release);
  }

  /** Ends the stream for a reason from outside it. A client that still waits for a response is told. */
  kill(cause: Cause): Outcome {
    if (!this.isHttp && this.progress === Progress.Data) this.progress = Progress.Unstated;
    if (this.progress === Progress.Request) return this.abort(cause);
    return this.fail(cause, this.progress === Progress.Headers ? 502 : 503);
  }

  /** The termination code's first two letters. */
  get termination(): string {
    if (this.cause === Cause.None) return '--';
    return this.cause === Cause.Local && this.service ? 'LR' : this.cause + this.progress;
  }

  /** Runs `work` when the stream has ended and has been logged. */
  defer(work: () => void): void {
    this.#deferred ??= [];
    this.#deferred.push(work);
  }

  /** Lets go of the server's connection, if there is one yet. */
  leaveServer(release: Release): void {
    const server = this.response.producer;
    this.response.producer = undefined;
    this.request.sink = undefined;
    server?.detach(release);
  }

  /** Takes the timer back, and has it look in when the shortest timeout that could apply has passed. */
  watchTimeouts(): void {
    this.timer.owner = this;
    this.timer.set(Math.min(this.wakeAt, clock.now + shortestTimeout(this)));
  }

  onTimeout(): void {
    if (clock.now >= this.wakeAt) this.wake();
    else onTimeout(this);
  }

  onFault(): void {
    onInternalFailure(this);
  }

  /** `release` says what becomes of the client's connection. With none, someone else has taken that over. */
  finish(release: Release | undefined): Outcome {
    if (this.finished) return Outcome.Stop;
    this.finished = true;
    const { request, response } = this;
    try {
      this.leaveServer(request.done && response.done ? Release.Complete : releaseAfter(this.cause));
      this.dispatch?.end();
      countEnd(this);
      for (const step of this.route.end) step(this);
    } catch (error) {
      reportFault(error);
    }
    if (this.#deferred) runEach(this.#deferred);
    stopTracking(this);
    request.clear();
    response.clear();
    request.producer = undefined;
    response.sink = undefined;
    this.runtime.streams.remove(this);
    if (this.timer !== this.session.timer) this.timer.cancel();
    if (release !== undefined) this.client.detach(release);
    return Outcome.Stop;
  }

  #run(): void {
    this.#waiting = false;
    for (;;) {
      const outcome = this.#steps[this.#step](this);
      if (outcome === Outcome.Stop) return;
      if (outcome === Outcome.Wait) break;
      this.#step++;
      this.cursor = 0;
      this.wakeAt = NEVER;
    }
    this.#waiting = true;
    this.watchTimeouts();
  }

  /** The first cause stands. */
  #blame(cause: Cause): void {
    if (this.cause !== Cause.None || this.finished) return;
    this.cause = cause;
    countFailure(this);
  }
}
