import type { Arguments } from '../../load/arguments.ts';
import { each, flag, keywordTable } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { type Condition, compileCondition } from '../../sample/condition.ts';
import type { Reader } from '../../sample/context.ts';
import { compileKey } from '../../sample/expression.ts';
import { findTable } from '../../sample/tables.ts';
import { Note } from '../../state/notes.ts';
import type { Server } from '../../state/server.ts';
import { Outcome } from '../../state/stages.ts';
import type { Column } from '../../state/stick-table/data-types.ts';
import type { Key } from '../../state/stick-table/keys.ts';
import { NO_SLOT } from '../../state/stick-table/slots.ts';
import type { StickTable } from '../../state/stick-table/table.ts';
import type { Stream } from '../../stream/stream.ts';
import { mayPersist, takesBack } from './rules.ts';

interface StickRule {
  readonly kind: 'match' | 'on' | 'store-request' | 'store-response';
  readonly table: StickTable;
  readonly key: Reader<Key>;
  readonly applies: Condition | undefined;
}

/** The keys that will be tied to the server once it has answered. */
type Pending = Map<StickTable, Key>;

const requestKeys = new Note<Pending>();

/** Marks a `non-stick` server. */
class NonStick {}

function readRule(args: Arguments, site: Site): StickRule {
  const stated = args.setting.keyword.slice('stick '.length);
  const kind = (stated === 'store' ? 'store-request' : stated) as StickRule['kind'];
  const phase = kind === 'store-response' ? 'backend-stick-store' : 'backend-use-server';
  const expression = args.word('an expression');
  const table = findTable(args.accept('table') ? args.text('a table') : undefined, site, args.place);
  return { kind, table, key: compileKey(expression, site, phase, table), applies: compileCondition(args, site, phase) };
}

const settings = keywordTable('proxy', {
  rules: each(['stick match', 'stick on', 'stick store', 'stick store-request', 'stick store-response'], readRule),
});

const serverSettings = keywordTable('server', { nonStick: flag('non-stick', 'stick') });

/** A table that a stick rule names has both of these columns. */
const column = (table: StickTable, name: 'server_id' | 'server_key'): Column => table.layout.column(name) as Column;

function serverKey(server: Server, { spec }: StickTable): string {
  return spec.serverKey === 'addr' ? `${server.address}` : server.name;
}

function recall(table: StickTable, key: Key, servers: readonly Server[]): Server | undefined {
  const slot = table.find(key);
  if (slot === NO_SLOT) return undefined;
  const name = table.readName(slot, column(table, 'server_key'));
  const id = table.read(slot, column(table, 'server_id'));
  table.add(slot, [], 0);
  table.release(slot);
  // The name comes first, since a peer may number its servers differently.
  return servers.find((server) => serverKey(server, table) === name) ?? servers.find((server) => server.id === id);
}

function remember(pending: Pending | undefined, server: Server): void {
  for (const [table, key] of pending ?? []) {
    const slot = table.open(key);
    if (slot === NO_SLOT) continue;
    table.writeName(slot, column(table, 'server_key'), serverKey(server, table));
    table.write(slot, column(table, 'server_id'), server.id);
    table.release(slot);
  }
}

/** Runs the rules of one side. Of several that store into one table, the first that has a key counts. */
function run(rules: readonly StickRule[], stream: Stream): Pending | undefined {
  let pending: Pending | undefined;
  for (const { kind, table, key: keyOf, applies } of rules) {
    const key = (applies?.(stream) ?? true) ? keyOf(stream) : undefined;
    if (key === undefined) continue;
    if ((kind === 'match' || kind === 'on') && mayPersist(stream)) {
      const server = recall(table, key, stream.backend.servers);
      if (server && takesBack(server, stream)) stream.server = server;
    }
    if (kind !== 'match' && !pending?.has(table)) pending = (pending ?? new Map()).set(table, key);
  }
  return pending;
}

export const stickRules: Feature = {
  keywords: [settings, serverSettings],
  configureProxy(site) {
    const { section, stages } = site.proxy;
    const { rules } = settings.read(section, site);
    const onRequest = rules.filter(({ kind }) => kind !== 'store-response');
    const onResponse = rules.filter(({ kind }) => kind === 'store-response');
    if (rules.length === 0) return;
    stages.select.push((stream) => {
      requestKeys.set(stream, run(onRequest, stream));
      return Outcome.Next;
    });
    stages.inspectResponse.push((stream) => {
      const { server } = stream;
      if (!server || server.findUnit(NonStick)) return Outcome.Next;
      remember(requestKeys.get(stream), server);
      remember(run(onResponse, stream), server);
      return Outcome.Next;
    });
  },
  configureServer(server, site) {
    if (serverSettings.read(server.line, site).nonStick) server.unit(NonStick);
  },
};
