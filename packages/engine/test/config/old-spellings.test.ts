import { expect, test } from 'vitest';
import { upgradeLine } from '../../src/config/old-spellings/index.ts';

/** Words are parted by spaces, and `·` stands for a space inside a word. */
const words = (line) => line.split(' ').map((word) => word.replaceAll('·', ' '));
const upgrade = (line, context = { kind: 'listen' }) => upgradeLine(words(line), context);
const raw = String.raw;

test.each([
  ['contimeout 5000', 'timeout connect 5000'],
  ['timeout srvtimeout 5s', 'timeout server 5s'],
  ['no option forceclose', 'no option httpclose'],
  ['no option http-use-htx'],
  ['listen web :80', 'listen web', 'bind :80'],
  ['bind :80 process 1/2 name a', 'bind :80 thread 2 name a'],
  ['block unless local', 'http-request deny unless local'],
  ['monitor-net 10.0.0.0/8', 'http-request return status 200 if { src 10.0.0.0/8 }'],
  ['option httpchk GET / HTTP/1.1\r\nHost:·a', 'option httpchk GET / HTTP/1.1', 'http-check send hdr Host a'],
  ['reqadd X-Share:·100%·sure if a', 'http-request add-header X-Share 100%%·sure if a'],
  ['rspidel ^Server:.*', 'http-response del-header Server'],
  ['reqidel ^X-Private-', 'http-request del-header X-Private- -m beg'],
  [raw`reqirep ^Host:·www.(.*)$ Host:·\1`, raw`http-request replace-header Host (?i)^www.(.*)$ \1`],
  ['reqirep ^Host: Host:·a.test', 'http-request replace-header Host ^.* a.test'],
  [raw`rspirep ^(set-cookie:.*) \1;·Secure`, raw`http-response replace-header set-cookie ^(.*) \1;·Secure`],
  [raw`reqrep ^([^·:]*)·/cam/(.*) \1·/\2`, raw`http-request replace-pathq ^/cam/(.*) /\1`],
  [raw`reqrep ^([^·]*)·/a/(.*)/b·(.*) \1·/\2·\3`, raw`http-request replace-pathq ^/a/(.*)/b$ /\1`],
  [raw`reqrep ^GET·/a(.*) GET·/b\1`, raw`http-request replace-pathq ^/a(.*) /b\1 if { method GET }`],
  [
    'reqdeny ^X-Bad: if a or b',
    'http-request deny if { req.fhdr(X-Bad) -m found } a or { req.fhdr(X-Bad) -m found } b',
  ],
  ['reqitarpit ^[^·]*·/admin.* unless a', 'http-request tarpit if { pathq -i -m reg ^/admin } !a'],
  ['rspideny ^Content-type:·.*/ms-word', 'http-response deny if { res.fhdr(Content-type) -i -m reg ^.*/ms-word }'],
])('%s has an exact successor', (line, ...successors) => {
  expect(upgrade(line)).toMatchObject({ exact: true, lines: successors.map(words) });
});

test.each([
  'reqallow ^Host:·www',
  'reqidel ^Cookie:.*SERVER=',
  'reqidel Cookie',
  'reqdeny ^A:·b|^C:·d',
  'reqdeny ^A: unless b c',
  raw`reqrep ^Host:(.*) X-Host:\1`,
  raw`reqrep ^([^·:]*)·/(.*)/(.*) \1·/\2-\3`,
  raw`reqrep ^([^·:]*)·/a/(.*) \1·/\2?x=1`,
  'reqadd',
  'appsession ASP len 20 timeout 1h prefix',
])('%s is left to a person', (line) => {
  expect(upgrade(line)).toMatchObject({ exact: false, lines: [], advice: expect.stringContaining("'") });
});

test('current lines are left alone', () => {
  const lines = ['listen web', 'listen web from base', 'bind :80 name process', 'option httpchk GET /', 'mode http'];
  expect(lines.map((line) => upgrade(line))).toEqual(lines.map(() => undefined));
  expect(upgrade('grace 1s', { kind: 'global' })).toBeUndefined();
});

test('ranks give the order in which old rules ran', () => {
  const lines = ['monitor-net 10.0.0.1', 'block if a', 'reqdel ^A:', 'reqadd A:·b'];
  expect(lines.map((line) => upgrade(line).rank)).toEqual([-2, -1, 1, 2]);
});
