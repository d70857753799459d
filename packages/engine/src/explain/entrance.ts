// Which listener a client arrives at.

import { toBytes, toText } from '../config/text.ts';
import { type SocketAddress, UNNAMED } from '../io/address.ts';
import { didYouMean } from '../load/arguments.ts';
import type { Feature } from '../load/loader.ts';
import { Listener } from '../state/listener.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Runtime } from '../state/runtime.ts';
import { type Client, QuestionError } from './question.ts';

/** Gives a listener to each frontend and `bind` that has none, as when its port is a variable that is not set. */
export const entrances: Feature = {
  keywords: [],
  configureProxy({ proxy }) {
    if (!proxy.isFrontend) return;
    const { binds, place } = proxy.section;
    const served = new Set(proxy.listeners.map(({ line }) => line));
    for (const line of binds.length > 0 ? binds : [{ place, settings: [], address: { text: '', place } }]) {
      if (!served.has(line))
        proxy.listeners.push(new Listener(proxy, line, { address: UNNAMED, backlog: 0, extra: [] }));
    }
  },
  configureListener(listener) {
    listener.secure = listener.line.settings.some(({ keyword }) => keyword === 'ssl');
  },
};

export function addressOf({ socket: { address } }: Listener): SocketAddress {
  return typeof address === 'number' ? UNNAMED : address;
}

/** A TCP frontend without `ssl` takes TLS too, and passes it on undeciphered. */
function understands({ secure, proxy }: Listener, { tls, speaksHttp }: Client): boolean {
  if (proxy.mode === 'tcp') return tls !== undefined || !secure;
  return speaksHttp && secure === (tls !== undefined);
}

/** Of listeners on one port, the kernel prefers the very address to a wildcard. With a name, any one may be meant. */
function reachedBy({ destination, port }: Client, listeners: readonly Listener[]): Listener[] {
  const onPort = listeners.filter((listener) => addressOf(listener).port === port);
  const family = destination?.family ?? 4;
  const ranks = onPort.map((listener) => {
    const { ip } = addressOf(listener);
    if (ip?.isUnspecified) return ip.family === family ? 3 : family === 4 ? 2 : 0;
    if (!destination) return 1;
    return ip?.equals(destination) ? 4 : 0;
  });
  const best = ranks.reduce((one: number, other) => Math.max(one, other), 1);
  return onPort.filter((_, index) => ranks[index] === best);
}

/** It serves nothing but the stats page or metrics, and so is not what a URL without a port is likely to mean. */
function leadsNowhere({ defaultBackend, servers, section }: Proxy): boolean {
  const routes =
    defaultBackend || servers.length > 0 || section.settings.some(({ keyword }) => keyword === 'use_backend');
  return (
    !routes &&
    section.settings.some(({ keyword, args }) => keyword.startsWith('stats') || args[0]?.text === 'use-service')
  );
}

const proxiesOf = (listeners: readonly Listener[]): Proxy[] => [...new Set(listeners.map(({ proxy }) => proxy))];

const MOST_LISTED = 12;

function choiceHint(proxies: readonly Proxy[]): string {
  const listed = proxies.slice(0, MOST_LISTED).map(({ name, section }) => {
    return `${name} (${section.binds.map(({ address }) => address.text).join(', ') || 'no bind'})`;
  });
  const more = proxies.length > MOST_LISTED ? ' and others' : '';
  return toText(`Put its address in the URL, or name the frontend: ${listed.join(', ')}${more}.`);
}

export interface Entrance {
  readonly listener: Listener;
  /** Why it was taken although it is not on the URL's port. */
  readonly note?: string;
}

function namedEntrance(name: string, frontends: readonly Proxy[], client: Client): Entrance {
  const frontend = frontends.find((proxy) => proxy.name === toBytes(name));
  if (!frontend) {
    const hint = didYouMean(
      name,
      frontends.map((proxy) => proxy.name),
    );
    throw new QuestionError(`there is no frontend named '${name}'`, hint ?? choiceHint(frontends));
  }
  const fitting = frontend.listeners.filter((listener) => understands(listener, client));
  const listener = reachedBy(client, fitting)[0] ?? fitting.find(({ secure }) => secure) ?? fitting[0];
  if (!listener) throw mismatch(frontend.listeners[0], client);
  return { listener };
}

function mismatch({ proxy, line, secure }: Listener, { speaksHttp }: Client): QuestionError {
  const subject = toText(`'${proxy.name}' at ${line.address.text || 'no address'}`);
  if (proxy.mode === 'http' && !speaksHttp)
    return new QuestionError(`${subject} expects HTTP`, 'Use an http:// or https:// URL.');
  return secure
    ? new QuestionError(`${subject} expects TLS`, 'Use an https:// URL.')
    : new QuestionError(`${subject} does not speak TLS`, "Use an http:// URL, or add 'ssl' to its bind line.");
}

export function findEntrance({ proxies }: Runtime, client: Client, name: string | undefined): Entrance {
  const frontends = proxies.filter(({ isFrontend, disabled }) => isFrontend && !disabled);
  if (frontends.length === 0) throw new QuestionError('the config has no frontend or listen section that is enabled');
  if (name !== undefined) return namedEntrance(name, frontends, client);
  const all = frontends.flatMap(({ listeners }) => listeners);
  const fits = (listener: Listener): boolean => understands(listener, client);
  const where = client.destination ? `${client.destination}, port ${client.port}` : `port ${client.port}`;

  const reached = reachedBy(client, all);
  if (reached.length > 0) {
    const fitting = reached.filter(fits);
    if (fitting.length === 0) throw mismatch(reached[0], client);
    const takers = proxiesOf(fitting);
    if (takers.length > 1) throw new QuestionError(`several frontends listen on ${where}`, choiceHint(takers));
    return { listener: fitting[0] };
  }

  // A URL without a port often means a proxy behind a port mapping. One with a port can only mean an unknown one.
  const possible = all.filter((listener) => fits(listener) && !(client.portIsStated && addressOf(listener).ip));
  const routing = possible.filter(({ proxy }) => !leadsNowhere(proxy));
  const alike = routing.filter(({ secure, proxy }) => secure || (proxy.mode === 'http') === client.speaksHttp);
  const [listener] = [possible, routing, alike].find((some) => proxiesOf(some).length === 1) ?? [];
  if (!listener) throw new QuestionError(`no frontend listens on ${where}`, choiceHint(frontends));
  return { listener, note: `No bind names ${where}, so the only frontend that fits was taken.` };
}
