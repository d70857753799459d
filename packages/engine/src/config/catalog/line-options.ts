import { type Keyword, rows } from './keyword.ts';
import { ON_OFF, SOURCE, TLS_VERSION } from './phrases.ts';

const TLS_OPTIONS = [
  ...rows(
    {},
    {
      'ssl, allow-0rtt, force-sslv3, force-tlsv10, force-tlsv11, force-tlsv12, force-tlsv13': '',
      'no-sslv3, no-tlsv10, no-tlsv11, no-tlsv12, no-tlsv13, no-tls-tickets': '',
      'alpn, npn': '<protocols>',
      'ca-file, crl-file, crt': '<file>',
      'ciphers, ciphersuites': '<list>',
      'ssl-max-ver, ssl-min-ver': TLS_VERSION,
    },
  ),
  ...rows({ since: '3.4' }, { ktls: ON_OFF }),
];

const SOCKET_OPTIONS = [
  ...rows(
    {},
    { id: '<id:n1-2147483647>', namespace: '<name>', proto: '<name:multiplexer>', 'tcp-ut': '<time>', tfo: '' },
  ),
  ...rows({ since: '3.2' }, { 'idle-ping': '<time>' }),
  ...rows({ since: '3.4' }, { 'cc, quic-cc-algo': '<algorithm>', 'tcp-md5sig': '<password>' }),
];

/** What may follow the address of a `bind` or `stats socket` line. */
export const BIND_OPTIONS: Keyword[] = [
  ...TLS_OPTIONS,
  ...SOCKET_OPTIONS,
  ...rows(
    {},
    {
      'accept-proxy, defer-accept, transparent, v4v6, v6only': '',
      'generate-certificates, no-ca-names, prefer-client-ciphers, strict-sni': '',
      'accept-netscaler-cip': '<magic:n>',
      'backlog, maxconn': '<connections:n0-2147483647>',
      'ca-ignore-err, crt-ignore-err': '<errors>',
      'ca-sign-file, ca-verify-file, crt-list, tls-ticket-keys': '<file>',
      'ca-sign-pass': '<passphrase>',
      'curves, ecdhe': '<list>',
      'expose-fd': 'listeners',
      'gid, uid': '<id:n>',
      'group, user, interface, name': '<name>',
      level: '(user | operator | admin)',
      mode: '<mode:octal>',
      mss: '<bytes:n-65535-65535>',
      nice: '<nice:n-1024-1024>',
      'severity-output': '(none | number | string)',
      verify: '(none | optional | required)',
    },
  ),
  ...rows({ since: '2.6' }, { thread: '<threads>', shards: '<count>', 'quic-force-retry': '' }),
  ...rows({ since: '2.8' }, { 'client-sigalgs, sigalgs': '<list>', 'no-alpn': '' }),
  ...rows(
    { since: '3.0' },
    {
      'default-crt': '<file>',
      'guid-prefix': '<prefix>',
      nbconn: '<connections:n>',
      'quic-socket': '(connection | listener)',
    },
  ),
  ...rows({ since: '3.2' }, { label: '<label>', 'no-strict-sni, tls-tickets': '' }),
  ...rows({ since: '3.4' }, { 'tcp-ss': '<mode:n>' }),
  // Builds with QUIC had it on listeners long before servers took it.
  ...rows({ since: '2.8', removedIn: '3.4' }, { 'quic-cc-algo': '<algorithm>' }),
];

/** What may follow the address of a `server` line, and what `default-server` takes. */
export const SERVER_OPTIONS: Keyword[] = [
  ...TLS_OPTIONS,
  ...SOCKET_OPTIONS,
  ...rows(
    {},
    {
      'agent-check, backup, check, check-send-proxy, check-ssl, check-via-socks4, disabled, enabled': '',
      'no-agent-check, no-backup, no-check, no-check-send-proxy, no-check-ssl, no-ssl, no-ssl-reuse, no-tfo': '',
      'no-send-proxy, no-send-proxy-v2, no-send-proxy-v2-ssl, no-send-proxy-v2-ssl-cn': '',
      'send-proxy, send-proxy-v2, send-proxy-v2-ssl, send-proxy-v2-ssl-cn': '',
      'non-stick, stick, ssl-reuse, tls-tickets': '',
      'addr, agent-addr': '<address>',
      socks4: '<address:address-and-port>',
      'agent-inter, inter, fastinter, downinter': '<time:interval>',
      'agent-port, port': '<port:n>',
      'agent-send': '<text>',
      'check-alpn': '<protocols>',
      'check-proto': '<name:multiplexer>',
      'check-sni, verifyhost': '<name>',
      cookie: '<value>',
      'error-limit, fall, rise': '<count:n1-2147483647>',
      'init-addr': '<methods:init-methods>',
      'log-proto': '(legacy | octet-count)',
      'max-reuse, maxconn, maxqueue, minconn, pool-low-conn': '<count:n>',
      'pool-max-conn': '<count:n-1-2147483647>',
      observe: '(none | layer4 | layer7)',
      'on-error': '(fastinter | fail-check | sudden-death | mark-down)',
      'on-marked-down': 'shutdown-sessions',
      'on-marked-up': 'shutdown-backup-sessions',
      'pool-purge-delay, slowstart': '<time>',
      'proxy-v2-options': '<options:proxy-v2-option-list>',
      'resolve-opts': '<options:resolve-option-list>',
      redir: '<prefix>',
      'resolve-net': '<networks>',
      'resolve-prefer': '(ipv4 | ipv6)',
      resolvers: '<name:resolvers>',
      sni: '<expression>',
      source: SOURCE,
      track: '<server:tracked-server>',
      verify: '(none | required)',
      weight: '<weight:n0-256>',
      ws: '(auto | h1 | h2)',
    },
  ),
  ...rows({ since: '2.8' }, { shard: '<shard:n>' }),
  ...rows(
    { since: '3.0' },
    {
      'client-sigalgs, curves, sigalgs': '<list>',
      guid: '<id>',
      'hash-key': '(id | addr | addr-port)',
      'log-bufsize': '<size>',
      'pool-conn-name': '<expression>',
    },
  ),
  ...rows({ since: '3.0', parentheses: 'required' }, { 'set-proxy-v2-tlv-fmt': '<id> <format>' }),
  ...rows(
    { since: '3.2' },
    {
      'check-pool-conn-name': '<name>',
      'check-reuse-pool, no-check-reuse-pool, strict-maxconn': '',
      'init-state': '(fully-up | up | down | fully-down)',
    },
  ),
  ...rows(
    { since: '3.4' },
    {
      'check-sni-auto, no-check-sni-auto, renegotiate, no-renegotiate, sni-auto, no-sni-auto': '',
      healthcheck: '<name:healthcheck>',
    },
  ),
];
