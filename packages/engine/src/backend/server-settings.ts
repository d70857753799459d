import type { ServerLine } from '../config/model.ts';
import { unixAddress } from '../io/config-addresses.ts';
import { IpAddress } from '../io/ip.ts';
import { readAddress } from '../load/endpoints.ts';
import { flag, keywordTable, last, meaningless } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { Sharing } from '../state/gauge.ts';
import { Identity } from '../state/global-settings.ts';
import { assignIds } from '../state/proxy-settings.ts';
import { Admin, Health, Server } from '../state/server.ts';
import { Backend } from './backend.ts';
import { ServerLink } from './link.ts';

const settings = keywordTable('server', {
  id: last('id', (args) => args.integer(1), 0),
  weight: last('weight', (args) => args.integer(0, 256), 1),
  backup: flag('backup', 'no-backup'),
  disabled: flag('disabled', 'enabled'),
  maxConnections: last('maxconn', (args) => args.integer(), 0),
  minConnections: last('minconn', (args) => args.integer(), 0),
  maxQueue: last('maxqueue', (args) => args.integer(), 0),
  maxIdle: last('pool-max-conn', (args) => args.integer(-1), -1),
  purgeDelay: last('pool-purge-delay', (args) => args.time(), 5000),
  maxReuse: last('max-reuse', (args) => args.integer(-1), -1),
});

const knobs = meaningless('server', ['pool-low-conn', 'tfo', 'no-tfo']);

/** A server with its address and limits. Features then add to it through `configureServer`. */
export function createServer(line: ServerLine, site: Site, sharing?: Sharing): Server {
  const { proxy, runtime } = site;
  const values = settings.read(line, site);
  knobs.read(line, site);
  const server = new Server(proxy, line, sharing);
  server.id = values.id;
  server.backup = values.backup;
  server.initialWeight = values.weight;
  server.maxQueue = values.maxQueue;
  server.minConnections = values.minConnections < values.maxConnections ? values.minConnections : 0;
  server.initialize({ weight: values.weight, maxConnections: Math.max(values.maxConnections, values.minConnections) });
  if (values.disabled) {
    server.initialize({ health: Health.Stopped, admin: Admin.ForcedMaintenance | Admin.ConfiguredMaintenance });
  }
  server.link = new ServerLink(server.sharing, server.counters);
  const { pool } = server.link;
  // Idle connections must leave most descriptors to those that are in use.
  const maxIdle = values.maxIdle < 0 ? runtime.unit(Identity).maxDescriptors / 4 : values.maxIdle;
  pool.capacity = Math.ceil(maxIdle / runtime.threads.count);
  pool.purgeDelay = values.purgeDelay;
  if (values.maxReuse >= 0) pool.maxUses = values.maxReuse + 1;
  site.loader.attempt(() => readServerAddress(server, site));
  return server;
}

function readServerAddress(server: Server, site: Site): void {
  const word = server.line.address;
  const address = readAddress(word, ['ip', 'unix', 'abns']);
  if (address.kind !== 'ip') {
    server.path = unixAddress(address, word, site).path;
    server.initialize({});
    return;
  }
  server.mapsPorts = !address.port;
  server.hostname = address.isName ? address.host : '';
  server.initialize({ ip: IpAddress.parse(address.host), port: address.port || address.portOffset || 0 });
}

export const serverSettings: Feature = {
  keywords: [settings, knobs],
  configure({ runtime }) {
    runtime.global.backend = new Backend(runtime.global);
    runtime.onStop(() => {
      for (const proxy of runtime.proxies) for (const server of proxy.servers) server.link.pool.closeAll();
    });
  },
  configureProxy(site) {
    const { proxy } = site;
    proxy.backend = new Backend(proxy);
    for (const line of proxy.section.servers) proxy.servers.push(createServer(line, site));
    assignIds(proxy.servers, 1);
  },
};
