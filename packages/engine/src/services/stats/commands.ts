import { flag, keywordTable } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { ProcessFigures } from '../../state/process-figures.ts';
import { REFERENCE } from '../../state/product.ts';
import type { Proxy } from '../../state/proxy.ts';
import type { Runtime } from '../../state/runtime.ts';
import { type Answer, type Command, Message, Refusal, type Request, requireLevel } from '../cli/command.ts';
import { SocketAccess } from '../cli/socket.ts';
import { Sinks } from '../log/sinks.ts';
import { PROXY_LAYOUT } from './columns.ts';
import { formatRecord, formatTable, type Style } from './formats.ts';
import { INFO_FIELDS } from './info-fields.ts';
import { formatNameservers } from './nameservers.ts';
import { KINDS, type Row, rowsOf, runningProxies, SocketStats } from './rows.ts';
import { JSON_SCHEMA } from './schema.ts';
import { allocatedBytes, Surveyor, usedBytes } from './survey.ts';

const ANY = -1;

const numberIn = (word: string): number => Number.parseInt(word, 10) || 0;

/** The proxy that a command names, by its name or its id, as a test. -1 is every proxy. */
export function proxyFilter({ proxies }: Runtime, word: string): (proxy: Proxy) => boolean {
  const id = proxies.find(({ name }) => name === word)?.id ?? numberIn(word);
  if (id === 0) throw new Refusal('No such proxy.');
  return (proxy) => id === ANY || proxy.id === id;
}

function styleOf(words: readonly string[]): Style {
  const format = words.findLast((word) => word === 'typed' || word === 'json') ?? 'plain';
  return { format, described: words.includes('desc'), float: words.includes('float') };
}

async function showStat({ runtime, args, stream }: Request): Promise<Answer> {
  const words = [...args];
  const domain = words[0] === 'domain' ? words.splice(0, 2)[1] : 'proxy';
  if (domain === 'resolvers') return formatNameservers(runtime, styleOf(words));
  if (domain !== 'proxy') throw new Refusal('Invalid statistics domain.');
  const isFiltered = words.length >= 3 && !words.every((word) => /^(typed|json|desc|up|no-maint)$/.test(word));
  const [proxy, kinds, id] = isFiltered ? words.splice(0, 3) : [`${ANY}`, `${ANY}`, `${ANY}`];
  const proxies = runningProxies(runtime).filter(proxyFilter(runtime, proxy));
  const isWanted = (row: Row): boolean =>
    (numberIn(kinds) & (1 << KINDS.indexOf(row.kind))) !== 0 && (row.id === 0 || [ANY, row.id].includes(numberIn(id)));
  const view = {
    survey: await runtime.unit(Surveyor).survey(),
    legends: stream.session.listener.unit(SocketAccess).level !== 'user',
    hidesDown: words.includes('up'),
    hidesMaintenance: words.includes('no-maint'),
  };
  return formatTable(PROXY_LAYOUT, proxies.flatMap((one) => rowsOf(one, view)).filter(isWanted), styleOf(words));
}

async function* showPools({ runtime }: Request): AsyncGenerator<string> {
  const { pools } = await runtime.unit(Surveyor).survey();
  yield 'Dumping pools usage.\n';
  for (const pool of pools) {
    const allocated = `${pool.used + pool.spare} allocated (${allocatedBytes([pool])} bytes)`;
    yield `  - Pool ${pool.name} (${pool.size} bytes) : ${allocated}, ${pool.used} used, 0 failures, 1 users\n`;
  }
  yield `Total: ${pools.length} pools, ${allocatedBytes(pools)} bytes allocated, ${usedBytes(pools)} used.\n`;
}

function showEnvironment({ runtime, args: [wanted] }: Request): string[] {
  const variables = [...runtime.config.env].filter(([name]) => wanted === undefined || name === wanted);
  if (wanted !== undefined && variables.length === 0) throw new Refusal('Variable not found');
  return variables.map(([name, value]) => `${name}=${value}\n`);
}

function clearCounters({ runtime, args, state }: Request): void {
  const all = args[0] === 'all';
  if (all) requireLevel(state, 'admin');
  runtime.counters.clear(false);
  for (const { frontendCounters, backendCounters, servers, listeners } of runtime.proxies) {
    const parts = [...servers, ...listeners].map(({ counters }) => counters);
    for (const counters of [frontendCounters, backendCounters, ...parts]) counters.clear(all);
  }
}

const commands: Command[] = [
  {
    name: 'show info',
    usage: '[desc|json|typed|float]*',
    help: 'show the state of the process',
    level: 'user',
    run: async ({ runtime, args }) =>
      formatRecord(INFO_FIELDS, { runtime, survey: await runtime.unit(Surveyor).survey() }, styleOf(args)),
  },
  {
    name: 'show stat',
    usage: '[domain resolvers] [<proxy> <types> <id>] [desc|json|no-maint|typed|up]*',
    help: 'show the counters of each proxy and server',
    level: 'user',
    run: showStat,
  },
  {
    name: 'show version',
    usage: '',
    help: 'show the release of HAProxy that the engine behaves as',
    level: 'user',
    run: () => new Message(`${REFERENCE.version}\n`),
  },
  {
    name: 'show schema json',
    usage: '',
    help: 'describe the JSON of show info and show stat',
    level: 'user',
    run: () => JSON_SCHEMA,
  },
  { name: 'show pools', usage: '', help: 'show the memory held for buffers', level: 'user', run: showPools },
  {
    name: 'show env',
    usage: '[<name>]',
    help: 'show the environment that the config saw',
    level: 'operator',
    run: showEnvironment,
  },
  {
    name: 'clear counters',
    usage: '[all]',
    help: 'reset the maximums, or all counters',
    level: 'operator',
    run: clearCounters,
  },
];

const keywords = keywordTable('proxy', { socketStats: flag('option socket-stats') });

export const statCommands: Feature = {
  keywords: [keywords],
  commands,
  configure({ runtime }) {
    runtime.unit(ProcessFigures);
    runtime.unit(Sinks);
    runtime.unit(Surveyor);
  },
  configureProxy(site) {
    if (keywords.read(site.proxy.section, site).socketStats) site.proxy.unit(SocketStats);
  },
};
