import { isIP } from 'node:net';
import { connect, type SecureContext, type TLSSocket } from 'node:tls';
import type { Connecting, Handshake } from '../backend/connecting.ts';
import { DEAF } from '../io/transport.ts';
import { ConfigError } from '../load/arguments.ts';
import { lowerCase } from '../sample/bytes.ts';
import { type Counters, Rate } from '../state/counters.ts';
import type { Runtime } from '../state/runtime.ts';
import type { Server } from '../state/server.ts';
import { Outcome } from '../state/stages.ts';
import { attemptedTls, serverTls } from '../state/tls-facts.ts';
import type { Stream } from '../stream/stream.ts';
import { HANDSHAKE_FAILURE, TlsAccounting, TOO_MANY } from './accounting.ts';
import { TlsConnection } from './connection.ts';
import { Credentials } from './credentials.ts';
import { Library, loading } from './library.ts';
import { wildcardFor } from './name-index.ts';
import type { ServerSettings } from './settings.ts';
import { TlsTransport } from './transport.ts';

/** What a hello says, which differs between traffic and checks. */
export interface Greeting {
  protocols(stream: Stream | undefined): readonly string[] | undefined;
  serverName(stream: Stream | undefined): string | undefined;
}

interface Resumable {
  readonly session: Buffer;
  readonly serverName: string | undefined;
  /** A session does not outlive the certificates that it was made with. */
  readonly context: SecureContext;
}

/** The TLS side of one server, in one thread. */
export class Originator {
  readonly #runtime: Runtime;
  readonly #counters: Counters[];
  #credentials: Credentials<ServerSettings> | undefined = undefined;
  #resumable: Resumable | undefined = undefined;
  /** `ssl`, or `check-ssl` or a check's `connect ssl`. */
  inUse = false;

  constructor(
    private readonly server: Server,
    readonly settings: ServerSettings,
  ) {
    this.#runtime = server.proxy.runtime;
    this.#counters = [server.counters, server.proxy.backendCounters];
  }

  /** Its files are read when this is first asked for. */
  get credentials(): Credentials<ServerSettings> {
    this.#credentials ??= this.#load();
    return this.#credentials;
  }

  handshake(greeting: Greeting): Handshake {
    const accounting = this.#runtime.unit(TlsAccounting);
    return (connecting) => {
      if (accounting.enter()) this.#begin(connecting, greeting, accounting);
      else connecting.fail(TOO_MANY);
      return Outcome.Wait;
    };
  }

  #load(): Credentials<ServerSettings> {
    const { settings, server } = this;
    const { place } = server.line.address;
    if (settings.verify === 'required' && !settings.authorities) {
      const hint = "add 'ca-file FILE' or 'ca-file @system-ca', or 'verify none' to trust whoever answers";
      throw new ConfigError(`server '${server.name}' is to be verified, but has no 'ca-file'`, place, hint);
    }
    const library = this.#runtime.unit(Library);
    const keyPair = settings.certificate && library.keyPair(library.keyPairName(settings.certificate));
    return loading({ text: server.name, place }, () => new Credentials(this.#runtime, settings, keyPair));
  }

  #begin(connecting: Connecting, greeting: Greeting, accounting: TlsAccounting): void {
    const { credentials } = this;
    const { context } = credentials;
    const { stream } = connecting.dialer;
    const serverName = greeting.serverName(stream) || undefined;
    const last = this.#resumable;
    const socket = connect({
      socket: connecting.transport.surrender(),
      secureContext: context,
      // RFC 6066 allows no address here, and Node holds to that.
      servername: serverName && !isIP(serverName) ? serverName : undefined,
      session: last?.context === context && last.serverName === serverName ? last.session : undefined,
      ALPNProtocols: greeting.protocols(stream)?.slice(),
      rejectUnauthorized: false,
      checkServerIdentity: () => undefined,
    }).once('close', accounting.leave);
    const facts = new TlsConnection(socket, credentials, serverName);
    facts.keepClientRandom();
    const transport = new TlsTransport(socket, 'secureConnect');
    connecting.transport = transport;
    serverTls.set(transport, facts);
    if (stream) attemptedTls.set(stream, facts);

    const fail = (reason: string): void => {
      this.#resumable = undefined;
      accounting.failed(this.#counters);
      connecting.fail(reason);
    };
    const onConnected = (): void => {
      facts.onEstablished();
      const refusal = credentials.verifies ? this.#judge(socket, facts) : undefined;
      if (refusal) {
        fail(refusal);
        return;
      }
      if (!this.settings.noReuse) this.#keepSessions(socket, serverName, context);
      accounting.established(this.#counters, facts.resumed, Rate.TlsBackendKeys);
      connecting.protocol = facts.alpn ?? '';
      connecting.proceed();
    };
    const onError = (): void => fail(HANDSHAKE_FAILURE);
    transport.receiver = { ...DEAF, onConnected, onError, onEnd: onError };
  }

  #keepSessions(socket: TLSSocket, serverName: string | undefined, context: SecureContext): void {
    const keep = (session: Buffer | undefined): void => {
      if (session) this.#resumable = { session, serverName, context };
    };
    // Up to TLS 1.2 a session is ready with the handshake; TLS 1.3 sends it afterwards.
    if (socket.getProtocol() === 'TLSv1.3') socket.on('session', keep);
    else keep(socket.getSession());
  }

  /** Why the server is not to be trusted, if it is not. */
  #judge(socket: TLSSocket, { serverName, peerCertificate }: TlsConnection): string | undefined {
    if (!socket.authorized || !peerCertificate) return HANDSHAKE_FAILURE;
    const name = lowerCase(serverName ?? this.settings.verifyHost ?? '');
    const isGood = (pattern: string): boolean => pattern !== '' && (pattern === name || pattern === wildcardFor(name));
    if (name === '' || peerCertificate.hostNames.some(isGood)) return undefined;
    return `Server presented an SSL certificate different from the ${serverName ? 'expected' : 'configured'} one`;
  }
}
