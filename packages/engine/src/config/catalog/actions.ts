import { type Keyword, rows } from './keyword.ts';
import { DENIAL, IF, ON_OFF, REDIRECT, REPLY } from './phrases.ts';

const CONNECTION = 'tcp-request connection';
const SESSION = 'tcp-request session';
const CONTENT = 'tcp-request content';
const TCP_RESPONSE = 'tcp-response content';
const REQUEST = 'http-request';
const RESPONSE = 'http-response';
const AFTER = 'http-after-response';
const QUIC = 'quic-initial';

const TCP_REQUEST = [CONNECTION, SESSION, CONTENT];
const HTTP = [REQUEST, RESPONSE, AFTER];
const STREAM = [CONTENT, TCP_RESPONSE, REQUEST, RESPONSE];
const BEFORE_REPLY = [CONNECTION, SESSION, ...STREAM];
const EVERY = [...BEFORE_REPLY, AFTER];

/** The keywords whose first argument is an action, each with the rule set whose actions it takes. */
export const RULE_SETS = new Map([...EVERY, QUIC].map((name) => [name, name])).set('stats http-request', REQUEST);

const COUNTERS = { 'sc-inc-gpc0, sc-inc-gpc1': `[<counter>] ${IF}` };
const COUNTER_VALUES = {
  'sc-inc-gpc': `<index-and-counter> ${IF}`,
  'sc-set-gpt': `<index-and-counter> <value:number-or-expression> ${IF}`,
  'sc-set-gpt0': `<counter> <value:number-or-expression> ${IF}`,
};
const MAP_CHANGES = {
  'add-acl, del-acl, del-map': `<file> <key:format> ${IF}`,
  'set-map': `<file> <key:format> <value:format> ${IF}`,
};
const LOG_LEVEL = { 'set-log-level': `(silent | <level>) ${IF}` };

