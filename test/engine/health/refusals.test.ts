import { expect, test } from 'vitest';
import { haproxyctl, scratchFolder } from '../../support/programs.ts';

test('what the engine cannot check or resolve is reported with its line', async () => {
  const config = `global
  server-state-file saved
backend app
  load-server-state-from-file global
  option tcp-check
  tcp-check connect via-socks4
  tcp-check expect rstring (
  http-check send uri /
  server s 127.0.0.1:1 check
  server t _http._tcp.app.test init-addr none
  server u 127.0.0.1:1 check observe layer7
`;
  const cwd = scratchFolder({ 'haproxy.cfg': config, saved: '1\n2 app 1 s\n' });
  const { status, stderr } = await haproxyctl(['run', '-c', '-f', 'haproxy.cfg'], { cwd });
  expect(status).toBe(1);
  for (const complaint of [
    /cfg:2\b.*line 2 of the state file 'saved': it has 4 columns/,
    /cfg:6\b.*does not support 'via-socks4' in a check/,
    /cfg:7\b.*reg/,
    /cfg:8\b.*'http-check' rules have no effect/,
    /cfg:10\b.*resolvers/,
    /cfg:11\b.*'observe layer7' needs 'mode http'/,
  ]) {
    expect(stderr).toMatch(complaint);
  }
});
