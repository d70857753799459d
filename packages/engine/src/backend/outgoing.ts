import { SocketAddress } from '../io/address.ts';
import { needNativeDriver, withAddress } from '../io/config-addresses.ts';
import { IpAddress } from '../io/ip.ts';
import { socketOptions } from '../io/socket-options.ts';
import type { ConnectOptions } from '../io/transport.ts';
import type { Arguments } from '../load/arguments.ts';
import { readAddress } from '../load/endpoints.ts';
import { choice, flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { compileExpression } from '../sample/expression.ts';
import type { Stream } from '../stream/stream.ts';
import { ServerLink } from './link.ts';

/** A `source` line or option. */
interface Source {
  ip: IpAddress | undefined;
  readonly firstPort: number;
  readonly ports: number;
  device?: string;
  /** `usesrc`: an address that need not be ours. */
  borrowed?: (stream: Stream) => SocketAddress | undefined;
}

function readBorrowed(args: Arguments, site: Site): Source['borrowed'] {
  if (args.accept('client')) return ({ source }) => source;
  if (args.accept('clientip')) return ({ source }) => new SocketAddress(source.ip, 0);
  const word = args.word("an address, 'client', 'clientip' or 'hdr_ip(name)'");
  if (word.text.startsWith('hdr_ip(')) {
    const read = compileExpression({ ...word, text: `req.${word.text}` }, site, 'server-source');
    return (stream) => {
      const ip = read(stream);
      return ip instanceof IpAddress ? new SocketAddress(ip, 0) : undefined;
    };
  }
  let fixed: SocketAddress | undefined;
  const keep = (address: SocketAddress): void => {
    fixed = address;
  };
  withAddress(word, site, keep, 0);
  return () => fixed;
}

function readSource(args: Arguments, site: Site): Source {
  const word = args.word('an address');
  const { port = 0, lastPort = port } = readAddress(word, ['ip']);
  const source: Source = { ip: undefined, firstPort: port, ports: lastPort - port + 1 };
  withAddress(word, site, ({ ip }) => Object.assign(source, { ip }), 0);
  while (args.more) {
    if (args.oneOf(['usesrc', 'interface']) === 'usesrc') source.borrowed = readBorrowed(args, site);
    else source.device = args.text('an interface');
  }
  if (source.borrowed || source.device) needNativeDriver(source.borrowed ? 'usesrc' : 'interface', word.place, site);
  return source;
}

const proxySettings = keywordTable('proxy', {
  source: last('source', readSource),
  keepAlive: flag('option srvtcpka'),
  keepAliveBoth: flag('option tcpka'),
  keepAliveCount: last('srvtcpka-cnt', (args) => args.integer(1)),
  keepAliveIdle: last('srvtcpka-idle', (args) => args.seconds()),
  keepAliveInterval: last('srvtcpka-intvl', (args) => args.seconds()),
  dispatch: last('dispatch', (args) => args.word('an address')),
  transparent: choice({ transparent: () => true, 'option transparent': () => true }, false),
});

const serverSettings = keywordTable('server', {
  source: last('source', readSource),
  userTimeout: last('tcp-ut', (args) => args.time()),
});

const globalSettings = keywordTable('global', {
  receiveBuffer: last('tune.rcvbuf.server', (args) => args.size() || undefined),
  sendBuffer: last('tune.sndbuf.server', (args) => args.size() || undefined),
});

/** What a proxy says about all its outgoing connections. */
class Outgoing {
  constructor(readonly values: ReturnType<typeof proxySettings.read> & ReturnType<typeof globalSettings.read>) {}

  configure(link: ServerLink, source = this.values.source, userTimeout?: number): void {
    const { receiveBuffer, sendBuffer, keepAliveCount, keepAliveIdle, keepAliveInterval } = this.values;
    const keepAlive = this.values.keepAlive || this.values.keepAliveBoth;
    const probes = keepAlive ? { keepAliveCount, keepAliveIdle, keepAliveInterval } : {};
    const routing = { device: source?.device, transparent: source?.borrowed !== undefined };
    const extra = socketOptions({ receiveBuffer, sendBuffer, userTimeout, ...probes, ...routing });
    const options: ConnectOptions = { keepAlive, extra };
    link.connectOptions = () => options;
    if (!source) return;
    const { borrowed, firstPort, ports } = source;
    let turn = Math.floor(Math.random() * ports);
    link.connectOptions = (stream) => {
      const lent = stream && borrowed?.(stream);
      // A check leaves the range to the traffic.
      const port = stream && firstPort ? firstPort + (turn++ % ports) : 0;
      return { ...options, source: lent?.ip ? lent : new SocketAddress(source.ip, port) };
    };
    if (borrowed) link.poolKeyParts.push((stream) => `${borrowed(stream)}`);
  }
}

/** Where connections to servers come from, their socket options, and backends that have an address and no servers. */
export const outgoing: Feature = {
  keywords: [proxySettings, serverSettings, globalSettings],
  configure(site) {
    globalSettings.read(site.runtime.config.global, site);
  },
  configureProxy(site) {
    const { proxy, runtime } = site;
    const values = proxySettings.read(proxy.section, site);
    const settings = proxy.attach(new Outgoing({ ...values, ...globalSettings.read(runtime.config.global, site) }));
    if (!values.dispatch && !values.transparent) return;
    const link = new ServerLink(runtime, proxy.backendCounters);
    settings.configure(link);
    runtime.onStop(() => link.pool.closeAll());
    proxy.backend.fixed = { link, address: undefined };
    if (values.dispatch)
      withAddress(values.dispatch, site, (address) => Object.assign(proxy.backend, { fixed: { link, address } }));
  },
  configureServer(server, site) {
    const { source, userTimeout } = serverSettings.read(server.line, site);
    site.proxy.findUnit(Outgoing)?.configure(server.link, source, userTimeout);
  },
};
