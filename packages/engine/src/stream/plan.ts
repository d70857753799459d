import { Dispatch } from '../backend/dispatch.ts';
import { opensTunnel } from '../http/framing.ts';
import { clock } from '../io/clock.ts';
import { Count } from '../state/counters.ts';
import type { Proxy } from '../state/proxy.ts';
import { Outcome, type Stages, type Step } from '../state/stages.ts';
import { countTracked, faultOf } from '../state/stick-table/tracking.ts';
import { Cause, Progress } from '../state/termination.ts';
import { abandon, abortsOnClose } from './failures.ts';
import type { Stream } from './stream.ts';

type Stage = { [Name in keyof Stages]: Stages[Name] extends Step[] ? Name : never }[keyof Stages];

const TCP_STAGES: readonly Stage[] = ['inspect', 'route', 'select', 'inspectResponse', 'deliver'];
const RULES: readonly Stage[] = ['inspect', 'prepare', 'requestRules', 'answer'];

function stepsOf(proxies: readonly Proxy[], stages: readonly Stage[], http: boolean): Step[] {
  const wanted = stages.filter((stage) => http || TCP_STAGES.includes(stage));
  return proxies.flatMap((proxy) => wanted.flatMap((stage) => proxy.stages[stage] as Step[]));
}

/** All that happens to a stream once its backend is known, as flat lists. A `listen` runs its own rules once. */
export class Route {
  readonly request: readonly Step[];
  readonly response: readonly Step[];
  readonly verbatimResponse: readonly Step[];
  readonly afterResponse: readonly Step[];
  readonly end: readonly ((stream: Stream) => void)[];

  constructor(
    frontend: Proxy,
    readonly backend: Proxy,
    http: boolean,
  ) {
    const other = backend === frontend ? [] : [backend];
    const outward = [frontend, ...other];
    const inward = [...other, frontend];
    this.request = [
      ...stepsOf(other, RULES, http),
      serveLocally,
      ...stepsOf([backend], ['select'], http),
      ...stepsOf(outward, ['forward'], http),
      dispatch,
    ];
    this.afterResponse = stepsOf(inward, ['afterResponse'], http);
    this.verbatimResponse = [...stepsOf(inward, ['deliver'], http), ...this.afterResponse, deliver];
    this.response = [
      ...stepsOf([backend], ['inspectResponse'], http),
      ...(http ? [countResponse] : []),
      ...stepsOf([frontend], ['responseArrival'], http),
      ...stepsOf(inward, ['responseRules'], http),
      ...stepsOf(inward, ['decorate'], http),
      ...this.verbatimResponse,
    ];
    this.end = inward.flatMap((proxy) => proxy.stages.end);
  }
}

/** A frontend's steps for HTTP streams or for TCP ones, up to the choice of a backend. */
export class Plan {
  readonly entry: readonly Step[];
  /** For streams that stay in the frontend. */
  readonly home: Route;
  readonly #routes = new Map<Proxy, Route>();

  constructor(
    private readonly frontend: Proxy,
    private readonly http: boolean,
  ) {
    this.home = new Route(frontend, frontend, http);
    this.entry = [
      ...stepsOf([frontend], ['arrival', ...RULES], http),
      serveLocally,
      ...stepsOf([frontend], ['route'], http),
      (stream) => this.#enterBackend(stream),
    ];
  }

  #enterBackend(stream: Stream): Outcome {
    const { frontend } = this;
    const backend = stream.chosenBackend ?? frontend.defaultBackend ?? frontend;
    if (backend.mode === 'http' && !this.http) return switchToHttp(stream);
    stream.backend = backend;
    stream.routed = true;
    backend.backendCounters.enter();
    backend.backendCounters.addSession();
    let route = this.#routes.get(backend);
    if (!route) {
      route = new Route(frontend, backend, this.http);
      this.#routes.set(backend, route);
    }
    stream.route = route;
    return backend.disabled ? refuseDisabled(stream) : stream.follow(route.request);
  }
}

/** A disabled backend runs no rule and has no server. */
function refuseDisabled(stream: Stream): Outcome {
  stream.progress = Progress.Connect;
  return stream.fail(Cause.ServerAbort, 503);
}

/** Ends a TCP stream unlogged, and reads its connection again from the start, as HTTP. */
export function switchToHttp(stream: Stream): Outcome {
  const { session, request } = stream;
  const { ended } = request;
  session.pending = Buffer.from(request.held.view());
  session.streamCount = 0;
  request.size = 0;
  stream.logLevel = 'silent';
  stream.finish(undefined);
  session.serveHttp1();
  if (ended) session.transport.receiver.onEnd();
  return Outcome.Stop;
}

export function serveLocally(stream: Stream): Outcome {
  const { service, times } = stream;
  if (!service) return Outcome.Next;
  times.requestedAt = clock.now;
  times.dequeuedAt = clock.now;
  if (stream.isHttp) {
    stream.cause = Cause.Local;
    if (!stream.routed) stream.frontend.frontendCounters.add(Count.Intercepted);
  }
  stream.connectTo(service.open(stream), false);
  return Outcome.Stop;
}

function dispatch(stream: Stream): Outcome {
  stream.times.requestedAt = clock.now;
  if (stream.request.hungUp && stream.isHttp && abortsOnClose(stream)) {
    stream.progress = Progress.Connect;
    abandon(stream);
  } else {
    stream.dispatch = new Dispatch(stream);
    stream.dispatch.start();
  }
  return Outcome.Stop;
}

function countResponse(stream: Stream): Outcome {
  const { server, status } = stream;
  const fault = faultOf(status);
  if (fault) countTracked(stream, fault);
  server?.counters.add(Count.Requests);
  server?.counters.addResponse(status);
  return Outcome.Next;
}

function deliver(stream: Stream): Outcome {
  const { client, request, response, frontend, backend } = stream;
  const server = response.producer;
  stream.progress = Progress.Data;
  if (stream.clientGone) {
    abandon(stream);
    return Outcome.Stop;
  }
  const switches = request.head !== undefined && opensTunnel(stream.status, request.head.method);
  const splice = frontend.options.spliceResponses || backend.options.spliceResponses;
  stream.isTunnel = switches || !stream.isHttp;
  if (backend.options.closeClient) client.closeAfterMessage?.();
  if (switches && response.head && server) {
    client.sendHead(response.head);
    response.clear();
    request.held.clear();
    request.reopen();
    response.reopen();
    response.forwardTo(client, false, false);
    server.startTunnel();
    if (!stream.finished) client.startTunnel();
    if (splice && client.rawOutput) server.spliceTo?.(client.rawOutput);
  } else {
    response.forwardTo(client, false, splice);
    response.clear();
  }
  if (stream.isTunnel && !stream.finished) stream.watchTimeouts();
  stream.wake();
  return Outcome.Stop;
}
