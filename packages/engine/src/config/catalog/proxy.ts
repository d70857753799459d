import { type Keyword, rows, type Traits } from './keyword.ts';
import { IF, LOG, REDIRECT, REPLY, SOURCE, STICK_TABLE } from './phrases.ts';

const FRONT: Traits = { side: 'frontend' };
const BACK: Traits = { side: 'backend' };
const OWN: Traits = { inDefaults: 'never' };
const RULES: Traits = { inDefaults: 'named' };
const SWITCH: Traits = { negatable: true };

/** The action has its own row, in actions.ts. */
const ACTION = '<action> ...';

const CHECK_CONNECT = `{default | port <port:number-or-expression> | addr <address> | send-proxy | via-socks4 | ssl | sni <name>
  | alpn <protocols> | linger | proto <name> | comment <text>}`;
const EXPECT = `min-recv <bytes:n> | comment <text> | ok-status <check-status> | error-status <check-status>
  | tout-status <check-status> | on-success <format> | on-error <format> | status-code <expression> | !
  | ~string <text> | ~rstring <regex> | ~string-lf <format> | custom`;

/** What `defaults`, `frontend`, `backend` and `listen` sections take. */
export const PROXY_KEYWORDS: Keyword[] = [
  ...rows(
    {},
    {
      'compression algo': '<algorithm:compression> {<algorithm:compression>}',
      'compression type': '<type> {<type>}',
      'compression offload': '...',
      'disabled, enabled': '',
      'email-alert from, email-alert to': '<address:word> ...',
      'email-alert level': '<level> ...',
      'email-alert mailers': '<name:mailers> ...',
      'email-alert myhostname': '<name> ...',
      errorfile: '<code:error-status> <file> ...',
      errorfiles: '<name:http-errors> {<code:error-status>}',
      'errorloc, errorloc302, errorloc303': '<code:error-status> <url> ...',
      'http-error': REPLY,
      'log-tag': '<tag> ...',
      mode: '(tcp | http | log@3.0 | spop@3.2 | haterm@3.4)',
      'option forwardfor': '{except <network> | header <name> | if-none}',
      'option originalto': '{except <network> | header <name>}',
      'option tcpka': '',
      'stats auth': '<user-and-password> ...',
      'stats enable, stats hide-version, stats show-legends, stats show-modules': '...',
      'stats realm': '<realm> ...',
      'stats refresh': '<time:seconds> ...',
      'stats scope': '<name> ...',
      'stats show-desc': '{<word>}',
      'stats show-node': '[<name:node>] ...',
      'stats uri': '<prefix> ...',
      'timeout http-keep-alive, timeout http-request, timeout tarpit': '<time>',
      'unique-id-format': '<format>',
      'unique-id-header': '<name> ...',
    },
  ),
  ...rows(SWITCH, {
    log: LOG,
    'option http-buffer-request, option http-no-delay, option independent-streams, option nolinger': '',
    'option http-keep-alive, option http-server-close, option httpclose': '',
    'option splice-auto, option splice-request, option splice-response': '',
  }),
  ...rows(OWN, {
    description: '<word> {<word>}',
    filter: '<name:filter> {<option>}',
    id: '<id:n1-2147483647>',
    redirect: REDIRECT,
    'stats admin': '<condition>',
    'stats http-request': ACTION,
    'stick-table': STICK_TABLE,
  }),
  ...rows(RULES, {
    acl: '<name:acl-name> <criterion> {<flag-or-pattern>}',
    'http-request, http-response, http-after-response, tcp-request content': ACTION,
    'tcp-request inspect-delay': '<time> ...',
  }),

  ...rows(FRONT, {
    'backlog, maxconn': '<connections:n>',
    'clitcpka-cnt': '<count:int> ...',
    'clitcpka-idle, clitcpka-intvl': '<time:seconds> ...',
    default_backend: '<backend>',
    'log-format, log-format-sd': '<format>',
    'monitor-uri': '<uri>',
    'option httplog': '[clf]',
    'option tcplog': '[clf@3.2]',
    'rate-limit sessions': '<rate:int> ...',
    'timeout client, timeout client-fin': '<time>',
  }),
  ...rows(
    { ...FRONT, ...SWITCH },
    {
      'option accept-invalid-http-request, option clitcpka, option contstats, option disable-h2-upgrade': '',
      'option dontlog-normal, option dontlognull, option h1-case-adjust-bogus-client, option http-ignore-probes': '',
      'option http-use-proxy-header, option log-separate-errors, option logasap, option socket-stats': '',
      'option tcp-smart-accept': '',
    },
  ),
  ...rows(
    { ...FRONT, ...OWN },
    {
      bind: '<address> {<option>}',
      'capture cookie': '<name> len <length:n> ...',
      'capture request header, capture response header': '<name> len <length:n>',
      'monitor fail': '<condition>',
      use_backend: `<backend:backend-format> ${IF}`,
    },
  ),
  ...rows(
    { ...FRONT, ...OWN, strictSide: true },
    { 'declare capture': '(request | response) len <length:n1-2147483647> ...' },
  ),
  ...rows({ ...FRONT, ...RULES, strictSide: true }, { 'tcp-request connection, tcp-request session': ACTION }),

  ...rows(BACK, {
    balance: `[roundrobin ... | static-rr ... | leastconn ... | first ... | source ... | random ... | random(*) ...
      | uri {len <length:n> | depth <depth:n> | whole | path-only} | url_param <name> [check_post ...]
      | hdr(*) [use_domain_only ...] | rdp-cookie ... | rdp-cookie(*) ... | hash@2.6 <expression> | log-hash@3.0 <converters>
      | sticky@3.0]`,
    cookie: `<name> {rewrite | insert | prefix | indirect | nocache | postonly | preserve | httponly | secure | dynamic
      | domain <domain> | maxidle <time:seconds> | maxlife <time:seconds> | attr <attribute>}`,
    'dynamic-cookie-key': '<key> ...',
    'external-check command, external-check path': '<path>',
    fullconn: '<connections:n>',
    'hash-balance-factor': '<factor:balance-factor> ...',
    'hash-type': '(map-based | consistent) [(sdbm | djb2 | wt6 | crc32 | none@3.0) [avalanche ...]]',
    'http-check comment, tcp-check comment': '<text> ...',
    'http-check connect, tcp-check connect': CHECK_CONNECT,
    'http-check disable-on-404, http-check send-state': '',
    'http-check expect': `{${EXPECT} | ~status <codes> | ~rstatus <regex> | ~hdr ... | ~fhdr ...}`,
    'http-check send': `{meth <method> | uri <uri> | uri-lf <format> | ver <version> | hdr <name> <format>
      | body <text> | body-lf <format> | comment <text>}`,
    'http-reuse': '(never | safe | aggressive | always)',
    'http-send-name-header': '<name> ...',
    'load-server-state-from-file': '(global | local | none) ...',
    'max-keep-alive-queue': '<length:int> ...',
    'option external-check, option redis-check, option spop-check, option ssl-hello-chk, option tcp-check': '',
    'option ldap-check': '',
    'option httpchk': '[<method-or-uri> [<uri> [<version> [<host>]]]]',
    'option mysql-check': '[user <name> [post-41 | pre-41]]',
    'option pgsql-check': 'user <name>',
    'option smtpchk': '[<hello> [<domain>]]',
    retries: '<count:n>',
    'server-state-file-name': '[<file>]',
    source: SOURCE,
    'srvtcpka-cnt': '<count:int> ...',
    'srvtcpka-idle, srvtcpka-intvl': '<time:seconds> ...',
    'tcp-check expect': `{${EXPECT} | ~binary <hex> | ~rbinary <regex> | ~binary-lf <format>}`,
    'tcp-check send': '<text> [comment <text>]',
    'tcp-check send-binary': '<hex> [comment <text>]',
    'tcp-check send-lf, tcp-check send-binary-lf': '<format> [comment <text>]',
    'timeout check, timeout connect, timeout queue, timeout server, timeout server-fin, timeout tunnel': '<time>',
    transparent: '',
  }),
  ...rows(
    { ...BACK, ...SWITCH },
    {
      'option accept-invalid-http-response, option allbackups, option checkcache': '',
      'option h1-case-adjust-bogus-server, option http-pretend-keepalive, option log-health-checks, option persist': '',
      'option prefer-last-server, option srvtcpka, option tcp-smart-connect, option transparent': '',
      'option redispatch': '[<interval:n>] ...',
    },
  ),
  ...rows({ ...BACK, ...SWITCH, removedIn: '3.3' }, { 'option abortonclose': '' }),
  ...rows({ ...SWITCH, since: '3.3' }, { 'option abortonclose': '' }),
  ...rows(
    { ...BACK, parentheses: 'required' },
    {
      'http-check set-var, tcp-check set-var': '<variable> <expression> ...',
      'http-check set-var-fmt, tcp-check set-var-fmt': '<variable> <format> ...',
      'http-check unset-var, tcp-check unset-var': '<variable> ...',
    },
  ),
  ...rows({ ...BACK, parentheses: 'optional' }, { 'persist rdp-cookie': '[<name>]' }),
  ...rows(
    { ...BACK, ...OWN },
    {
      dispatch: '<address:address-and-port>',
      'stick match, stick on, stick store, stick store-request, stick store-response': `<expression> [table <table>] ${IF}`,
      'use-server': '<server:server-format> <condition>',
    },
  ),
  ...rows({ ...BACK, ...OWN }, { 'force-persist, ignore-persist': '<condition>' }),
  ...rows(
    { ...BACK, strictSide: true },
    { 'default-server': '{<option>}', 'retry-on': '<event:retry-event> {<event:retry-event>}' },
  ),
  ...rows(
    { ...BACK, ...OWN, strictSide: true },
    {
      server: '<name> <address> {<option>}',
      'server-template': '<prefix> <count-or-range> <address> {<option>}',
      'use-fcgi-app': '<name:fcgi-app> ...',
    },
  ),
  ...rows(
    { ...BACK, ...RULES, strictSide: true },
    {
      'tcp-response content': ACTION,
      'tcp-response inspect-delay': '<time> ...',
    },
  ),

  ...rows({ since: '2.6' }, { 'option http-restrict-req-hdr-names': '(preserve | delete | reject)' }),
  ...rows({ ...FRONT, since: '2.6' }, { 'error-log-format': '<format>', 'option httpslog': '...' }),
  ...rows({ ...FRONT, ...SWITCH, since: '2.6' }, { 'option idle-close-on-response': '' }),
  ...rows(FRONT, { 'max-session-srv-conns': '<connections:n> ...' }),
  ...rows(
    { since: '2.8' },
    {
      'compression algo-req, compression algo-res': '<algorithm:compression> {<algorithm:compression>}',
      'compression type-req, compression type-res': '<type> {<type>}',
      'compression direction': '(request | response | both)',
    },
  ),
  ...rows(
    { ...BACK, ...SWITCH, since: '2.8' },
    {
      'option forwarded': `{proto | host | host-expr <expression> | by | by-expr <expression> | by_port
      | by_port-expr <expression> | for | for-expr <expression> | for_port | for_port-expr <expression>}`,
    },
  ),
  ...rows({ ...OWN, since: '3.0' }, { guid: '<id>' }),
  ...rows({ ...FRONT, since: '3.0' }, { 'timeout client-hs': '<time>' }),
  ...rows({ since: '3.2' }, { 'compression minsize-req, compression minsize-res': '<size>' }),
  ...rows({ ...FRONT, since: '3.2' }, { 'log-steps': '<steps>' }),
  ...rows({ ...FRONT, ...OWN, since: '3.2' }, { 'ssl-f-use': '<option> {<option>}' }),
  ...rows({ ...FRONT, ...RULES, since: '3.2' }, { 'quic-initial': ACTION }),
  ...rows({ ...BACK, since: '3.2' }, { 'hash-preserve-affinity': '(always | maxconn | maxqueue)' }),
  ...rows(
    { ...FRONT, ...SWITCH, since: '3.2' },
    {
      'option accept-unsafe-violations-in-http-request, option http-drop-response-trailers': '',
    },
  ),
  ...rows(
    { ...BACK, ...SWITCH, since: '3.2' },
    {
      'option accept-unsafe-violations-in-http-response, option http-drop-request-trailers': '',
    },
  ),
  ...rows({ since: '3.4' }, { 'stats show-version': '...' }),
  ...rows({ ...OWN, since: '3.4' }, { 'filter-sequence': '(request | response) <filters> ...' }),
  ...rows({ ...FRONT, ...OWN, since: '3.4' }, { 'force-be-switch': '<condition>' }),
  ...rows({ ...BACK, ...SWITCH, since: '3.4' }, { 'option use-small-buffers': '{<use>}' }),
];