/** Where `parentheses` is set, the first argument is what stands in them. */
export const ACTIONS: Keyword[] = [
  ...rows({ ruleSets: [...TCP_REQUEST, TCP_RESPONSE, QUIC] }, { accept: IF }),
  ...rows({ ruleSets: [...TCP_REQUEST, TCP_RESPONSE, REQUEST, QUIC] }, { reject: IF }),
  ...rows({ ruleSets: [TCP_RESPONSE] }, { close: IF }),
  ...rows({ ruleSets: [CONNECTION] }, { 'expect-proxy, expect-netscaler-cip': `layer4 ${IF}` }),
  ...rows(
    { ruleSets: [CONTENT] },
    {
      capture: `<expression> len <length:n1-2147483647> ${IF}`,
      'switch-mode': `http [proto <name>] ${IF}`,
    },
  ),
  ...rows(
    { ruleSets: [...TCP_REQUEST, REQUEST] },
    { 'set-dst, set-dst-port, set-src, set-src-port': `<expression> ${IF}` },
  ),
  ...rows({ ruleSets: [...TCP_REQUEST, REQUEST, RESPONSE] }, { 'track-sc': `<expression> [table <table>] ${IF}` }),
  ...rows(
    { ruleSets: BEFORE_REPLY },
    {
      'set-mark, set-tos': `<value> ${IF}`,
      'silent-drop': `[rst-ttl@2.8 <ttl:int>] ${IF}`,
    },
  ),
  ...rows({ ruleSets: BEFORE_REPLY, parentheses: 'optional' }, COUNTERS),
  ...rows({ ruleSets: BEFORE_REPLY, parentheses: 'required' }, COUNTER_VALUES),
  ...rows(
    { ruleSets: EVERY, parentheses: 'required' },
    {
      'set-var': `<variable> <expression> ${IF}`,
      'set-var-fmt': `<variable> <format> ${IF}`,
      'unset-var': `<variable> ${IF}`,
    },
  ),
  ...rows(
    { ruleSets: STREAM },
    {
      ...LOG_LEVEL,
      'send-spoe-group': `<engine> <group> ${IF}`,
      'set-nice': `<nice:n> ${IF}`,
    },
  ),
  ...rows({ ruleSets: [...STREAM, AFTER] }, { 'ot-group': `<filter:word> <group> ${IF}` }),
  ...rows(
    { ruleSets: [CONTENT, REQUEST] },
    {
      'set-priority-class, set-priority-offset': `<expression> ${IF}`,
      'use-service': `<service> {<argument>} ${IF}`,
    },
  ),
  ...rows(
    { ruleSets: [CONTENT, REQUEST], parentheses: 'required' },
    {
      'do-resolve': `<variable-and-resolvers> <expression> ${IF}`,
    },
  ),
  ...rows({ ruleSets: HTTP }, { allow: IF }),
  ...rows({ ruleSets: [REQUEST, RESPONSE] }, { deny: `${DENIAL} ${IF}` }),
  ...rows({ ruleSets: [REQUEST] }, { auth: `[realm <realm>] ${IF}` }),
  ...rows(
    { ruleSets: HTTP },
    {
      'add-header, set-header': `<name> <format> ${IF}`,
      'del-header': `<name> [-m (str | beg | end | sub | reg)] ${IF}`,
      'replace-header, replace-value': `<name> <regex> <format> ${IF}`,
      'strict-mode': `${ON_OFF} ${IF}`,
    },
  ),
  ...rows(
    { ruleSets: [REQUEST, RESPONSE] },
    {
      redirect: REDIRECT,
      return: `${REPLY} ${IF}`,
      'wait-for-body': `{time <time> | at-least <size> | use-large-buffer@3.4} ${IF}`,
    },
  ),
  ...rows({ ruleSets: [REQUEST, RESPONSE], parentheses: 'required' }, MAP_CHANGES),
  ...rows(
    { ruleSets: [REQUEST] },
    {
      'cache-use': `<name:cache> ${IF}`,
      capture: `<expression> (len <length:n1-2147483647> | id <id:int>) ${IF}`,
      'disable-l7-retry, wait-for-handshake': IF,
      'early-hint': `<name> <format> ${IF}`,
      'normalize-uri': `(fragment-encode | fragment-strip | path-merge-slashes | path-strip-dot | path-strip-dotdot [full]
      | percent-decode-unreserved [strict] | percent-to-uppercase [strict] | query-sort-by-name) ${IF}`,
      'replace-path, replace-pathq, replace-uri': `<regex> <format> ${IF}`,
      'set-method, set-path, set-pathq, set-query, set-uri': `<format> ${IF}`,
      'set-timeout': `(server | tunnel | client@3.0 | connect@3.4 | queue@3.4 | tarpit@3.4) <time:number-or-expression> ${IF}`,
      tarpit: `${DENIAL} ${IF}`,
    },
  ),
  ...rows({ ruleSets: [RESPONSE] }, { 'cache-store': `<name:cache> ${IF}` }),
  ...rows(
    { ruleSets: [RESPONSE, AFTER] },
    {
      capture: `<expression> id <id:int> ${IF}`,
      'set-status': `<code:n100-999> [reason <text>] ${IF}`,
    },
  ),

  ...rows({ since: '2.8', ruleSets: [AFTER] }, LOG_LEVEL),
  ...rows({ since: '2.8', ruleSets: [AFTER], parentheses: 'optional' }, COUNTERS),
  ...rows({ since: '2.8', ruleSets: [AFTER], parentheses: 'required' }, { ...COUNTER_VALUES, ...MAP_CHANGES }),
  ...rows(
    { since: '2.8', ruleSets: EVERY, parentheses: 'required' },
    {
      'sc-add-gpc': `<index-and-counter> <value:number-or-expression> ${IF}`,
    },
  ),
  ...rows(
    { since: '2.8', ruleSets: STREAM },
    {
      'set-bandwidth-limit': `<name> {limit <size:number-or-expression> | period <time:number-or-expression>} ${IF}`,
    },
  ),
  ...rows(
    { since: '3.0', ruleSets: BEFORE_REPLY },
    { 'set-fc-mark, set-fc-tos': `<value:number-or-expression> ${IF}` },
  ),
  ...rows(
    { since: '3.0', ruleSets: [CONTENT, REQUEST] },
    {
      'set-bc-mark, set-bc-tos': `<value:number-or-expression> ${IF}`,
    },
  ),
  ...rows({ since: '3.0', ruleSets: [SESSION] }, { 'attach-srv': `<server:word> [name <expression>] ${IF}` }),
  ...rows(
    { since: '3.0', ruleSets: [RESPONSE] },
    {
      'set-timeout': `(server | tunnel | client) <time:number-or-expression> ${IF}`,
    },
  ),
  ...rows({ since: '3.2', ruleSets: [...EVERY, QUIC] }, { 'do-log': `[profile@3.4 <name:log-profile>] ${IF}` }),
  ...rows({ since: '3.2', ruleSets: [REQUEST, RESPONSE] }, { pause: `<time:number-or-expression> ${IF}` }),
  ...rows({ since: '3.2', ruleSets: [CONTENT, REQUEST] }, { 'set-retries': `<count:number-or-expression> ${IF}` }),
  ...rows({ since: '3.2', ruleSets: [QUIC] }, { 'dgram-drop, send-retry': IF }),
  ...rows(
    { since: '3.4', ruleSets: HTTP },
    {
      'add-headers-bin, set-headers-bin': `<expression> [prefix <text>] ${IF}`,
      'del-headers-bin': `<expression> [-m <method>] ${IF}`,
    },
  ),
];
