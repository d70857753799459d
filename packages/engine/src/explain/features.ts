// The part of the engine that decides where a request goes. Logs, caches, compression, TLS and all that runs in the
// background are left out.

import { SERVER_CHOICE_FEATURES } from '../backend/features.ts';
import { checks } from '../backend/health/checks.ts';
import { serverStates } from '../backend/health/server-states.ts';
import { serverSettings } from '../backend/server-settings.ts';
import { IpAddress } from '../io/ip.ts';
import { each, keywordTable } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { binds } from '../process/binds.ts';
import { action, EVERYWHERE } from '../rules/action.ts';
import { RULE_FEATURES } from '../rules/features.ts';
import { SAMPLE_FEATURES } from '../sample/features.ts';
import { statsPage } from '../services/stats/page/feature.ts';
import { prometheusExporter } from '../services/stats/prometheus.ts';
import { EventSinks } from '../state/event-sinks.ts';
import { globalSettings } from '../state/global-settings.ts';
import { proxySettings } from '../state/proxy-settings.ts';
import { declareTable } from '../state/stick-table/registry.ts';
import { entrances } from './entrance.ts';

/** They change how a request is carried or recorded, and never where it goes. Some are of later releases. */
const WITHOUT_BEARING = `attach-srv cache-store do-log expect-netscaler-cip expect-proxy ot-group pause
  set-bandwidth-limit set-bc-mark set-bc-tos set-fc-mark set-fc-tos set-log-level set-mark set-nice set-retries
  set-timeout set-tos`.split(/\s+/);

/** A cache is taken to be empty. */
const IDLE_ACTIONS = [...WITHOUT_BEARING, 'cache-use'].map((name) =>
  action(name, EVERYWHERE, ({ args }) => {
    while (!args.atCondition) args.word('an argument');
    return () => undefined;
  }),
);

const NO_RESOLVING = action('do-resolve', EVERYWHERE, ({ args }) => args.fail('no name is looked up here'), {
  parameters: true,
});

/** Of two actions with one name, the earlier feature's counts. */
const replacedActions: Feature = { keywords: [], actions: [...IDLE_ACTIONS, NO_RESOLVING] };

/** The `debug` converter passes its value on, and writes nowhere. */
const silentSinks: Feature = {
  keywords: [],
  configure({ runtime, loader }) {
    const rings = loader.claimSections('ring').map(({ name }) => name);
    const { byName } = runtime.unit(EventSinks);
    for (const name of [...byName.keys(), 'buf0', ...rings]) byName.set(name, () => {});
  },
};

/** The tables of `peers` sections, without the peers. */
const peerTables: Feature = {
  keywords: [],
  configure(site) {
    for (const section of site.loader.claimSections('peers')) {
      const tables = each('table', (args) => declareTable(`${section.name}/${args.text('a name')}`, args, site));
      keywordTable('peers', { tables }).read(section, site);
    }
  },
};

/** Stands for the address of a server that has a name. */
const UNRESOLVED = IpAddress.parse('198.51.100.1');

const reachableServers: Feature = {
  keywords: [],
  configureServer(server) {
    if (!server.address) server.update({ ip: UNRESOLVED });
  },
};

/** In the order of process/features.ts. Checks never start, but `track` needs to find them. */
export const ROUTING_FEATURES: readonly Feature[] = [
  replacedActions,
  globalSettings,
  proxySettings,
  binds,
  entrances,
  serverSettings,
  reachableServers,
  silentSinks,
  peerTables,
  ...SAMPLE_FEATURES,
  ...RULE_FEATURES,
  ...SERVER_CHOICE_FEATURES,
  serverStates,
  checks,
  statsPage,
  prometheusExporter,
];
