import { DEFAULT_REPLIES, type Reply } from '../../http/reply.ts';
import type { Feature } from '../../load/loader.ts';
import { REQUEST, streamAction, Verdict } from '../../rules/action.ts';
import { CHECK_STATUSES, CheckStatus } from '../../state/check-state.ts';
import type { Runtime } from '../../state/runtime.ts';
import type { Server } from '../../state/server.ts';
import { localTarget, type StreamedReply, serve, uncached } from '../http-service.ts';
import { COLUMNS, type Column, figureOf } from './columns.ts';
import type { Field, Figure } from './field.ts';
import { INFO_FIELDS, type Process } from './info-fields.ts';
import { type Kind, type Row, rowsOf, runningProxies } from './rows.ts';
import { conditionOf, SERVER_CONDITIONS, statusOf } from './status.ts';
import { Surveyor } from './survey.ts';

/** In the order in which they are printed. */
const KINDS: readonly Kind[] = ['Frontend', 'Listener', 'Backend', 'Server'];
const SCOPES = ['global', ...KINDS.map((kind) => kind.toLowerCase())];
const RESPONSE_CLASSES = ['1xx', '2xx', '3xx', '4xx', '5xx', 'other'] as const;
const CHECK_RESULTS = Object.keys(CHECK_STATUSES)
  .map(Number)
  .filter((status) => status >= CheckStatus.HANA)
  .map((status) => CheckStatus[status]);
/** Columns that a server has, and HAProxy's exporter leaves out. */
const NOT_FOR_SERVERS = ['act', 'bck', 'req_tot'];
/** The columns count milliseconds. */
const IN_SECONDS = /(time|time_average|duration)_seconds$/;

type Sample = readonly [label: string, value: Figure];

const label = (name: string, value: Figure): string =>
  `${name}="${`${value}`.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')}"`;

/** For each state, how many of `found` are in it. */
function tally(states: readonly string[], found: readonly string[]): Sample[] {
  return states.map((state) => [label('state', state), found.filter((one) => one === state).length]);
}

const isChecked = (server: Server): boolean => server.check?.enabled === true && !server.inMaintenance;

function checkResults(servers: readonly Server[]): Sample[] {
  return tally(
    CHECK_RESULTS,
    servers.filter(isChecked).map(({ check }) => CheckStatus[check?.status ?? CheckStatus.UNK]),
  );
}

function statusSamples(row: Row): Sample[] {
  if (row.server) return tally(SERVER_CONDITIONS, [conditionOf(row.server)]);
  if (row.listener) return tally(['WAITING', 'OPEN', 'FULL'], [statusOf(row)]);
  return tally(['DOWN', 'UP'], [/^(STOP|DOWN)/.test(statusOf(row)) ? 'DOWN' : 'UP']);
}

const serverConditions = ({ proxy }: Row): Sample[] => tally(SERVER_CONDITIONS, proxy.servers.map(conditionOf));

/** The columns that become several samples, told apart by a label. */
const LABELLED: Readonly<Record<string, (row: Row) => Sample[]>> = {
  status: statusSamples,
  check_status: ({ server }) => (server ? checkResults([server]) : []),
  hrsp_other: (row) => RESPONSE_CLASSES.map((code) => [label('code', code), figureOf(row, `hrsp_${code}`)]),
  agg_server_status: serverConditions,
  agg_server_check_status: serverConditions,
  agg_check_status: ({ proxy }) => checkResults(proxy.servers),
};

function samplesOf(column: Column, row: Row): Sample[] {
  const { name, metric = '' } = column;
  if (row.proxy.mode !== 'http' && /^(http|intercepted)_/.test(metric)) return [];
  const isOfCheck = /^check_(status|code|duration)$/.test(name);
  if (isOfCheck && row.server && !isChecked(row.server)) return [];
  if (name in LABELLED) return LABELLED[name](row);
  const value = column.read(row) ?? (isOfCheck ? 0 : undefined);
  return [['', IN_SECONDS.test(metric) ? (Number(value) / 1000).toFixed(6) : value]];
}

function family(name: string, { description }: Pick<Field<never>, 'description'>): string {
  const type = /_total$|_failed_resolutions$/.test(name) ? 'counter' : 'gauge';
  return `# HELP ${name} ${description}\n# TYPE ${name} ${type}\n`;
}

function* processMetrics(process: Process): Generator<string> {
  for (const field of INFO_FIELDS) {
    if (!field.metric) continue;
    const name = `haproxy_process_${field.metric}`;
    const value = field.read(process);
    yield family(name, field);
    yield typeof value === 'string' ? `${name}{${label('version', value)}} 1\n` : `${name} ${value ?? 'NaN'}\n`;
  }
}

function* rowMetrics(kind: Kind, rows: readonly Row[]): Generator<string> {
  const part = kind.toLowerCase();
  for (const column of COLUMNS) {
    if (!column.metric || !column.kinds.includes(kind[0])) continue;
    if (kind === 'Server' && NOT_FOR_SERVERS.includes(column.name)) continue;
    const name = `haproxy_${part}_${column.metric}`;
    let heading = family(
      name,
      column.name === 'hrsp_other' ? { description: 'Responses, by class of status' } : column,
    );
    for (const row of rows) {
      const owner = [label('proxy', row.proxy.name), row.id > 0 && label(part, row.name)];
      for (const [extra, value] of samplesOf(column, row)) {
        yield `${heading}${name}{${[...owner, extra].filter(Boolean).join()}} ${value ?? 'NaN'}\n`;
        heading = '';
      }
    }
  }
}

/** Each `scope` adds a part; `*` is all of them, and an empty one starts again from none. Undefined for any other. */
function scopesIn(query: URLSearchParams): string[] | undefined {
  let scopes = query.has('scope') ? [] : SCOPES;
  for (const scope of query.getAll('scope')) {
    if (scope !== '' && scope !== '*' && !SCOPES.includes(scope)) return undefined;
    scopes = scope === '' ? [] : scope === '*' ? SCOPES : [...scopes, scope];
  }
  return scopes;
}

async function metrics(runtime: Runtime, target: string): Promise<StreamedReply> {
  const query = new URLSearchParams(/\?[^#]*/.exec(target)?.[0]);
  const scopes = scopesIn(query);
  if (!scopes) return DEFAULT_REPLIES.get(400) as Reply;
  const survey = await runtime.unit(Surveyor).survey();
  const view = { survey, legends: false, hidesMaintenance: query.has('no-maint') };
  const rows = runningProxies(runtime).flatMap((proxy) => rowsOf(proxy, view));
  function* pieces(wanted: readonly string[]): Generator<string> {
    if (wanted.includes('global')) yield* processMetrics({ runtime, survey });
    for (const kind of KINDS) {
      if (wanted.includes(kind.toLowerCase()))
        yield* rowMetrics(
          kind,
          rows.filter((row) => row.kind === kind),
        );
    }
  }
  return uncached('text/plain; version=0.0.4', pieces(scopes));
}

const useService = streamAction(
  'use-service',
  [REQUEST],
  ({ args }) => {
    args.oneOf(['prometheus-exporter']);
    return (stream) => {
      const target = localTarget(stream);
      serve(stream, { name: '<PROMEX>' }, () => metrics(stream.runtime, target));
      return Verdict.Stop;
    };
  },
  { final: true },
);

export const prometheusExporter: Feature = { keywords: [], actions: [useService] };
