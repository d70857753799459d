import { EventEmitter } from 'node:events';
import type { Server } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Receiver } from '../io/transport.ts';
import { toBuffer } from '../sample/bytes.ts';
import { type Counters, Rate } from '../state/counters.ts';
import { Outcome, type SessionStep } from '../state/stages.ts';
import { Cause } from '../state/termination.ts';
import type { Session } from '../stream/session.ts';
import { HANDSHAKE_FAILURE, TlsAccounting, TOO_MANY } from './accounting.ts';
import { type ClientHello, HelloReader } from './client-hello.ts';
import { TlsConnection } from './connection.ts';
import { findFaults } from './faults.ts';
import { feedHello, markEstablished, setTicketKey, staple, verifyError } from './node-internals.ts';
import { SessionCache } from './session-cache.ts';
import { tlsGlobals } from './settings.ts';
import type { Offer, Terminator } from './terminator.ts';
import { TlsTransport } from './transport.ts';

/** A fatal `unrecognized_name` alert (RFC 6066, 3), in a record of its own. */
const UNRECOGNIZED_NAME = '\x15\x03\x03\x00\x02\x02\x70';
const SMALLEST_RECORD = 512;

export function acceptingStep(terminator: Terminator, accounting: TlsAccounting): SessionStep {
  return (session) => {
    session.runtime.counters.tick(Rate.TlsSessions);
    if (!accounting.enter()) {
      session.fail(Cause.Proxy, TOO_MANY);
      return Outcome.Stop;
    }
    session.defer(accounting.leave);
    new Accepting(session, terminator).start();
    return Outcome.Wait;
  };
}

/** A client's handshake. It hears the plain transport until the hello is whole, and then the TLS one. */
class Accepting implements Receiver {
  readonly #reader = new HelloReader();
  #connection: { socket: TLSSocket; facts: TlsConnection; offer: Offer } | undefined = undefined;

  constructor(
    private readonly session: Session,
    private readonly terminator: Terminator,
  ) {}

  start(): void {
    const { session } = this;
    const pending = session.takePending();
    session.tls = {};
    session.silent = true;
    session.timeoutError = 'Timeout during SSL handshake';
    session.transport.receiver = this;
    session.transport.resume();
    if (pending) this.onData(pending, 0, pending.length);
  }

  onData(bytes: Buffer, start: number, end: number): void {
    const { session } = this;
    session.silent = false;
    const hello = this.#reader.add(bytes.toString('latin1', start, end));
    if (hello === 'incomplete') return;
    const offer = this.terminator.choose(hello);
    if (offer) {
      this.#beginTls(offer, hello);
    } else {
      session.tls = { serverName: hello?.serverName };
      session.transport.writeText(UNRECOGNIZED_NAME);
      this.#fail(HANDSHAKE_FAILURE);
    }
  }

