import type { Handshake } from '../backend/connecting.ts';
import { type CheckConnection, checksLikeTraffic } from '../backend/health/connection.ts';
import type { Feature, Site } from '../load/loader.ts';
import { compileExpression } from '../sample/expression.ts';
import type { Listener } from '../state/listener.ts';
import type { Server } from '../state/server.ts';
import { Outcome } from '../state/stages.ts';
import { acceptingStep } from './accepting.ts';
import { TlsAccounting } from './accounting.ts';
import { FILE_COMMANDS } from './commands/files.ts';
import { LIST_COMMANDS } from './commands/lists.ts';
import { TICKET_COMMANDS } from './commands/tickets.ts';
import { Inventory } from './inventory.ts';
import { Library } from './library.ts';
import { type Greeting, Originator } from './originator.ts';
import { SessionCache } from './session-cache.ts';
import {
  bindKeywords,
  globalKeywords,
  KNOBS,
  readBindSettings,
  readServerSettings,
  serverKeywords,
  TlsGlobals,
  tlsGlobals,
} from './settings.ts';
import { Terminator } from './terminator.ts';
import { TicketKeyFiles } from './ticket-keys.ts';
import { TlsUpdates } from './updates.ts';

/** Files are read only for a start or a check of the config: `config explain` does without them. */
function readLater({ loader }: Site, read: () => unknown): void {
  loader.beforeStart(async () => void read());
}

function configure(site: Site): void {
  const { runtime } = site;
  const { values } = runtime.attach(new TlsGlobals(globalKeywords.read(runtime.config.global, site)));
  KNOBS.global.read(runtime.config.global, site);
  const { figures } = runtime.unit(TlsAccounting);
  figures.maxTlsConnections.initialize(values.maxConnections);
  figures.maxTlsRate.initialize(values.maxRate);
  runtime.unit(TicketKeyFiles);
  runtime.unit(TlsUpdates);
  const library = runtime.unit(Library);
  readLater(site, () => library.readGlobalFiles());
  runtime.onStart(() => {
    library.sealed = true;
  });
}

function configureListener(listener: Listener, site: Site): void {
  const { runtime, loader } = site;
  const { line } = listener;
  const settings = readBindSettings(line, site);
  if (!settings.enabled) {
    const [source] = settings.sources;
    if (source) loader.warn(source.word.place, 'this listener has a certificate, but does not speak TLS', "add 'ssl'");
    return;
  }
  const { cacheBlocks } = tlsGlobals(runtime);
  if (cacheBlocks > 0 && !runtime.findUnit(SessionCache)) runtime.attach(new SessionCache(runtime, cacheBlocks));
  const { terminators } = runtime.unit(Inventory);
  const terminator = terminators.get(line) ?? new Terminator(line, settings, site);
  if (!terminators.has(line)) readLater(site, () => terminator.load());
  terminators.set(line, terminator);
  listener.secure = true;
  listener.handshakes.push(acceptingStep(terminator, runtime.unit(TlsAccounting)));
}

function putToUse(originator: Originator, site: Site): Originator {
  if (!originator.inUse) readLater(site, () => originator.credentials);
  originator.inUse = true;
  return originator;
}

/** For as long as `set server ssl` leaves it on. */
function whileEnabled({ link }: Server, handshake: Handshake): Handshake {
  return (connecting) => (link.tls?.enabled ? handshake(connecting) : Outcome.Next);
}

function configureServer(server: Server, site: Site): void {
  const { link, line } = server;
  const settings = readServerSettings(line, site);
  const originator = server.attach(new Originator(server, settings));
  // A `no-ssl` after `default-server ssl` leaves it ready to be turned on.
  if (!line.settings.some(({ keyword }) => keyword === 'ssl')) return;
  const readName = settings.serverName && compileExpression(settings.serverName, site, 'server-source', 'str');
  const greeting: Greeting = {
    protocols: (stream) => (stream && link.protocolsFor?.(stream)) ?? settings.alpn,
    serverName: (stream) => stream && readName?.(stream),
  };
  link.tls = { enabled: settings.enabled };
  link.handshakes.push(whileEnabled(server, putToUse(originator, site).handshake(greeting)));
  if (readName) link.poolKeyParts.push((stream) => readName(stream) ?? '');
}

function checkHandshakes(server: Server, connection: CheckConnection, site: Site): Handshake[] {
  const originator = server.findUnit(Originator);
  if (!originator) return [];
  const defaults = connection.usesServerOptions ? originator.settings : undefined;
  const always = connection.ssl || defaults?.checksEnabled;
  const likeTraffic = defaults && server.link.tls && checksLikeTraffic(server);
  if (!always && !likeTraffic) return [];
  const handshake = putToUse(originator, site).handshake({
    protocols: () => connection.alpn?.split(',') ?? defaults?.checkAlpn ?? (always ? undefined : defaults?.alpn),
    serverName: () => connection.sni ?? defaults?.checkServerName,
  });
  return [always ? handshake : whileEnabled(server, handshake)];
}

/** TLS towards clients and servers. It comes after the PROXY protocol, whose header is not enciphered. */
export const tls: Feature = {
  keywords: [globalKeywords, bindKeywords, serverKeywords, ...Object.values(KNOBS)],
  commands: [...FILE_COMMANDS, ...LIST_COMMANDS, ...TICKET_COMMANDS],
  configure,
  configureListener,
  configureServer,
  checkHandshakes,
};
