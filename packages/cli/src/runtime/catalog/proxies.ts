import { backendsView, serverConnectionsView, serverStatesView, weightView } from '../replies/servers.ts';
import { sessionsView, sessionView } from '../replies/sessions.ts';
import { statsView } from '../replies/stats.ts';
import type { CommandSpec } from './spec.ts';

const ADMIN_WRITE = { effect: 'write', level: 'admin' } as const;

const SERVER_SETTINGS = [
  'state {ready|drain|maint}',
  'weight <weight>',
  'addr <address> [port <port>]',
  'health {up|stopping|down}',
  'agent {up|down}',
  'check-addr <address> [port <port>]',
  'check-port <port>',
  'agent-addr <address> [port <port>]',
  'agent-port <port>',
  'agent-send <text>',
  'fqdn <name>',
  'ssl {on|off}',
];

/** A change of address is reported as a warning, whether it worked or not, and half of it can fail. */
const CHANGE = String.raw`(?:(?:IP|port|FQDN) changed from '[^']*' to '[^']*'|no need to change the \w+|nothing changed)`;
const SERVER_CHANGED = new RegExp(
  String.raw`^(?:${CHANGE}(?:, ${CHANGE})*(?: by '[^']*')?|\S+ changed its (?:FQDN|IP) from .*|(?:health check|agent) \w+ updated|server ssl setting updated)?\.?\s*$`,
);

function switches(
  name: string,
  args: string,
  example: string,
  [on, off]: string[],
  more: Partial<CommandSpec> = {},
): CommandSpec[] {
  return [
    {
      name: `enable ${name}`,
      args,
      ...ADMIN_WRITE,
      summary: on,
      example: `enable ${name} ${example}`,
      success: more.success,
    },
    { name: `disable ${name}`, args, ...ADMIN_WRITE, summary: off, example: `disable ${name} ${example}`, ...more },
  ];
}

