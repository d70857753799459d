import { GLOBAL_KEYWORDS } from './global.ts';
import { type Keyword, rows } from './keyword.ts';
import { IF, LOG, ON_OFF, STICK_TABLE } from './phrases.ts';
import { PROXY_KEYWORDS } from './proxy.ts';

export const PROXY_KINDS: readonly string[] = ['defaults', 'frontend', 'backend', 'listen'];

const FROM = '[from <defaults>]';

/** The lines that open a section. */
export const SECTION_HEADERS: Keyword[] = [
  ...rows(
    {},
    {
      global: '',
      defaults: `[<name>] ${FROM}`,
      'frontend, backend, listen': `<name> ${FROM}`,
      'cache, peers, userlist': '<name>',
      'fcgi-app, http-errors, log-forward, mailers, resolvers, ring': '<name> ...',
    },
  ),
  ...rows({ removedIn: '3.3', successor: 'a service manager, such as systemd' }, { program: '<name> ...' }),
  ...rows({ since: '3.0' }, { 'crt-store': '[<name>]' }),
  ...rows({ since: '3.2' }, { 'acme, log-profile': '<name>', traces: '' }),
  ...rows({ since: '3.4' }, { healthcheck: '<name>' }),
];

const LISTENER = '<address> {<option>}';

/** What each kind of section takes. The four kinds of proxy section share the entry `proxy`. */
export const SECTION_KEYWORDS: Record<string, Keyword[]> = {
  global: GLOBAL_KEYWORDS,
  proxy: PROXY_KEYWORDS,
  userlist: rows(
    {},
    {
      group: '<name> {users <users>}',
      user: '<name> {password <hash> | insecure-password <password> | groups <groups>}',
    },
  ),
  peers: [
    ...rows(
      {},
      {
        bind: LISTENER,
        'default-bind, default-server': '{<option>}',
        'disabled, enabled': '...',
        peer: '<name> <address> {<option>}',
        server: '<name> [<address>] {<option>}',
        table: `<name> ${STICK_TABLE}`,
      },
    ),
    ...rows({ negatable: true }, { log: LOG }),
    ...rows({ since: '2.8' }, { shards: '<count:int>' }),
  ],
  resolvers: rows(
    {},
    {
      accepted_payload_size: '<bytes:n12-65535> ...',
      'hold nx, hold obsolete, hold other, hold refused, hold timeout, hold valid': '<time> ...',
      nameserver: '<name> <address:datagram-address> {<option>}',
      'parse-resolv-conf': '...',
      resolve_retries: '<count:n> ...',
      'timeout resolve, timeout retry': '<time> ...',
    },
  ),
  cache: [
    ...rows(
      {},
      {
        'max-age': '<seconds:n>',
        'max-object-size': '<bytes:int>',
        'max-secondary-entries': '<count:int>',
        'process-vary': ON_OFF,
        'total-max-size': '<megabytes:int1-4095>',
      },
    ),
  ],
  ring: [
    ...rows(
      {},
      {
        description: '<word> {<word>}',
        format: '<format:log-wrapping> ...',
        maxlen: '<length:n> ...',
        server: '<name> <address> {<option>}',
        size: '<size> ...',
        'timeout connect, timeout server': '<time> ...',
      },
    ),
    ...rows({ since: '2.6' }, { 'backing-file': '<file> ...' }),
  ],
  'http-errors': rows({}, { errorfile: '<code:error-status> <file> ...' }),
  mailers: rows({}, { mailer: '<name> <address:address-and-port> ...', 'timeout mail': '<time> ...' }),
  'log-forward': [
    ...rows(
      {},
      {
        'backlog, maxconn': '<connections:n>',
        bind: LISTENER,
        'dgram-bind': '<address:datagram-address> {<option>}',
        'timeout client': '<time> ...',
      },
    ),
    ...rows({ negatable: true }, { log: LOG }),
    ...rows(
      { since: '3.2', negatable: true },
      {
        'option assume-rfc6587-ntf, option dont-parse-log': '',
        'option host': '(replace | fill | keep | append)',
      },
    ),
  ],
  'fcgi-app': [
    ...rows(
      {},
      {
        acl: '<name:acl-name> <criterion> {<flag-or-pattern>}',
        'docroot, index': '<path>',
        'log-stderr': LOG,
        'option max-reqs': '<count:n1-2147483647>',
        'pass-header': `<name> ${IF}`,
        'path-info': '<regex>',
        'set-param': `<name> <format> ${IF}`,
      },
    ),
    ...rows({ negatable: true }, { 'option get-values, option keep-conn, option mpxs-conns': '' }),
  ],
  program: [
    ...rows({}, { command: '<path> {<argument>}', 'group, user': '<name>' }),
    ...rows({ negatable: true }, { 'option start-on-reload': '' }),
  ],
  'crt-store': rows({}, { 'crt-base, key-base': '<directory>', load: '<option> {<option>}' }),
  traces: rows({}, { trace: '<source> {<argument>}' }),
  'log-profile': rows({}, { 'log-tag': '<tag>', on: '<step> {drop | format <format:word> | sd <format:word>}' }),
  acme: [
    ...rows({}, { 'account-key, map': '<file>', 'bits, challenge, contact, curves, directory, keytype': '<value>' }),
    ...rows(
      { since: '3.4' },
      {
        'acme-vars, challenge-ready, eab-key-id, eab-mac-alg, eab-mac-key, profile, provider-name': '<value> ...',
        'dns-delay, dns-timeout': '<time>',
        'reuse-key': ON_OFF,
      },
    ),
  ],
  healthcheck: [
    ...rows({}, { type: '<type> {<argument>}' }),
    ...PROXY_KEYWORDS.filter(({ name }) => /^(http|tcp)-check /.test(name)),
  ],
};
