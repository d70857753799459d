import type { Arguments } from '../load/arguments.ts';
import { flag, keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { avalanche, crc32, djb2, type Hash, sdbm, wt6 } from '../sample/hashes.ts';
import { Note } from '../state/notes.ts';
import type { Proxy } from '../state/proxy.ts';
import type { Server } from '../state/server.ts';
import { Outcome } from '../state/stages.ts';
import type { Stream } from '../stream/stream.ts';
import type { Balancer } from './backend.ts';
import { FirstAvailable, LeastConnections, RandomChoice } from './balancers/choice.ts';
import { expressionKey, type HashKey, headerKey, parameterKey, rdpKey, uriKey } from './balancers/hash-keys.ts';
import { HashRing } from './balancers/hash-ring.ts';
import { Hashing } from './balancers/hashing.ts';
import { RoundRobin } from './balancers/round-robin.ts';
import { ServerMap } from './balancers/server-map.ts';
import { isFull } from './slots.ts';

/** A balancer of its own, or something to hash. */
type Method = Balancer | HashKey | 'source';

/** `inner` is what stands in the parentheses after its name. */
type Algorithm = (args: Arguments, site: Site, inner: string | undefined) => Method;

const ALGORITHMS: Readonly<Record<string, Algorithm>> = {
  roundrobin: (_, { proxy }) => new RoundRobin(proxy.backend.servers),
  'static-rr': (_, { proxy }) => new ServerMap(proxy),
  leastconn: (_, { proxy }) => new LeastConnections(proxy.backend.servers),
  first: (_, { proxy }) => new FirstAvailable(proxy.backend.servers),
  random: (args, { proxy }, draws = '2') =>
    /^[1-9]\d*$/.test(draws)
      ? new RandomChoice(proxy.backend.servers, Number(draws))
      : args.fail('expected a count of draws'),
  source: () => 'source',
  uri: uriKey,
  url_param(args, { proxy }) {
    const name = args.text('a parameter');
    const inBody = args.accept('check_post');
    if (inBody) {
      // Its length argument has meant nothing since HAProxy began to wait for a buffer's worth.
      args.rest();
      proxy.stages.select.push(waitForForm);
    }
    return parameterKey(name, inBody);
  },
  hdr: (args, _, name) =>
    headerKey((name || args.fail("write 'hdr(name)'")).toLowerCase(), args.accept('use_domain_only')),
  'rdp-cookie': (_, __, name = 'mstshash') => rdpKey(name.toLowerCase()),
  hash: expressionKey,
};

function waitForForm({ request }: Stream): Outcome {
  return request.head?.method === 'POST' && request.mayGrow ? Outcome.Wait : Outcome.Next;
}

function readBalance(args: Arguments, site: Site): { name: string; method: Method } {
  const [, name, inner] = /^([^(]*)(?:\((.*)\))?/.exec(args.more ? args.text('an algorithm') : 'roundrobin') ?? [];
  if (!Object.hasOwn(ALGORITHMS, name)) args.fail(`'balance' expects one of ${Object.keys(ALGORITHMS).join(', ')}`);
  return { name, method: ALGORITHMS[name](args, site, inner) };
}

const HASHES = { sdbm, djb2, wt6, crc32 };

interface HashType {
  readonly consistent: boolean;
  readonly hash: Hash;
  readonly mixed: boolean;
}

function readHashType(args: Arguments): HashType {
  const consistent = args.oneOf(['map-based', 'consistent']) === 'consistent';
  if (!args.more) return { consistent, hash: sdbm, mixed: consistent };
  return { consistent, hash: HASHES[args.oneOf(['sdbm', 'djb2', 'wt6', 'crc32'])], mixed: args.accept('avalanche') };
}

const settings = keywordTable('proxy', {
  balance: last('balance', readBalance),
  hashType: last('hash-type', readHashType, { consistent: false, hash: sdbm, mixed: false }),
  balanceFactor: last('hash-balance-factor', (args) => args.integer(), 0),
  allBackups: flag('option allbackups'),
  preferLast: flag('option prefer-last-server'),
  fullConnections: last('fullconn', (args) => args.integer(), 0),
});

function sourceHash({ source }: Stream): number | undefined {
  const { ip } = source;
  return ip && (ip.family === 4 ? ip.word3 : ip.word0 ^ ip.word1 ^ ip.word2 ^ ip.word3);
}

function hashing(key: HashKey | 'source', type: HashType, factor: number, proxy: Proxy): Balancer {
  const plain = (stream: Stream): number | undefined => {
    if (key === 'source') return sourceHash(stream);
    const bytes = key(stream);
    return bytes === undefined ? undefined : type.hash(bytes);
  };
  const mixed = (stream: Stream): number | undefined => {
    const hash = plain(stream);
    return hash === undefined ? undefined : avalanche(hash);
  };
  const table = type.consistent ? new HashRing(proxy.backend.servers, factor) : new ServerMap(proxy);
  return new Hashing(type.mixed ? mixed : plain, table);
}

const lastServer = new Note<Server>();

/** Keeps a client's connection with the server that it had, while that one would have been a fair choice. */
function preferLastServer(proxy: Proxy): void {
  const { backend } = proxy;
  const { balancer } = backend;
  if (balancer.deterministic) return;
  backend.balancer = {
    deterministic: false,
    pick(stream, avoid) {
      const previous = lastServer.get(stream.session);
      const keeps = previous && previous !== avoid && backend.servers.usable.includes(previous) && !isFull(previous);
      const server = keeps ? previous : balancer.pick(stream, avoid);
      lastServer.set(stream.session, server);
      return server;
    },
  };
}

/** A tenth of the connections that the frontends which name this backend may have. */
function defaultFullConnections(backend: Proxy): number {
  const names = (frontend: Proxy): boolean =>
    frontend === backend ||
    frontend.defaultBackend === backend ||
    frontend.section.settings.some(({ keyword, args }) => keyword === 'use_backend' && args[0]?.text === backend.name);
  const frontends = backend.runtime.proxies.filter((proxy) => proxy.isFrontend && names(proxy));
  return Math.ceil(frontends.reduce((sum, { maxConnections }) => sum + maxConnections.value, 0) / 10) || 1;
}

export const balancing: Feature = {
  keywords: [settings],
  configureProxy(site) {
    const { proxy } = site;
    const { backend } = proxy;
    const values = settings.read(proxy.section, site);
    const { name, method } = values.balance ?? { name: 'roundrobin', method: new RoundRobin(backend.servers) };
    backend.algorithm = name;
    backend.isStatic = typeof method === 'object' ? name === 'static-rr' : !values.hashType.consistent;
    backend.balancer =
      typeof method === 'object' ? method : hashing(method, values.hashType, values.balanceFactor, proxy);
    backend.servers.allBackups = values.allBackups;
    backend.fullConnections = values.fullConnections || defaultFullConnections(proxy);
    if (values.preferLast) preferLastServer(proxy);
  },
};
