import { httpOrigin } from '../support/http.ts';
import { testWith } from '../support/programs.ts';
import { startProxy } from '../support/proxy.ts';

export const terminalTest = testWith('haproxy', 'tmux');

/** A real HAProxy with a table, a map, an ACL file and two backends. It also listens on `socket`, if that is given. */
export async function startHaproxy(socket?: string) {
  const origin = await httpOrigin();
  const config = `
${socket ? `global\n  stats socket ${socket} level admin` : ''}
frontend web
  bind @1
  stick-table type ip size 1k expire 10m store gpc0,http_req_rate(1m)
  http-request track-sc0 src
  http-request deny if { sc_get_gpc0(0) gt 0 } || { src -f deny.acl }
  use_backend %[req.hdr(host),map(hosts.map,app)] if !{ path,map(long.map) -m found }
backend app
  server web1 ${origin.address}
  server web2 ${origin.address}
backend api
  stick-table type string size 1k store conn_cnt,gpt0
  server api1 ${origin.address}`;
  const long = Array.from({ length: 100 }, (_, index) => `/path${index} value${index}\n`).join('');
  const files = { 'hosts.map': 'a.test app\nb.test api\n', 'deny.acl': '192.0.2.1\n', 'long.map': long };
  return startProxy('haproxy', config, { files });
}
