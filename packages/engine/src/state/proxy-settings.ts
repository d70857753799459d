import type { Spellings } from '../http/head-writer.ts';
import { NEVER } from '../io/clock.ts';
import type { Arguments } from '../load/arguments.ts';
import { readNamedFile } from '../load/files.ts';
import { choice, each, type Field, flag, keywordTable, last, meaningless } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { Proxy } from './proxy.ts';

/** 0 is none. */
const timeout = (name: string): Field<number | undefined> =>
  last(`timeout ${name}`, (args) => args.time() || undefined);

const basics = keywordTable('proxy', {
  mode: last('mode', (args) => args.oneOf(['tcp', 'http']), 'tcp' as const),
  id: last('id', (args) => args.integer(1), 0),
  disabled: flag('disabled', 'enabled'),
  description: last('description', (args) => args.restText(), ''),
  maxConnections: last('maxconn', (args) => args.integer(), 0),
  sessionRate: last('rate-limit sessions', (args) => args.integer(), 0),
});

const timeouts = keywordTable('proxy', {
  client: timeout('client'),
  clientFin: timeout('client-fin'),
  httpRequest: timeout('http-request'),
  httpKeepAlive: timeout('http-keep-alive'),
  queue: timeout('queue'),
  connect: timeout('connect'),
  server: timeout('server'),
  serverFin: timeout('server-fin'),
  tunnel: timeout('tunnel'),
  tarpit: timeout('tarpit'),
});

const options = keywordTable('proxy', {
  closing: choice({
    'option http-keep-alive': () => 'none',
    'option http-server-close': () => 'server',
    'option httpclose': () => 'both',
  }),
  pretendKeepAlive: flag('option http-pretend-keepalive'),
  abortOnClose: flag('option abortonclose'),
  independentStreams: flag('option independent-streams'),
  acceptInvalidRequests: flag('option accept-invalid-http-request'),
  acceptInvalidResponses: flag('option accept-invalid-http-response'),
  ignoreProbes: flag('option http-ignore-probes'),
  keepIdleOnStop: flag('option idle-close-on-response'),
  noLinger: flag('option nolinger'),
  spliceAuto: flag('option splice-auto'),
  spliceRequests: flag('option splice-request'),
  spliceResponses: flag('option splice-response'),
  respellForClients: flag('option h1-case-adjust-bogus-client'),
  respellForServers: flag('option h1-case-adjust-bogus-server'),
  // The engine never holds data back to fill a packet, which is all that this option asks.
  noDelay: flag('option http-no-delay'),
});

const knobs = meaningless('proxy', [
  'option tcp-smart-accept',
  'option tcp-smart-connect',
  'max-keep-alive-queue',
  'max-session-srv-conns',
]);

const globals = keywordTable('global', {
  noSplice: flag('nosplice'),
  anyPayload: flag('h1-accept-payload-with-any-method'),
  spellings: each('h1-case-adjust', (args) => [spelling(args.text('a header name'), args.text('its spelling'), args)]),
  spellingFiles: each('h1-case-adjust-file', readSpellings),
});

function spelling(from: string, to: string, args: Arguments): [string, string] {
  if (from.toLowerCase() !== to.toLowerCase()) args.fail(`'${from}' and '${to}' may differ only in case`);
  return [from.toLowerCase(), to];
}

function readSpellings(args: Arguments, site: Site): [string, string][] {
  return readNamedFile(site.runtime, args.word('a file'))
    .toString('latin1')
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([name]) => name !== '' && !name.startsWith('#'))
    .map(([from, to = '']) => spelling(from, to, args));
}

function configureBasics(site: Site): void {
  const { proxy, runtime } = site;
  const values = basics.read(proxy.section, site);
  Object.assign(proxy, {
    mode: values.mode,
    id: values.id,
    disabled: values.disabled,
    description: values.description,
  });
  proxy.maxSessionRate = values.sessionRate;
  const maxConnections = values.maxConnections || runtime.overrides.frontendMaxConnections;
  proxy.maxConnections.initialize(maxConnections || runtime.maxConnections.value);
}

function configureTimeouts(site: Site): void {
  const values = timeouts.read(site.proxy.section, site);
  values.queue ??= values.connect;
  values.tarpit ??= values.connect;
  values.httpKeepAlive ??= values.httpRequest ?? values.client;
  for (const name of Object.keys(values) as (keyof typeof values)[]) site.proxy.timeouts[name] = values[name] ?? NEVER;
  warnOfMissingTimeouts(site);
}

function warnOfMissingTimeouts({ proxy, loader }: Site): void {
  const { isFrontend, isBackend, section, timeouts: own } = proxy;
  const needed: (keyof typeof own)[] = isFrontend ? ['client'] : [];
  if (isBackend && section.servers.length > 0) needed.push('connect', 'server');
  const missing = needed.filter((name) => own[name] === NEVER);
  if (missing.length === 0 || proxy.disabled || !['frontend', 'backend', 'listen'].includes(section.kind)) return;
  const hint = `set ${missing.map((name) => `'timeout ${name}'`).join(', ')}, or a silent peer keeps its connection for ever`;
  loader.warn(
    section.place,
    `missing timeouts for ${section.kind === 'listen' ? 'proxy' : section.kind} '${proxy.name}'`,
    hint,
  );
}

function configureOptions(site: Site, maySplice: boolean, spellings: Spellings): void {
  const { proxy } = site;
  const values = options.read(proxy.section, site);
  const target = proxy.options;
  target.closeClient = values.closing === 'both';
  target.closeServer = values.closing === 'both' || values.closing === 'server';
  target.pretendKeepAlive = values.pretendKeepAlive;
  target.abortOnClose = values.abortOnClose;
  target.independentStreams = values.independentStreams;
  target.acceptInvalidRequests = values.acceptInvalidRequests;
  target.acceptInvalidResponses = values.acceptInvalidResponses;
  target.ignoreProbes = values.ignoreProbes;
  target.keepIdleOnStop = values.keepIdleOnStop;
  target.resetClients = values.noLinger;
  target.resetServers = values.noLinger;
  target.spliceRequests = maySplice && (values.spliceAuto || values.spliceRequests);
  target.spliceResponses = maySplice && (values.spliceAuto || values.spliceResponses);
  target.clientSpellings = values.respellForClients ? spellings : undefined;
  target.serverSpellings = values.respellForServers ? spellings : undefined;
  knobs.read(proxy.section, site);
}

/** Gives each of `items` that has no id the lowest one that is free, from `first` on. */
export function assignIds(items: readonly Pick<Proxy, 'id'>[], first: number): void {
  const taken = new Set(items.map(({ id }) => id));
  let next = first;
  for (const item of items) {
    // One that has an id of its own still uses a number up.
    if (item.id !== 0) next++;
    while (item.id === 0) {
      if (!taken.has(next)) item.id = next;
      next++;
    }
  }
}

export const proxySettings: Feature = {
  keywords: [basics, timeouts, options, knobs, globals],
  configure(site) {
    const { runtime } = site;
    const { noSplice, anyPayload, spellings, spellingFiles } = globals.read(runtime.config.global, site);
    const allSpellings = new Map([...spellings, ...spellingFiles].flat());
    for (const proxy of runtime.proxies) {
      configureBasics({ ...site, proxy });
      configureTimeouts({ ...site, proxy });
      configureOptions({ ...site, proxy }, !noSplice, allSpellings);
      proxy.options.acceptAnyPayload = anyPayload;
    }
    // HAProxy 2.6 keeps id 1 for a proxy of its own, and tools that remember ids expect the same numbers.
    assignIds(runtime.proxies, 2);
  },
};
