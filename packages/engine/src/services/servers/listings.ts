import { formatState, STATE_HEADER } from '../../backend/health/state-format.ts';
import { COUNTERS } from '../../backend/resolvers/nameserver.ts';
import type { Resolver } from '../../backend/resolvers/resolver.ts';
import { Resolvers } from '../../backend/resolvers/sections.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import type { Procedure } from '../../state/threads.ts';
import { type Command, Refusal } from '../cli/command.ts';
import { backendsOf, requireBackend } from './lookup.ts';

function serversOf(runtime: Runtime, backend: string | undefined): Server[] {
  const backends = backend ? [requireBackend(runtime, backend, "Can't find backend.")] : backendsOf(runtime);
  return backends.flatMap(({ servers }) => servers);
}

/** Each thread has pools of its own. */
export class IdleCounts {
  readonly gather: Procedure<void, [thread: number, counts: Map<string, number>]>;

  constructor(runtime: Runtime) {
    this.gather = runtime.threads.define('servers.idle', () => [
      runtime.threads.id,
      new Map(serversOf(runtime, undefined).map(({ fullName, link }) => [fullName, link.pool.size])),
    ]);
  }
}

function describeConnections(server: Server, idle: readonly number[]): string {
  const { proxy, state, counters, link, line } = server;
  const total = idle.reduce((sum, count) => sum + count, 0);
  const limit = line.settings.findLast(({ keyword }) => keyword === 'pool-max-conn')?.args[0].text ?? -1;
  const used = [counters.current.value, counters.peakCurrent, counters.peakCurrent];
  const address = [state.ip ?? '-', state.port, '-'];
  return `${[server.fullName, `${proxy.id}/${server.id}`, ...address, link.pool.purgeDelay, ...used, 0, total, limit, total, ...idle].join(' ')}\n`;
}

function describeResolver({ name, settings }: Resolver): string {
  const nameservers = settings.nameservers.flatMap(({ name, counters }) => [
    ` nameserver ${name}:\n`,
    ...COUNTERS.map((counter) => `  ${`${counter}:`.padEnd(13)}${counters[counter]}\n`),
  ]);
  return `Resolvers section ${name}\n${nameservers.join('')}`;
}

export const LISTINGS: readonly Command[] = [
  {
    name: 'show backend',
    usage: '',
    help: 'list the backends',
    level: 'user',
    run: ({ runtime }) => ['# name\n', ...backendsOf(runtime).map(({ name }) => `${name}\n`)],
  },
  {
    name: 'show servers state',
    usage: '[<backend>]',
    help: "list the servers' states, as a state file holds them",
    level: 'user',
    run: ({ runtime, args: [backend] }) => [STATE_HEADER, ...serversOf(runtime, backend).map(formatState)],
  },
  {
    name: 'show servers conn',
    usage: '[<backend>]',
    help: "count the servers' busy and idle connections",
    level: 'user',
    async run({ runtime, args: [backend] }) {
      const servers = serversOf(runtime, backend);
      const threads = (await runtime.unit(IdleCounts).gather.everywhere()).sort(([one], [other]) => one - other);
      const idleOf = ({ fullName }: Server): number[] => threads.map(([, counts]) => counts.get(fullName) ?? 0);
      const columns = 'addr port - purge_delay used_cur used_max need_est unsafe_nb safe_nb idle_lim idle_cur';
      const header = `# bkname/svname bkid/svid ${columns} idle_per_thr[${threads.length}]\n`;
      return [header, ...servers.map((server) => describeConnections(server, idleOf(server)))];
    },
  },
  {
    name: 'show resolvers',
    usage: '[id]',
    help: "show the nameservers' counters",
    level: 'user',
    run({ runtime, args: [name] }) {
      const resolvers = [...runtime.unit(Resolvers).byName.values()].filter(
        (resolver) => !name || resolver.name === name,
      );
      if (name && resolvers.length === 0) throw new Refusal("Can't find that resolvers section");
      return resolvers.map(describeResolver);
    },
  },
];
