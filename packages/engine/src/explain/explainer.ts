import type { Config } from '../config/model.ts';
import { toText } from '../config/text.ts';
import { load } from '../process/load.ts';
import type { Stream } from '../stream/stream.ts';
import { DoubtfulLines, doubtfulHandshake, doubtfulSamples, nextHop } from './doubts.ts';
import { findEntrance } from './entrance.ts';
import { type Exchange, exchange } from './exchange.ts';
import type { Explanation, Line } from './explanation.ts';
import { ROUTING_FEATURES } from './features.ts';
import { Files, withoutMissingBodies } from './files.ts';
import { describeBind, rulesOf } from './lines.ts';
import { applyPresets } from './presets.ts';
import { clientOf, type Question, writeResponse } from './question.ts';
import { Recorder } from './recorder.ts';
import { traced } from './tracing.ts';

/** A balancer that hashes gives one server. So does `first`, while that one has room. */
function candidatesOf({ server, dispatch, backend: { backend } }: Stream): string[] {
  if (!server) return [];
  const isCertain = dispatch?.persistent || backend.balancer.deterministic || backend.algorithm === 'first';
  return (isCertain ? [server] : backend.servers.usable).map(({ name }) => toText(name));
}

/** As the config has it, unless the address or the port is taken from the connection. */
function addressOf({ server, dispatch }: Stream): string {
  const isComputed =
    !server || (!server.hostname && !server.path && (server.mapsPorts || server.state.ip?.isUnspecified));
  return isComputed && !server?.line.address.unset ? `${dispatch?.address}` : toText(server?.line.address.text ?? '');
}

type Destination = Pick<
  Explanation,
  'backend' | 'server' | 'status' | 'outcome' | 'endedIn' | 'address' | 'candidates'
>;

function destinationOf({ stream, reachedServer, toClient }: Exchange, frontend: string): Destination {
  if (stream && reachedServer) {
    const [backend, server] = [toText(stream.backend.name), stream.server ? toText(stream.server.name) : null];
    const [address, candidates] = [addressOf(stream), candidatesOf(stream)];
    return { backend, server, status: null, outcome: 'forwarded', endedIn: null, address, candidates };
  }
  return {
    backend: null,
    server: null,
    status: toClient ? Number(toClient.startLine[1]) : null,
    outcome: toClient ? 'answered' : 'closed',
    endedIn: stream ? toText(stream.backend.name) : frontend,
    address: null,
    candidates: [],
  };
}

function messagesOf({ stream, toServer, toClient }: Exchange): Pick<Explanation, 'location' | 'request' | 'response'> {
  return {
    location: toClient?.headers.location?.[0] ?? null,
    request: toServer ? { method: toServer.startLine[0], uri: toServer.startLine[1], headers: toServer.headers } : null,
    // The stats page would show the figures of this run, which mean nothing.
    response: toClient
      ? { status: Number(toClient.startLine[1]), headers: toClient.headers, body: stream?.service ? '' : toClient.body }
      : null,
  };
}

/** Why a request that no rule has ended was not passed on. */
function deadEnd({ stream, toClient }: Exchange): string[] {
  if (!stream) return toClient ? ['The request is malformed or too large, so no rule has seen it.'] : [];
  if (stream.backend.disabled) return [`'${toText(stream.backend.name)}' is disabled.`];
  if (!stream.dispatch || stream.server || stream.dispatch.address) return [];
  const { name, isBackend, servers } = stream.backend;
  if (!isBackend) return ["No 'use_backend' has chosen a backend, and there is no 'default_backend'."];
  return [`'${toText(name)}' has no server${servers.length > 0 ? ' that is up' : ''}.`];
}

/**
 * Tells where requests go under a config, by running the engine's own rules on them. It opens no socket and looks up
 * no name. Each question meets a proxy that has just started, with all its servers up.
 */
export class Explainer {
  readonly #config: Config;
  readonly #runnable: Config;
  readonly #files = new Files();
  #doubtfulLines: DoubtfulLines | undefined;

  constructor(config: Config) {
    this.#config = config;
    this.#runnable = withoutMissingBodies(config);
  }

  /** Every line that a request can set off. */
  get rules(): Line[] {
    return rulesOf(this.#runnable);
  }

  /** Rejects with a QuestionError if the question makes no sense, or names what the config does not have. */
  async explain(question: Question): Promise<Explanation> {
    const client = clientOf(question);
    const response = writeResponse(question.response);
    const recorder = new Recorder();
    const features = traced(ROUTING_FEATURES, recorder);
    const { runtime, loader } = load(this.#runnable, { locate: this.#files.locate }, features);
    this.#doubtfulLines ??= new DoubtfulLines(this.#config, loader.diagnostics);
    const { listener, note } = findEntrance(runtime, client, question.frontend);
    applyPresets(question, runtime);
    const played = await exchange(listener, client, response, recorder);

    const { proxy } = listener;
    const { steps, gaps } = recorder;
    const frontend = toText(proxy.name);
    const destination = destinationOf(played, frontend);
    const caveats = [
      ...doubtfulHandshake(listener),
      ...this.#doubtfulLines.of(proxy.section),
      ...this.#doubtfulLines.of(played.stream?.backend.section),
      ...gaps,
      ...doubtfulSamples(steps, listener),
    ];
    return {
      frontend,
      ...destination,
      bind: describeBind(listener.line, proxy),
      steps,
      ...messagesOf(played),
      caveats: [...new Map(caveats.map((caveat) => [JSON.stringify(caveat), caveat])).values()],
      notes: [
        ...(note ? [note] : []),
        ...this.#files.notes,
        ...deadEnd(played),
        ...(destination.address ? nextHop(destination.address, runtime.proxies) : []),
      ],
    };
  }
}
