import type { Feature } from '../load/loader.ts';
import { statsSocket } from './cli/socket.ts';
import { compression } from './compression/feature.ts';
import { errorList } from './error-list.ts';
import { filterOrder } from './filters.ts';
import { rings } from './log/rings.ts';
import { logTargets } from './log/targets.ts';
import { trafficLog } from './log/traffic.ts';
import { patternCommands } from './pattern-commands.ts';
import { serverCommands } from './servers/commands.ts';
import { statCommands } from './stats/commands.ts';
import { continuousStats } from './stats/continuous.ts';
import { statsPage } from './stats/page/feature.ts';
import { prometheusExporter } from './stats/prometheus.ts';
import { streamList } from './stream-list.ts';
import { tableCommands } from './table-commands.ts';
import { variableCommands } from './variable-commands.ts';

export const SERVICE_FEATURES: readonly Feature[] = [
  rings,
  logTargets,
  trafficLog,
  compression,
  filterOrder,
  statsSocket,
  streamList,
  serverCommands,
  errorList,
  statCommands,
  continuousStats,
  statsPage,
  prometheusExporter,
  patternCommands,
  tableCommands,
  variableCommands,
];
