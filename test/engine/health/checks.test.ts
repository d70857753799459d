import { createServer } from 'node:http2';
import { expect, onTestFinished } from 'vitest';
import { freePort } from '../../support/ports.ts';
import { driverScenario, type Proxy, scenario } from '../../support/proxy.ts';
import { logOf, talker } from '../../support/servers.ts';
import type { Wire } from '../../support/wire.ts';

/** A backend's lines, its server's side of the conversation, and the outcome that is logged. Without a side, the port is closed. */
type Case = [lines: string, talk: ((wire: Wire) => unknown) | undefined, outcome: string];

async function backends(cases: Case[]) {
  const sections = cases.map(async ([lines, talk], index) => {
    const address = talk ? (await talker(talk)).address : `127.0.0.1:${await freePort()}`;
    return `backend b${index}\n ${lines.replaceAll('; ', '\n ')}\n server s ${address} check inter 1h`;
  });
  return ` option log-health-checks\n timeout check 10s\n${(await Promise.all(sections)).join('\n')}\nglobal\n max-spread-checks 1\n node here`;
}

async function expectOutcomes(proxy: Proxy, cases: Case[]) {
  const outcome = (index: number) => {
    const line = logOf(proxy).find((text) => text.startsWith(`Health check for server b${index}/s `));
    return line?.replace(/.*?reason: (.*), status: .*/, '$1');
  };
  await expect
    .poll(() => cases.map(([lines], index) => [lines, outcome(index)]))
    .toEqual(cases.map(([lines, , text]) => [lines, text]));
}

const after = (marker: string, reply: string) => async (wire: Wire) =>
  wire.readUntil(marker).then(() => wire.send(reply));
const silent = (wire: Wire) => wire.readToEnd();
const PASSED = 'Layer7 check passed, code: 0, info:';
const INVALID = 'Layer7 invalid response, info:';
const WRONG = 'Layer7 wrong status, code:';

driverScenario('plain checks and tcp-check', async (start) => {
  const pong = after('PING', '+PONG\r\n');
  const expecting = (rule: string) => `option tcp-check; tcp-check send PING; tcp-check expect ${rule}`;
  const cases: Case[] = [
    ['', silent, 'Layer4 check passed'],
    ['', undefined, 'Layer4 connection problem, info: "Connection refused"'],
    [
      'option tcp-check',
      undefined,
      'Layer4 connection problem, info: "Connection refused at initial connection step of tcp-check"',
    ],
    ['option tcp-check; tcp-check connect', silent, 'Layer4 check passed, info: "(tcp-check)"'],
    [expecting('string PONG'), pong, `${PASSED} "(tcp-check)"`],
    [expecting('rbinary ^2B50'), pong, `${PASSED} "(tcp-check)"`],
    [expecting('! string PONG'), pong, `${INVALID} "TCPCHK matched unwanted content 'PONG' at step 2"`],
    [
      expecting('comment why rstring ^x'),
      pong,
      `${INVALID} "TCPCHK did not match content (regex) at step 2 comment: why"`,
    ],
    [expecting('string x'), after('PING', ''), `${INVALID} "TCPCHK got an empty response at step 2"`],
    [
      expecting('error-status L7STS status-code int(7) on-error got-%[res.payload(1,4)] binary 00'),
      pong,
      `${WRONG} 7, info: "got-PONG"`,
    ],
    [
      'option tcp-check; tcp-check set-var(check.word) str(50494e47); tcp-check send-binary-lf %[var(check.word)]; tcp-check expect ok-status L6OK on-success %s string +',
      pong,
      'Layer6 check passed, info: "s"',
    ],
    [
      'timeout check 50; option tcp-check; tcp-check connect; tcp-check comment hello; tcp-check expect string x',
      silent,
      `Layer7 timeout, info: " at step 3 of tcp-check (expect string 'x') comment: 'hello'"`,
    ],
  ];
  await expectOutcomes(await start(await backends(cases)), cases);
});

