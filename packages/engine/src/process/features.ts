import { BACKEND_FEATURES } from '../backend/features.ts';
import { resolverSections } from '../backend/resolvers/sections.ts';
import { serverSettings } from '../backend/server-settings.ts';
import { http2 } from '../http2/feature.ts';
import type { Feature } from '../load/loader.ts';
import { peers } from '../peers/feature.ts';
import { proxyHeaderReceiving } from '../proxy-protocol/receiving.ts';
import { proxyHeaderSending } from '../proxy-protocol/sending.ts';
import { RULE_FEATURES } from '../rules/features.ts';
import { SAMPLE_FEATURES } from '../sample/features.ts';
import { cache } from '../services/cache/feature.ts';
import { SERVICE_FEATURES } from '../services/features.ts';
import { globalSettings } from '../state/global-settings.ts';
import { proxySettings } from '../state/proxy-settings.ts';
import { tls } from '../tls/feature.ts';
import { binds } from './binds.ts';
import { cpuMap } from './cpu-map.ts';
import { debugTrace } from './debug-trace.ts';
import { frontendCommands } from './frontend-commands.ts';
import { lifeCycle } from './life-cycle.ts';
import { masterEntrance } from './master-entrance.ts';
import { processCommands } from './process-commands.ts';
import { unixSockets } from './unix-sockets.ts';
import { threading } from './workers.ts';

/**
 * Everything that the engine runs. The order is that of loading, and so also that of the steps which two features add
 * to the same stage.
 */
export const FEATURES: readonly Feature[] = [
  threading,
  cpuMap,
  lifeCycle,
  globalSettings,
  proxySettings,
  peers,
  binds,
  unixSockets,
  serverSettings,
  resolverSections,
  cache,
  ...SAMPLE_FEATURES,
  ...RULE_FEATURES,
  ...BACKEND_FEATURES,
  http2,
  ...SERVICE_FEATURES,
  proxyHeaderReceiving,
  proxyHeaderSending,
  tls,
  frontendCommands,
  processCommands,
  masterEntrance,
  debugTrace,
];
