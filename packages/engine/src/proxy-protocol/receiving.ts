import type { Receiver } from '../io/transport.ts';
import { flag, keywordTable } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { action, CONNECTION } from '../rules/action.ts';
import { toBuffer } from '../sample/bytes.ts';
import { Note } from '../state/notes.ts';
import { receivedHeader } from '../state/proxy-header.ts';
import { Outcome, type SessionStep } from '../state/stages.ts';
import { Cause } from '../state/termination.ts';
import type { Session } from '../stream/session.ts';
import { parseHeader, type Refusal } from './header.ts';

const REFUSALS: Record<Refusal, string> = {
  foreign: 'Received something which does not look like a PROXY protocol header',
  invalid: 'Received an invalid PROXY protocol header',
  unhandled: 'Received an unhandled protocol in the PROXY protocol header',
};

/** Waits for a session's header, however it is cut up. */
class HeaderReceiver implements Receiver {
  #bytes = '';

  constructor(private readonly session: Session) {}

  onData(bytes: Buffer, start: number, end: number): void {
    const { session } = this;
    session.silent = false;
    this.#bytes += bytes.toString('latin1', start, end);
    const parsed = parseHeader(this.#bytes);
    if (parsed === 'incomplete') return;
    if (typeof parsed === 'string') {
      session.fail(Cause.Proxy, REFUSALS[parsed]);
      return;
    }
    const { header, length } = parsed;
    receivedHeader.set(session, header);
    if (header.endpoints) {
      session.source = header.endpoints.source;
      session.destination = header.endpoints.destination;
    }
    if (length < this.#bytes.length) session.pending = toBuffer(this.#bytes.slice(length));
    session.transport.pause();
    session.proceed();
  }

  onEnd(): void {
    const empty = 'Connection closed while waiting for PROXY protocol header';
    this.session.fail(Cause.Proxy, this.#bytes ? 'Truncated PROXY protocol header received' : empty);
  }

  onError(): void {
    this.session.fail(Cause.Proxy, 'Connection error while waiting for PROXY protocol header');
  }

  onConnected(): void {}

  onDrain(): void {}
}

const receiveHeader: SessionStep = (session) => {
  session.silent = true;
  session.timeoutError = 'Timeout while waiting for PROXY protocol header';
  session.transport.receiver = new HeaderReceiver(session);
  session.transport.resume();
  return Outcome.Wait;
};

/** On a session that an `expect-proxy` rule has matched. */
const expected = new Note<true>();
const receiveIfExpected: SessionStep = (session) => (expected.get(session) ? receiveHeader(session) : Outcome.Next);

/** Marks a frontend that has such a rule. */
class MayExpect {}

const expectProxy = action('expect-proxy', [CONNECTION], ({ args, site }) => {
  args.oneOf(['layer4']);
  site.proxy.unit(MayExpect);
  return ({ session }) => expected.set(session, true);
});

const options = keywordTable('bind', { accepts: flag('accept-proxy') });

export const proxyHeaderReceiving: Feature = {
  keywords: [options],
  actions: [expectProxy],
  configureListener({ line, handshakes, proxy }, site) {
    if (options.read(line, site).accepts) handshakes.push(receiveHeader);
    else if (proxy.findUnit(MayExpect)) handshakes.push(receiveIfExpected);
  },
};