scenario('HTTP checks', async (start) => {
  const answer = (text: string) => after('\r\n\r\n', text);
  const page = answer(
    'HTTP/1.1 200 Fine\r\nX-A: one, two\r\ntransfer-encoding: chunked\r\n\r\n2\r\nhe\r\n3\r\nllo\r\n0\r\n\r\n',
  );
  const heard: Record<string, string> = {};
  const noting =
    (name: string, marker = '\r\n\r\n') =>
    async (wire: Wire) => {
      heard[name] = (await wire.readUntil(marker)).replace(/port=\d+/, 'port=N');
      wire.send('HTTP/1.0 302 Found\r\n\r\n');
    };
  const expecting = (rule: string) => `option httpchk; http-check expect ${rule}`;
  const [found, fine, unfit] = [
    'Layer7 check passed, code: 302',
    'Layer7 check passed, code: 200',
    `${WRONG} 200, info: "Fine"`,
  ];
  const cases: Case[] = [
    ['option httpchk', noting('plain'), found],
    ['option httpchk GET /old HTTP/1.1\\r\\nHost:\\ a', noting('old'), found],
    [
      'option httpchk POST /x; http-check send ver HTTP/1.1 hdr Host %[srv_name] body abc',
      noting('full', 'abc'),
      found,
    ],
    ['option httpchk /s; http-check send-state', noting('state'), found],
    ['option httpchk', answer('HTTP/1.0 503 Not "now"\r\n\r\n'), `${WRONG} 503, info: "Not <22>now<22>"`],
    ['option httpchk', answer('junk\r\n\r\n'), 'Layer7 invalid response'],
    ['option httpchk; timeout check 50', silent, 'Layer7 timeout'],
    [
      'option httpchk; http-check disable-on-404',
      answer('HTTP/1.0 404 No\r\n\r\n'),
      'Layer7 check conditionally passed, code: 404',
    ],
    [expecting('status 100,190-210'), page, fine],
    [expecting('! rstatus ^2'), page, unfit],
    [expecting('string hello'), page, fine],
    [expecting('! rstring l+o'), page, `${INVALID} "HTTP check matched unwanted content"`],
    [expecting('string-lf %b'), page, `${INVALID} "HTTP content check did not match"`],
    [
      expecting('string x'),
      answer('HTTP/1.0 200 OK\r\n\r\n'),
      `${INVALID} "HTTP content check could not find a response body"`,
    ],
    [expecting('hdr name -m beg x- value two'), page, fine],
    [expecting('fhdr name x-a value two'), page, unfit],
    [expecting('on-error saw-%[res.hdr(x-a)] status 500'), page, `${WRONG} 200, info: "saw-two"`],
    [
      `option httpchk; http-check connect; http-check send uri /; http-check expect status 200; http-check connect port ${await freePort()}`,
      page,
      'Layer4 connection problem, info: "Connection refused"',
    ],
  ];
  await expectOutcomes(await start(await backends(cases)), cases);
  expect(heard).toEqual({
    plain: 'OPTIONS / HTTP/1.0\r\n\r\n',
    old: 'GET /old HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n',
    full: 'POST /x HTTP/1.1\r\nhost: s\r\ncontent-length: 3\r\nconnection: close\r\n\r\nabc',
    state:
      'OPTIONS /s HTTP/1.0\r\nx-haproxy-server-state: UP 1/3; address=127.0.0.1; port=N; name=b3/s; node=here; weight=1/1; scur=0/0; qcur=0\r\n\r\n',
  });
});

scenario('protocol checks', async (start) => {
  const mail = (reply: string) => async (wire: Wire) => {
    await after('EHLO a.test\r\n', reply)(wire.send('220 hi\r\n'));
    if (reply.startsWith('2')) await after('QUIT\r\n', '221 bye\r\n')(wire);
  };
  const packet = (sequence: number, payload: string) => String.fromCharCode(payload.length, 0, 0, sequence) + payload;
  const database = (reply: string) => (wire: Wire) =>
    after('bob\0', packet(2, reply))(wire.send(packet(0, '\n8.0.1\0salt')));
  const bound = (code: string) => after('\x80\0', `0\x0c\x02\x01\x01a\x07\x0a\x01${code}\x04\0\x04\0`);
  const cases: Case[] = [
    ['option redis-check', after('PING\r\n', '+PONG\r\n'), `${PASSED} "Redis server is ok"`],
    ['option redis-check', after('PING\r\n', '-LOADING\r\n'), `${WRONG} 0, info: "-LOADING"`],
    ['option smtpchk EHLO a.test', mail('250-a\r\n250 b\r\n'), 'Layer7 check passed, code: 221, info: "bye"'],
    ['option smtpchk EHLO a.test', mail('550 no\r\n'), `${WRONG} 550, info: "no"`],
    ['option ssl-hello-chk', after('HAPROXYSSLCHK', '\x15\x03\0\0\x02\x02\x28'), 'Layer6 check passed'],
    ['option ssl-hello-chk', after('HAPROXYSSLCHK', 'HTTP/1.0 400'), 'Layer6 invalid response'],
    [
      'option pgsql-check user bob',
      after('user\0bob\0\0', 'R\0\0\0\x08\0\0\0\0'),
      `${PASSED} "PostgreSQL server is ok"`,
    ],
    ['option pgsql-check user bob', after('bob', 'E\0\0\0\x0cSFATAL\0\0'), `${INVALID} "FATAL"`],
    ['option mysql-check user bob', database('\0\0\0\x02\0\0\0'), `${PASSED} "8.0.1"`],
    ['option mysql-check user bob pre-41', database('\xff\x15\x04Denied'), `${WRONG} 1045, info: "Denied"`],
    ['option ldap-check', bound('\0'), `${PASSED} "Success"`],
    ['option ldap-check', after('\x80\0', 'not a directory at all'), `${INVALID} "Not LDAPv3 protocol"`],
  ];
  await expectOutcomes(await start(await backends(cases)), cases);
});

scenario('checks over HTTP/2, and by a program', async (start) => {
  const origin = createServer((request, response) => response.end(`${request.authority}${request.url}`));
  onTestFinished(() => void origin.close());
  const port = await freePort();
  await new Promise<void>((resolve) => origin.listen(port, '127.0.0.1', resolve));
  const overH2 = `option httpchk; http-check connect port ${port} proto h2; http-check send meth GET uri /up hdr host a.test`;
  const cases: Case[] = [
    [`${overH2}; http-check expect string a.test/up`, undefined, 'Layer7 check passed, code: 200'],
    [`${overH2}; http-check expect string down`, undefined, `${INVALID} "HTTP content check did not match"`],
    [
      'option external-check; external-check command true; external-check path /usr/bin:/bin',
      undefined,
      'External check passed, code: 0',
    ],
    [
      'option external-check; external-check command false; external-check path /usr/bin:/bin',
      undefined,
      'External check error, code: 1',
    ],
  ];
  await expectOutcomes(
    await start(`global\n external-check\n insecure-fork-wanted\ndefaults\n log global\n${await backends(cases)}`),
    cases,
  );
});
