// Plays the client and the server around a runtime that has no sockets.
import { setImmediate } from 'node:timers/promises';
import { SocketAddress } from '../io/address.ts';
import { clock, NEVER } from '../io/clock.ts';
import { IpAddress } from '../io/ip.ts';
import { toBuffer } from '../sample/bytes.ts';
import type { Listener } from '../state/listener.ts';
import { Outcome, type SessionStep } from '../state/stages.ts';
import { Cause } from '../state/termination.ts';
import { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';
import { clientHello } from './client-hello.ts';
import { addressOf } from './entrance.ts';
import type { Client } from './question.ts';
import type { Recorder } from './recorder.ts';
import { type Message, Tape } from './tape.ts';

export interface Exchange {
  /** None if a rule has refused the connection. */
  readonly stream: Stream | undefined;
  readonly reachedServer: boolean;
  readonly toServer: Message | undefined;
  readonly toClient: Message | undefined;
}

const LOOPBACK = IpAddress.v4(0x7f000001);
/** The stats page takes a few turns of the event loop to begin its reply. */
const MOST_TURNS = 100;

function destinationOf(listener: Listener, { destination, port }: Client): SocketAddress {
  const { ip, port: bound } = addressOf(listener);
  return new SocketAddress(destination ?? (ip && !ip.isUnspecified ? ip : LOOPBACK), bound || port);
}

function pretendHandshake({ line }: Listener, { serverName, protocols }: NonNullable<Client['tls']>): SessionStep {
  const accepted = line.settings.findLast(({ keyword }) => keyword === 'alpn')?.args[0].text.split(',');
  const alpn = accepted?.find((name) => protocols.includes(name));
  return (session) => {
    session.tls = { version: 'TLSv1.3', cipher: 'TLS_AES_256_GCM_SHA384', serverName, alpn };
    return Outcome.Next;
  };
}

function connectClient(listener: Listener, client: Client, tape: Tape): void {
  const { tls, source } = client;
  const { connection, session: afterHandshake } = listener.proxy.stages;
  if (tls && listener.secure) listener.steps = [...connection, pretendHandshake(listener, tls), ...afterHandshake];
  const session = new Session(listener, tape, new SocketAddress(source.ip, source.port), () => {});
  const firstBytes = tls && !listener.secure ? clientHello(tls) : client.payload;
  if (firstBytes) session.pending = toBuffer(firstBytes);
  session.proceed();
}

/** The client has said all that it will, so whatever waits may as well time out now. */
function skipWaits(stream: Stream, recorder: Recorder): void {
  while (!stream.finished && stream.wakeAt !== NEVER && stream.wakeAt > clock.now) {
    recorder.onWait(stream.wakeAt - clock.now);
    stream.wakeAt = clock.now;
    stream.wake();
  }
}

export async function exchange(
  listener: Listener,
  client: Client,
  response: string,
  recorder: Recorder,
): Promise<Exchange> {
  const { runtime } = listener.proxy;
  const front = new Tape(destinationOf(listener, client));
  let back: Tape | undefined;
  runtime.driver = {
    name: 'none',
    listen: () => Promise.reject(new Error('nothing listens in an explanation')),
    connect(_, receiver) {
      recorder.endLine();
      back = new Tape(new SocketAddress(LOOPBACK, 0), receiver);
      return back;
    },
    close() {},
  };

  clock.tick();
  connectClient(listener, client, front);
  const current = (): Stream | undefined => runtime.streams.list()[0];
  for (let waiting = current(); waiting; waiting = current() === waiting ? undefined : current())
    skipWaits(waiting, recorder);
  back?.receiver.onConnected();
  if (current()?.isHttp) back?.receiver.onData(toBuffer(response), 0, response.length);
  const responding = current();
  if (responding) skipWaits(responding, recorder);
  for (let turn = 0; current()?.service && !front.message && turn < MOST_TURNS; turn++) await setImmediate();
  recorder.endLine();

  const { stream } = recorder;
  const result = {
    stream,
    reachedServer: back !== undefined,
    toServer: stream?.isHttp ? back?.message : undefined,
    toClient: front.message,
  };
  current()?.abort(Cause.Internal);
  front.receiver.onEnd();
  for (const stop of runtime.stopHooks) await stop();
  return result;
}