/** Frontends, backends, servers and their streams. */
export const PROXY_COMMANDS: CommandSpec[] = [
  {
    name: 'show stat',
    args: '[domain {proxy|resolvers}] [<proxy> <type-mask> <server-id>] [typed|json|desc|up|no-maint]...',
    effect: 'read',
    summary: 'Show the counters of every frontend, backend and server',
    example: 'show stat app -1 -1',
    view: (args) => (args.includes('typed') || args.includes('json') ? undefined : statsView),
  },
  {
    name: 'clear counters',
    args: '[all]',
    effect: 'write',
    level: 'operator',
    summary: 'Reset the highest values seen, or all counters',
    consequence: ([all]) => (all ? 'reset every counter to zero' : undefined),
  },
  {
    name: 'dump stats-file',
    effect: 'read',
    since: '3.0',
    summary: 'Print the counters in the form that stats-file loads',
  },
  {
    name: 'show sess',
    args: '[<session>|all]',
    effect: 'read',
    level: 'operator',
    success: /^(?:0x|$|Usage)/,
    summary: 'List the streams in progress, or describe one',
    view: ([first]) => (first?.startsWith('0x') ? sessionView : first === 'help' ? undefined : sessionsView),
  },
  {
    name: 'shutdown session',
    args: '<session>',
    ...ADMIN_WRITE,
    summary: 'End one stream at once',
    example: 'shutdown session 0x55d0c0a1b2c0',
    consequence: ([id]) => `cut stream ${id ?? ''}`,
  },
  {
    name: 'shutdown sessions server',
    args: '<backend/server>',
    ...ADMIN_WRITE,
    summary: "End all of a server's streams at once",
    example: 'shutdown sessions server app/web1',
    consequence: ([server]) => `cut every stream on ${server ?? ''}`,
  },
  { name: 'show backend', effect: 'read', success: /^# /, view: () => backendsView, summary: 'List the backends' },
  {
    name: 'show servers state',
    args: '[<backend>]',
    effect: 'read',
    success: /^\d/,
    view: () => serverStatesView,
    summary: "Show the servers' state, in the form that server-state-file loads",
    example: 'show servers state app',
  },
  {
    name: 'show servers conn',
    args: '[<backend>]',
    effect: 'read',
    success: /^# /,
    view: () => serverConnectionsView,
    summary: "Show the servers' used and idle connections",
    example: 'show servers conn app',
  },
  {
    name: 'set server',
    args: `<backend/server> {${SERVER_SETTINGS.join(' | ')}}`,
    ...ADMIN_WRITE,
    success: SERVER_CHANGED,
    summary: "Change a server's state, weight, address or checks",
    example: 'set server app/web1 state drain',
    consequence: ([server, , value]) =>
      value === 'maint' || value === 'down' ? `take ${server} out of service` : undefined,
  },
  {
    name: 'add server',
    args: '<backend/new-server> <address> [<option>]...',
    ...ADMIN_WRITE,
    success: /New server registered/,
    summary: 'Add a server, which starts in maintenance',
    example: 'add server app/web3 127.0.0.1:8083 check',
  },
  {
    name: 'del server',
    args: '<backend/server>',
    ...ADMIN_WRITE,
    success: /^Server deleted/,
    summary: 'Remove an idle server that is in maintenance',
    example: 'del server app/web3',
    consequence: ([server]) => `remove server ${server ?? ''}`,
  },
  {
    name: 'get weight',
    args: '<backend/server>',
    effect: 'read',
    success: /^\d/,
    view: () => weightView,
    summary: "Show a server's current and configured weight",
    example: 'get weight app/web1',
  },
  {
    name: 'set weight',
    args: '<backend/server> <weight>',
    ...ADMIN_WRITE,
    summary: "Set a server's weight, or a percentage of the configured one",
    example: 'set weight app/web1 50%',
  },
  ...switches(
    'server',
    '<backend/server>',
    'app/web1',
    ['Bring a server out of maintenance', 'Put a server into maintenance'],
    {
      consequence: ([server]) => `take ${server ?? ''} out of service`,
    },
  ),
  ...switches('health', '<backend/server>', 'app/web1', [
    "Resume a server's health checks",
    "Pause a server's health checks",
  ]),
  ...switches('agent', '<backend/server>', 'app/web1', [
    "Resume a server's agent checks",
    "Pause a server's agent checks",
  ]),
  ...switches(
    'frontend',
    '<frontend>',
    'web',
    ['Let a frontend accept connections again', 'Stop a frontend from accepting connections'],
    {
      success: /^(?:All sockets are already|$)/,
      consequence: ([name]) => `stop frontend ${name ?? ''} from accepting connections`,
    },
  ),
  ...switches('dynamic-cookie backend', '<backend>', 'app', [
    "Turn on a backend's dynamic cookies",
    "Turn off a backend's dynamic cookies",
  ]),
  {
    name: 'set dynamic-cookie-key backend',
    args: '<backend> <secret>',
    ...ADMIN_WRITE,
    secret: true,
    summary: "Change the key of a backend's dynamic cookies",
    example: 'set dynamic-cookie-key backend app s3cret',
    consequence: ([name]) => `break the persistence of every client of backend ${name ?? ''}`,
  },
  {
    name: 'shutdown frontend',
    args: '<frontend>',
    ...ADMIN_WRITE,
    success: /^(?:Frontend was already shut down|$)/,
    summary: 'Close a frontend for good',
    example: 'shutdown frontend web',
    consequence: ([name]) => `close frontend ${name ?? ''} until the next reload`,
  },
  {
    name: 'set maxconn frontend',
    args: '<frontend> <number>',
    ...ADMIN_WRITE,
    summary: "Change a frontend's connection limit",
    example: 'set maxconn frontend web 2000',
  },
  {
    name: 'set maxconn server',
    args: '<backend/server> <number>',
    ...ADMIN_WRITE,
    summary: "Change a server's connection limit",
    example: 'set maxconn server app/web1 100',
  },
  {
    name: 'add backend',
    args: '<name> [<option>]...',
    ...ADMIN_WRITE,
    since: '3.4',
    success: 'no complaint',
    summary: 'Add a backend',
    example: 'add backend shop from base',
  },
  {
    name: 'del backend',
    args: '<backend>',
    ...ADMIN_WRITE,
    since: '3.4',
    success: 'no complaint',
    summary: 'Remove a backend',
    example: 'del backend shop',
    consequence: ([name]) => `remove backend ${name ?? ''}`,
  },
  {
    name: 'publish backend',
    args: '<backend>',
    ...ADMIN_WRITE,
    since: '3.4',
    success: 'no complaint',
    summary: 'Let rules send traffic to a backend',
    example: 'publish backend shop',
  },
  {
    name: 'unpublish backend',
    args: '<backend>',
    ...ADMIN_WRITE,
    since: '3.4',
    success: 'no complaint',
    summary: 'Stop rules from sending traffic to a backend',
    example: 'unpublish backend shop',
    consequence: ([name]) => `stop new traffic to backend ${name ?? ''}`,
  },
];
