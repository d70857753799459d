import type { Endpoint } from '../http/endpoint.ts';
import { type Expiring, Timer } from '../io/timers.ts';
import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import type { Reuse } from './backend.ts';

/** A connection that can wait for its next stream. */
export interface Poolable {
  readonly key: string;
  /** How many responses it has carried. */
  readonly uses: number;
  /** The one session that may use it again, if it is not for all. */
  readonly owner: Session | undefined;
  lendTo(stream: Stream): Endpoint;
  close(): void;
}

const USES_FOR_FIRST_REQUEST: Readonly<Record<Reuse, number>> = {
  never: Number.POSITIVE_INFINITY,
  safe: Number.POSITIVE_INFINITY,
  aggressive: 2,
  always: 0,
};

/** One thread's idle connections to one server. The one used last is used next, which lets the others age out. */
export class IdlePool implements Expiring {
  /** `pool-max-conn`, as this thread's share. */
  capacity = Number.POSITIVE_INFINITY;
  /** `pool-purge-delay`: each time it passes, half of the connections that were not needed are closed. */
  purgeDelay = 5000;
  /** `max-reuse`, and one. */
  maxUses = Number.POSITIVE_INFINITY;
  readonly #shared: Poolable[] = [];
  readonly #private = new Map<Session, Poolable[]>();
  /** The fewest that have been idle since the last purge. */
  #unneeded = 0;
  #purgeDue = false;
  readonly #timer: Timer = new Timer(this);

  get size(): number {
    return this.#shared.length;
  }

  /** How many have shown that the server lets a connection be used again. */
  get proven(): number {
    return this.#shared.filter(({ uses }) => uses > 1).length;
  }

  holdsOneFor(session: Session): boolean {
    return (this.#private.get(session)?.length ?? 0) > 0;
  }

  take(stream: Stream, key: string): Endpoint | undefined {
    const own = this.#private.size > 0 ? this.#private.get(stream.session) : undefined;
    const connection = own && takeLast(own, key, 0);
    if (connection) return connection.lendTo(stream);
    // A client does not repeat its first request if the connection closes under it, so that one takes no such risk.
    const { reuse } = stream.backend.backend;
    const leastUses = stream.isFirst ? USES_FOR_FIRST_REQUEST[reuse] : 0;
    const shared = leastUses === Number.POSITIVE_INFINITY ? undefined : takeLast(this.#shared, key, leastUses);
    // Its new connection takes the place of an idle one, or clients with one request each would fill the pool.
    if (!shared && stream.isFirst) takeLast(this.#shared, key, 0)?.close();
    if (this.#shared.length < this.#unneeded) this.#unneeded = this.#shared.length;
    return shared?.lendTo(stream);
  }

  /** Says whether it has kept the connection. */
  put(connection: Poolable): boolean {
    if (connection.uses >= this.maxUses) return false;
    if (connection.owner) return this.#putPrivate(connection, connection.owner);
    if (this.#shared.length >= this.capacity || this.purgeDelay === 0) return false;
    this.#shared.push(connection);
    if (!this.#purgeDue) this.#schedulePurge();
    return true;
  }

  /** For a connection that has closed while it was idle. */
  remove(connection: Poolable): void {
    const list = (connection.owner && this.#private.get(connection.owner)) || this.#shared;
    const index = list.indexOf(connection);
    if (index >= 0) list.splice(index, 1);
  }

  closeAll(): void {
    for (const list of [this.#shared, ...this.#private.values()]) closeEach(list.splice(0));
    this.#timer.cancel();
    this.#purgeDue = false;
  }

  onTimeout(): void {
    this.#purgeDue = false;
    closeEach(this.#shared.splice(0, Math.ceil(this.#unneeded / 2)));
    if (this.#shared.length > 0) this.#schedulePurge();
  }

  #schedulePurge(): void {
    this.#purgeDue = true;
    this.#unneeded = this.#shared.length;
    this.#timer.after(this.purgeDelay);
  }

  #putPrivate(connection: Poolable, owner: Session): boolean {
    if (owner.ended) return false;
    if (!this.#private.has(owner)) {
      this.#private.set(owner, []);
      owner.defer(() => {
        closeEach(this.#private.get(owner) ?? []);
        this.#private.delete(owner);
      });
    }
    this.#private.get(owner)?.push(connection);
    return true;
  }
}

function takeLast(list: Poolable[], key: string, leastUses: number): Poolable | undefined {
  for (let index = list.length - 1; index >= 0; index--) {
    const connection = list[index];
    if (connection.key !== key || connection.uses < leastUses) continue;
    if (index === list.length - 1) list.pop();
    else list.splice(index, 1);
    return connection;
  }
  return undefined;
}

function closeEach(connections: readonly Poolable[]): void {
  for (const connection of connections) connection.close();
}
