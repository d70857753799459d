import type { BindLine, Word } from '../config/model.ts';
import { SocketAddress } from '../io/address.ts';
import { needNativeDriver, unixAddress, withAddress } from '../io/config-addresses.ts';
import { IpAddress } from '../io/ip.ts';
import { socketOptions } from '../io/socket-options.ts';
import type { ListenOptions } from '../io/transport.ts';
import { ConfigError } from '../load/arguments.ts';
import { readAddress } from '../load/endpoints.ts';
import { choice, flag, keywordTable, last, meaningless } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { Listener } from '../state/listener.ts';
import { assignIds } from '../state/proxy-settings.ts';

const options = keywordTable('bind', {
  id: last('id', (args) => args.integer(1), 0),
  name: last('name', (args) => args.text('a name'), ''),
  maxConnections: last('maxconn', (args) => args.integer(), 0),
  backlog: last('backlog', (args) => args.integer()),
  v6only: choice({ v6only: () => true, v4v6: () => false }),
  deferAccept: flag('defer-accept'),
  transparent: flag('transparent'),
  fastOpen: flag('tfo'),
  device: last('interface', (args) => args.text('an interface')),
  maxSegment: last('mss', (args) => args.integer(1)),
  userTimeout: last('tcp-ut', (args) => args.time()),
});

const knobs = meaningless('bind', ['nice', 'shards', 'thread', 'process']);

const proxyOptions = keywordTable('proxy', {
  backlog: last('backlog', (args) => args.integer()),
  keepAlive: flag('option clitcpka'),
  keepAliveBoth: flag('option tcpka'),
  keepAliveCount: last('clitcpka-cnt', (args) => args.integer(1)),
  keepAliveIdle: last('clitcpka-idle', (args) => args.seconds()),
  keepAliveInterval: last('clitcpka-intvl', (args) => args.seconds()),
});

const globals = keywordTable('global', {
  noReusePort: flag('noreuseport'),
  receiveBuffer: last('tune.rcvbuf.client', (args) => args.size() || undefined),
  sendBuffer: last('tune.sndbuf.client', (args) => args.size() || undefined),
});

function addListeners(line: BindLine, site: Site): void {
  const { proxy, runtime } = site;
  const { id, name, maxConnections, backlog, v6only, ...own } = options.read(line, site);
  const inherited = proxy.isInternal ? undefined : proxyOptions.read(proxy.section, site);
  const { noReusePort, ...buffers } = globals.read(runtime.config.global, site);
  knobs.read(line, site);
  if (own.device || own.transparent)
    needNativeDriver(own.device ? 'interface' : 'transparent', line.address.place, site);
  const depth = backlog || inherited?.backlog || maxConnections || proxy.maxConnections.value || 1024;
  const keepAlive = inherited?.keepAlive || inherited?.keepAliveBoth;
  const { keepAliveCount, keepAliveIdle, keepAliveInterval } = keepAlive
    ? inherited
    : ({} as Record<string, undefined>);
  const forTcp = { ...own, fastOpen: own.fastOpen && depth, keepAliveCount, keepAliveIdle, keepAliveInterval };

  const add = (address: ListenOptions['address']): ListenOptions => {
    const isTcp = typeof address === 'number' || address.ip !== undefined;
    const extra = socketOptions(isTcp ? { ...buffers, ...forTcp } : buffers);
    const socket = { address, backlog: depth, v6only, keepAlive, reusePort: !noReusePort, extra };
    proxy.listeners.push(Object.assign(new Listener(proxy, line, socket), { id, name, maxConnections }));
    return socket;
  };
  for (const text of line.address.text.split(',')) addEach({ text, place: line.address.place }, site, add);
}

function addEach(word: Word, site: Site, add: (address: ListenOptions['address']) => ListenOptions): void {
  const address = readAddress(word, ['ip', 'unix', 'abns', 'fd']);
  if (address.kind === 'fd') add(address.fd);
  else if (address.kind !== 'ip') add(unixAddress(address, word, site));
  else {
    if (address.port === undefined) throw new ConfigError(`'${word.text}' has no port`, word.place);
    const ports = Array.from(
      { length: (address.lastPort ?? 0) - address.port + 1 },
      (_, at) => (address.port ?? 0) + at,
    );
    const sockets = ports.map((port) => add(new SocketAddress(IpAddress.v4(0), port)));
    withAddress(word, site, ({ ip }) => {
      for (const [index, socket] of sockets.entries()) socket.address = new SocketAddress(ip, ports[index]);
    });
  }
}

function configureBinds(site: Site): void {
  const { proxy, loader } = site;
  for (const line of proxy.section.binds) loader.attempt(() => addListeners(line, site));
  assignIds(proxy.listeners, 1);
}

/** Turns `bind` lines and stats sockets into listeners. */
export const binds: Feature = {
  keywords: [options, knobs, proxyOptions, globals],
  configure(site) {
    globals.read(site.runtime.config.global, site);
    for (const proxy of site.runtime.internalFrontends) configureBinds({ ...site, proxy });
  },
  configureProxy(site) {
    proxyOptions.read(site.proxy.section, site);
    configureBinds(site);
  },
};
