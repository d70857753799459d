import type { Connecting } from '../backend/connecting.ts';
import type { Dispatch } from '../backend/dispatch.ts';
import type { Multiplexer } from '../backend/link.ts';
import type { IdlePool } from '../backend/pool.ts';
import type { Endpoint } from '../http/endpoint.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import { Http2Server } from './server.ts';
import type { Tuning } from './tuning.ts';

/** A connection that is being made, and the streams that wait to share it. */
interface Party {
  readonly leader: Dispatch;
  readonly key: string;
  readonly followers: Set<Dispatch>;
}

/** Decides whether a stream speaks HTTP/2: always, never, or if the handshake's ALPN agrees on it. */
export type Choice = (stream: Stream) => 'h2' | 'h1' | 'alpn';

/**
 * Whether `http-reuse` lets a stream join a connection that `borrower` is using, and that has carried `uses` responses.
 * Short of `aggressive`, one client never waits behind another's frames.
 */
function mayJoin(stream: Stream, borrower: Session | undefined, uses: number): boolean {
  if (borrower === stream.session) return true;
  const { reuse } = stream.backend.backend;
  return reuse === 'always' || (reuse === 'aggressive' && (!stream.isFirst || uses > 1));
}

/** One thread's busy HTTP/2 connections to one server. */
export class Http2Multiplexer implements Multiplexer {
  readonly #busy = new Set<Http2Server>();
  readonly #parties = new Set<Party>();
  readonly #partyOf = new Map<Dispatch, Party>();

  constructor(
    readonly pool: IdlePool,
    readonly tuning: Tuning,
    private readonly choose: Choice,
  ) {}

  reuse(stream: Stream, key: string): Endpoint | undefined {
    for (const server of this.#busy) {
      if (server.key === key && server.hasRoom && mayJoin(stream, server.borrower, server.uses))
        return server.lendTo(stream);
    }
    return undefined;
  }

  open(connection: Connecting, stream: Stream, key: string): Endpoint | undefined {
    const choice = this.choose(stream);
    if ((choice === 'alpn' ? connection.protocol : choice) !== 'h2') return undefined;
    return new Http2Server(connection, stream, this, key).lendTo(stream);
  }

  follow(dispatch: Dispatch, key: string): boolean {
    const { stream } = dispatch;
    // A connection that may turn out to speak HTTP/1 is not worth waiting for.
    if (this.choose(stream) !== 'h2') return false;
    for (const party of this.#parties) {
      if (party.key !== key || party.followers.size + 1 >= this.tuning.maxStreams) continue;
      if (!mayJoin(stream, party.leader.stream.session, 0)) continue;
      party.followers.add(dispatch);
      this.#partyOf.set(dispatch, party);
      return true;
    }
    const party: Party = { leader: dispatch, key, followers: new Set() };
    this.#parties.add(party);
    this.#partyOf.set(dispatch, party);
    return false;
  }

  leave(dispatch: Dispatch): void {
    const party = this.#partyOf.get(dispatch);
    if (!party) return;
    this.#partyOf.delete(dispatch);
    if (party.followers.delete(dispatch)) return;
    this.#parties.delete(party);
    for (const follower of party.followers) follower.reconnect();
  }

  onBusy(server: Http2Server): void {
    this.#busy.add(server);
  }

  onIdle(server: Http2Server): void {
    this.#busy.delete(server);
  }
}