  onConnected(): void {
    if (!this.#connection) return;
    const { session } = this;
    const { socket, facts, offer } = this.#connection;
    facts.onEstablished();
    const refusal = offer.verifies ? judgeClient(socket, facts, offer) : undefined;
    if (refusal) {
      session.transport.reset();
      this.#fail(refusal);
      return;
    }
    markEstablished(socket);
    session.runtime.unit(TlsAccounting).established(this.#counters, facts.resumed, Rate.TlsFrontendKeys);
    session.proceed();
  }

  onEnd(): void {
    this.#fail(this.session.silent ? 'Connection closed during SSL handshake' : HANDSHAKE_FAILURE);
  }

  onError(): void {
    this.onEnd();
  }

  onDrain(): void {}

  get #counters(): Counters[] {
    return [this.session.listener.counters, this.session.frontend.frontendCounters];
  }

  #fail(error: string): void {
    this.session.runtime.unit(TlsAccounting).failed(this.#counters);
    this.session.fail(Cause.Proxy, error);
  }

  #beginTls(offer: Offer, hello: ClientHello | undefined): void {
    const { session } = this;
    const { context, settings } = offer;
    const { ticketKeys } = this.terminator;
    const { helloCapture, keepsSecrets, maxRecord } = tlsGlobals(session.runtime);
    // With no protocol in common Node would refuse the client, where HAProxy goes on without ALPN.
    const protocol = settings.alpn?.find((name) => hello?.protocols.includes(name));
    // A socket that has failed no longer knows its address, and the log will ask.
    session.destination ??= session.transport.localAddress();
    const socket = new TLSSocket(session.transport.surrender(), {
      isServer: true,
      secureContext: context,
      server: this.#hooks(offer, hello) as Server | undefined,
      requestCert: offer.verifies,
      rejectUnauthorized: settings.verify === 'required',
      ALPNProtocols: protocol === undefined ? undefined : [protocol],
    });
    const facts = new TlsConnection(socket, offer, hello?.serverName);
    facts.clientRandom = hello?.random;
    if (helloCapture > 0) facts.hello = hello;
    if (keepsSecrets) facts.keepSecrets();
    if (maxRecord > 0) socket.setMaxSendFragment(Math.max(SMALLEST_RECORD, maxRecord));
    this.#connection = { socket, facts, offer };
    session.tls = facts;
    session.transport = new TlsTransport(socket, 'secure');
    session.transport.receiver = this;
    // A context holds one ticket key. A ticket is opened with the hello, and a new one sealed only in a later flight.
    const opening = ticketKeys.opening(hello?.ticket);
    setTicketKey(context, opening);
    feedHello(socket, toBuffer(this.#reader.bytes));
    if (opening !== ticketKeys.sealing) setTicketKey(context, ticketKeys.sealing);
  }

  /** What Node would ask of a tls.Server. Most handshakes need none of it, and are quicker without. */
  #hooks({ settings, versions, keyPair, context }: Offer, hello: ClientHello | undefined): EventEmitter | undefined {
    const { runtime } = this.session;
    const isTls13 = hello?.offersTls13 && versions.maxVersion === 'TLSv1.3';
    const byId = settings.noTickets || !(isTls13 || hello?.takesTickets);
    const cache = byId ? runtime.findUnit(SessionCache) : undefined;
    const ocsp = keyPair?.content.parts.ocsp;
    if (!cache && !ocsp) return undefined;
    const hooks = new EventEmitter();
    if (ocsp) staple(hooks, context, toBuffer(ocsp));
    if (!cache) return hooks;
    hooks.on('newSession', (id, data, done) => {
      cache.put(id, data);
      done();
    });
    return hooks.on('resumeSession', (legacyId, answer) => {
      // In TLS 1.3 the id comes in a ticket's place, and the old field is noise.
      const id = isTls13 ? hello.ticket && toBuffer(hello.ticket) : legacyId;
      const data = id ? cache.get(id) : undefined;
      const { tlsCacheLookups, tlsCacheMisses } = runtime.unit(TlsAccounting).figures;
      if (id) tlsCacheLookups.add(1);
      if (id && !data) tlsCacheMisses.add(1);
      answer(null, data);
    });
  }
}

/** Why a client may not go on, if it may not. */
function judgeClient(socket: TLSSocket, facts: TlsConnection, offer: Offer): string | undefined {
  const { verify, ignoresInLeaf, ignoresInChain } = offer.settings;
  const leaf = facts.peerCertificate;
  if (!leaf) return verify === 'required' ? HANDSHAKE_FAILURE : undefined;
  const reported = verifyError(socket);
  if (!reported) return undefined;
  facts.faults = findFaults(reported, leaf, facts.peerChain, offer);
  const fatal = facts.faults.find(({ code, depth }) => !(depth === 0 ? ignoresInLeaf : ignoresInChain)(code));
  if (!fatal) return undefined;
  return fatal.depth === 0 ? 'SSL client certificate not trusted' : 'SSL client CA chain cannot be verified';
}
