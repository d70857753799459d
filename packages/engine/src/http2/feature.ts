import type { Arguments } from '../load/arguments.ts';
import { flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { Listener } from '../state/listener.ts';
import type { Server } from '../state/server.ts';
import type { Session } from '../stream/session.ts';
import { Http2Client } from './client.ts';
import { type Choice, Http2Multiplexer } from './multiplexer.ts';
import { Tuning, tuningKeywords } from './tuning.ts';
import { wantsWebSocket } from './upgrades.ts';

function readProtocol(args: Arguments): 'h1' | 'h2' | undefined {
  const name = args.oneOf(['h1', 'h2', 'none']);
  return name === 'none' ? undefined : name;
}

const bindOptions = keywordTable('bind', { protocol: last('proto', readProtocol) });

const serverOptions = keywordTable('server', {
  protocol: last('proto', readProtocol),
  webSockets: last('ws', (args) => args.oneOf(['auto', 'h1', 'h2']), 'auto' as const),
});

const proxyOptions = keywordTable('proxy', { ignorePreface: flag('option disable-h2-upgrade') });

function configureListener(listener: Listener, site: Site): void {
  const { proxy, runtime } = site;
  const { protocol } = bindOptions.read(listener.line, site);
  if (proxy === runtime.global || protocol === 'h1') return;
  const tuning = runtime.findUnit(Tuning) as Tuning;
  const serve = (session: Session): void => void new Http2Client(session, tuning);
  if (!proxyOptions.read(proxy.section, site).ignorePreface) listener.priorKnowledge = serve;
  if (protocol === 'h2') listener.protocol = serve;
  else if (proxy.mode === 'http') {
    listener.protocol = (session) => (session.tls?.alpn === 'h2' ? serve(session) : session.serveHttp1());
  }
}

function configureServer(server: Server, site: Site): void {
  const { link, line } = server;
  const { protocol, webSockets } = serverOptions.read(line, site);
  const offered = line.settings.findLast(({ keyword }) => keyword === 'alpn')?.args[0].text.split(',') ?? [];
  if (site.proxy.mode !== 'http' || (protocol !== 'h2' && webSockets !== 'h2' && !offered.includes('h2'))) return;

  const usual = protocol ?? 'alpn';
  const fallsBack = usual === 'alpn' && offered.includes('http/1.1');
  const forWebSockets = webSockets !== 'auto' ? webSockets : fallsBack ? 'h1' : usual;
  let choose: Choice = () => usual;
  if (forWebSockets !== usual) {
    choose = ({ request }) => (wantsWebSocket(request.head) ? forWebSockets : usual);
    link.poolKeyParts.push(choose);
    const only = [forWebSockets === 'h2' ? 'h2' : 'http/1.1'];
    link.protocolsFor = ({ request }) => (wantsWebSocket(request.head) ? only : undefined);
  }
  link.multiplexer = new Http2Multiplexer(link.pool, site.runtime.findUnit(Tuning) as Tuning, choose);
}

/** HTTP/2 towards clients and towards servers. */
export const http2: Feature = {
  keywords: [tuningKeywords, bindOptions, serverOptions, proxyOptions],
  configure(site) {
    const { runtime } = site;
    runtime.attach(new Tuning(tuningKeywords.read(runtime.config.global, site), runtime.heads));
  },
  configureProxy(site) {
    proxyOptions.read(site.proxy.section, site);
  },
  configureListener,
  configureServer,
};
