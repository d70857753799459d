import type { Stage } from './stage.ts';

export interface Load {
  readonly title: string;
  /** The least that the engine should do for each unit of HAProxy's work. */
  readonly target?: number;
  readonly path?: string;
  readonly headers?: readonly string[];
  readonly connections?: number;
  readonly maxConnections?: number;
  readonly tls?: boolean;
  readonly http2?: boolean;
  /** nginx and http-proxy-3 can do the same job. */
  readonly plain?: boolean;
  /** Lines for the frontend, and for both sections. */
  frontend?(stage: Stage): string;
  readonly defaults?: string;
}

const rules = ({ file }: Stage): string => `
  log stdout format raw local0
  option httplog
  stick-table type ip size 100k expire 1m store http_req_rate(10s),gpc0
  acl admin path_beg /admin /internal
  acl office src 10.0.0.0/8 192.168.0.0/16
  acl robot req.fhdr(user-agent) -i -m sub crawler spider
  http-request track-sc0 src
  http-request deny if admin !office
  http-request deny if robot
  http-request deny if { sc_get_gpc0(0) gt 0 }
  http-request set-header x-forwarded-proto http
  http-request set-header x-request-start t=%Ts%ms
  http-request del-header x-debug
  http-response set-header x-frame-options deny
  http-response del-header server
  use_backend %[req.hdr(host),lower,map(${file('hosts.map')})]`;

export const LOADS: Readonly<Record<string, Load>> = {
  small: { title: 'Small keep-alive requests', target: 1, plain: true },
  rules: {
    title: 'With ACLs, a map, a table, header rules and a log',
    target: 0.8,
    headers: ['Host: site77777.test', 'User-Agent: Mozilla/5.0 (X11; Linux x86_64)'],
    frontend: rules,
  },
  connect: { title: 'A new connection for each request', target: 0.8, plain: true, headers: ['Connection: close'] },
  large: {
    title: '1 MiB replies, spliced',
    target: 0.9,
    plain: true,
    path: '/large',
    connections: 16,
    defaults: 'option splice-response',
  },
  tcp: { title: 'TCP mode', target: 1, defaults: 'mode tcp' },
  tls: { title: 'TLS keep-alive', target: 0.6, tls: true },
  handshake: { title: 'A TLS handshake for each request', tls: true, headers: ['Connection: close'] },
  http2: { title: 'HTTP/2 over TLS', tls: true, http2: true, connections: 8 },
  gzip: {
    title: 'gzip of 32 KB of text',
    path: '/text',
    headers: ['Accept-Encoding: gzip'],
    frontend: () => 'compression algo gzip',
  },
};

/** The one config that HAProxy and the engine both run. */
export function haproxyConfig(load: Load, stage: Stage, port: number, threads = 1): string {
  const tls = load.tls ? `ssl crt ${stage.file('site.pem')} alpn ${load.http2 ? 'h2' : 'http/1.1'}` : '';
  return `global
  nbthread ${threads}
  maxconn ${load.maxConnections ?? 2000}
  stats socket ${stage.file('admin.sock')} level admin
defaults
  mode http
  timeout connect 5s
  timeout client 5m
  timeout server 5m
  ${load.defaults?.includes('mode tcp') ? '' : 'option forwardfor'}
  ${load.defaults ?? ''}
frontend web
  bind 127.0.0.1:${port} ${tls}
  ${load.frontend?.(stage) ?? ''}
  default_backend origin
backend origin
  http-reuse always
  server nginx 127.0.0.1:${stage.originPort}
`;
}
