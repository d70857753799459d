import type { BindLine } from '../config/model.ts';
import type { ListenOptions } from '../io/transport.ts';
import type { Session } from '../stream/session.ts';
import { Counters } from './counters.ts';
import type { Proxy } from './proxy.ts';
import type { SessionStep } from './stages.ts';
import { UnitOwner } from './units.ts';

/** One listening socket. A `bind` line with a list or a port range makes several. */
export class Listener extends UnitOwner {
  id = 0;
  /** The `name` option, if it has one. */
  name = '';
  maxConnections = 0;
  secure = false;
  readonly counters: Counters;
  /** The PROXY protocol, then TLS. */
  readonly handshakes: SessionStep[] = [];
  /** The handshakes between the frontend's connection and session rules, joined when loading ends. */
  steps: readonly SessionStep[] = [];
  /** Takes over a session that has passed all its steps. Without one, the frontend's mode picks TCP or HTTP/1. */
  protocol: ((session: Session) => void) | undefined = undefined;
  /** Takes over from HTTP/1 when the first bytes are HTTP/2's preface, which is then the session's `pending`. */
  priorKnowledge: ((session: Session) => void) | undefined = undefined;

  constructor(
    readonly proxy: Proxy,
    readonly line: BindLine,
    readonly socket: ListenOptions,
  ) {
    super();
    this.counters = new Counters(proxy.runtime);
  }
}
