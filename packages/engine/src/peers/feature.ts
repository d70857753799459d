import { hostname } from 'node:os';
import { ServerLink } from '../backend/link.ts';
import { outgoing } from '../backend/outgoing.ts';
import type { Section, ServerLine } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { withAddress } from '../io/config-addresses.ts';
import { each, flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { proxyHeaderSending } from '../proxy-protocol/sending.ts';
import { Proxy } from '../state/proxy.ts';
import { Server } from '../state/server.ts';
import { declareTable, StickTables } from '../state/stick-table/registry.ts';
import { tls } from '../tls/feature.ts';
import { PeerGroup, PeerGroups } from './group.ts';
import { PATIENCE_MS } from './line.ts';
import { readMembers } from './members.ts';
import { Peer } from './peer.ts';
import { shareTable } from './shared-table.ts';
import { showPeers } from './show-peers.ts';

/** Beyond one for each peer: those that have yet to say who they are. */
const SPARE_CONNECTIONS = 100;

/** Those that say how to reach a server. The others do not apply to a peer. */
const TRANSPORT_FEATURES: readonly Feature[] = [outgoing, proxyHeaderSending, tls];

const switches = keywordTable('peers', { disabled: flag('disabled', 'enabled') });

const settings = keywordTable('peers', {
  tables: each('table', (args, site) => {
    const section = site.proxy.name;
    return declareTable(`${section}/${args.text('a name')}`, args, site, section);
  }),
  /** `readMembers` and the log targets act on these. */
  others: each(['peer', 'default-bind', 'log'], (args) => args.rest()),
});

const globals = keywordTable('global', {
  batchSize: last('tune.peers.max-updates-at-once', (args) => args.integer(1), 200),
});

/** HAProxy takes these on a peer's line and does nothing about them. */
const NOT_FOR_PEERS =
  'agent-check backup check cookie downinter fall fastinter init-addr inter maxconn resolvers rise weight';

const serverKnobs = keywordTable('peer', {
  warnings: each(NOT_FOR_PEERS.split(' '), (args, { loader }) => {
    args.rest();
    loader.warn(args.setting.place, `'${args.setting.keyword}' has no effect on a peer`);
  }),
});

function createPeer(group: PeerGroup, line: ServerLine, site: Site): Peer {
  const server = new Server(site.proxy, line);
  server.link = new ServerLink(server.sharing, server.counters);
  for (const feature of TRANSPORT_FEATURES) feature.configureServer?.(server, site);
  serverKnobs.read(line, site);
  site.loader.refuseUnreadIn(line);
  const peer = new Peer(group, server);
  if (!peer.isLocal) withAddress(line.address, site, (address) => Object.assign(peer, { address }));
  return peer;
}

/** Runs once the section's listeners and every proxy's table exist. */
function createGroup(localName: string, batchSize: number, site: Site): void {
  const { proxy, runtime, loader } = site;
  const tables = [...runtime.unit(StickTables).byName.values()]
    .flatMap(({ spec, replica }) => (replica && spec.peers === proxy.name ? replica : []))
    .map((replica, index) => shareTable(replica, index + 1));
  const group = new PeerGroup(proxy, localName, tables, batchSize);
  for (const feature of TRANSPORT_FEATURES) feature.configureProxy?.(site);
  for (const line of proxy.section.servers) loader.attempt(() => group.peers.push(createPeer(group, line, site)));
  for (const line of proxy.section.binds) loader.refuseUnreadIn(line);
  for (const listener of proxy.listeners) listener.protocol = (session) => group.answer(session);
  runtime.unit(PeerGroups).all.push(group);
  if (!runtime.isMainThread) return;
  runtime.onStart(() => {
    const address = proxy.listeners[0].socket.address;
    for (const peer of group.peers) if (peer.isLocal && typeof address !== 'number') peer.address = address;
    group.start();
  });
  runtime.onSoftStop(() => group.handOver());
  runtime.onStop(() => group.stop());
}

function configureSection(section: Section, batchSize: number, outer: Site): void {
  const { loader, runtime } = outer;
  const localName = runtime.config.env.get('HAPROXY_LOCALPEER') ?? hostname();
  const { disabled } = switches.read(section, outer);
  const members = disabled ? undefined : loader.attempt(() => readMembers(section, localName, loader));
  const proxy = new Proxy(runtime, { ...section, ...members });
  const site = { ...outer, proxy };
  // Its tables exist even if it shares them with nobody.
  settings.read(section, site);
  if (!members) {
    for (const line of [...section.binds, ...section.servers])
      for (const option of line.settings) loader.honour(option);
    if (disabled || loader.failed) return;
    const message = `no peer of ${quoted(section.name)} is named ${quoted(localName)}, so its tables are not shared`;
    loader.warn(section.place, message, "name this process with 'localpeer' or -L");
    return;
  }
  proxy.timeouts.client = PATIENCE_MS;
  proxy.maxConnections.initialize(members.servers.length + SPARE_CONNECTIONS);
  runtime.internalFrontends.push(proxy);
  loader.defer(() => createGroup(localName, batchSize, site));
}

/** It comes before the features that make listeners, and before those whose rules name tables. */
export const peers: Feature = {
  keywords: [switches, settings, globals],
  commands: [showPeers],
  configure(site) {
    const { batchSize } = globals.read(site.runtime.config.global, site);
    for (const section of site.loader.claimSections('peers')) configureSection(section, batchSize, site);
  },
};
