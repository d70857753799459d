import { spawn } from 'node:child_process';
import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { HAPROXYCTL, haproxyctl, scratchFolder } from '../support/programs.ts';

function line({ second = 0, server = 'web1', response = 10, status = 200, ending = '----', uri = '/a' } = {}) {
  const time = `12:00:${String(second).padStart(2, '0')}`;
  const timers = `0/0/1/${response}/${Math.abs(response) + 1}`;
  return `Feb  6 ${time} lb1 haproxy[7]: 10.0.0.1:5000 [06/Feb/2026:${time}.000] web app/${server} ${timers} ${status} 100 - - ${ending} 1/1/1/1/0 0/0 "GET ${uri} HTTP/1.1"\n`;
}

const LOG = [
  line({ second: 1, uri: '/a?page=2' }),
  line({ second: 2, response: 30, uri: '/#C3#A9' }),
  'garbage \x1b[31m\n',
  line({ second: 3, server: 'web2', response: -1, status: 504, ending: 'sH--' }),
  '\n',
  'Feb  6 12:00:04 lb1 haproxy[7]: Server app/web2 is DOWN, reason: Layer4 timeout.\n',
].join('');

const log = (args: string[], files: Record<string, string | Buffer> = { 'a.log': LOG }) =>
  haproxyctl(['log', ...args], { cwd: scratchFolder(files) });

describe('log parse', () => {
  test('gives a record a line, and reports the rest by number', async () => {
    const { status, stdout, stderr } = await log(['parse', 'a.log', '--columns', 'status,uri,event']);
    expect(status).toBe(0);
    expect(stdout).toBe(`{"status":200,"uri":"/a?page=2","event":null}
{"status":200,"uri":"/é","event":null}
{"status":504,"uri":"/a","event":null}
{"status":null,"uri":null,"event":"server_state"}
`);
    expect(stderr).toBe(
      'a.log:3: the line does not fit the format: garbage \\x1b[31m\n1 of 6 lines could not be read\n',
    );
  });

  test('selects by field and time', async () => {
    const flags = [
      '--where',
      'status<500',
      '--since',
      '2026-02-06T12:00:02',
      '--until',
      '06/Feb/2026:12:00:03',
      '--strict',
    ];
    const result = await log(['parse', 'a.log', ...flags, '--csv', '--columns', 'time,path']);
    expect(result).toMatchObject({ status: 1, stdout: 'time,path\n2026-02-06T12:00:02.000,/é\n' });
  });

  test('writes CSV that is safe in a spreadsheet', async () => {
    const { stdout } = await haproxyctl(['log', 'parse', '--format', '%Tr %ID', '--output', 'csv'], {
      input: '-1 =1+1,"a"',
    });
    expect(stdout).toBe('time,time_response,unique_id,marked,truncated,event,message\n,-1,"\'=1+1,""a""",,,,\n');
  });

  test('reads a file however it was saved', async () => {
    const text = line({ uri: '/é' }).repeat(2);
    const files = {
      gzip: Buffer.concat([gzipSync(text.slice(0, 50)), gzipSync(text.slice(50))]),
      windows: `\ufeff${text.replaceAll('\n', '\r\n')}`,
      mac: text.replaceAll('\n', '\r'),
      utf16: Buffer.from(`\ufeff${text}`, 'utf16le'),
      utf16be: gzipSync(Buffer.from(text, 'utf16le').swap16()),
      latin1: Buffer.from(text, 'latin1'),
      hole: '\0'.repeat(3e6) + text.trimEnd(),
    };
    const result = await log(['parse', ...Object.keys(files), '--columns', 'uri'], files);
    expect(result).toEqual({ status: 0, stdout: '{"uri":"/é"}\n'.repeat(14), stderr: '' });
  });

  test('goes on after an overlong line, and says once that a lone block is ambiguous', async () => {
    const lone = line().replace('"GET', '{a} "GET');
    const { stdout, stderr } = await log(['parse', 'a.log', '--columns', 'captured_headers'], {
      'a.log': `${'x'.repeat(5e6)}\n${lone}${lone}`,
    });
    expect(stdout).toBe('{"captured_headers":["a"]}\n'.repeat(2));
    expect(stderr).toMatch(/^note: .* ambiguous.*\na.log:1: the line is longer than 1 MiB\n1 of 3/);
  });

  test.each([
    [['none.log'], 2, 'cannot read none.log: no such file'],
    [['cut.gz'], 2, 'cannot read cut.gz: its gzip data is damaged or cut short'],
    [['a.log', '--format', '%ci %nope'], 2, "--format, column 5: there is no tag '%nope'"],
    [['a.log', '--where', 'stauts=200'], 2, "Did you mean 'status'?"],
    [['a.log', '--config', 'bad.cfg'], 2, "bad.cfg:2: there is no tag '%nope'"],
    [['bad.cfg'], 1, 'No line is in a standard format'],
  ])('%j fails with its cause', async (args, status, message) => {
    const files = {
      'a.log': LOG,
      'cut.gz': gzipSync(LOG).subarray(0, 60),
      'bad.cfg': 'frontend web\n  log-format %nope\n',
    };
    expect(await log(['parse', ...args], files)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe('log stats', () => {
  test('counts, and leaves -1 out of the timers', async () => {
    expect(JSON.parse((await log(['stats', 'a.log', '--json'])).stdout)).toMatchObject({
      ...{ lines: 6, requests: 3, unreadable: 1, unreadable_lines: [{ file: 'a.log', line: 3 }], bytes_read: 300 },
      status: { 200: 2, 504: 1 },
      termination_state: { '----': 2, 'sH--': 1 },
      events: { server_state: 1 },
      timers: { time_response: { count: 2, min: 10, mean: 20, p50: 10, p99: 30, max: 30 } },
      servers: [
        { server: 'app/web1', count: 2, errors: 0, mean_time_response: 20 },
        { server: 'app/web2', count: 1, errors: 1, mean_time_response: null },
      ],
      paths: [
        { path: '/a', count: 2 },
        { path: '/é', count: 1 },
      ],
      clients: [{ client_ip: '10.0.0.1', count: 3 }],
      approximate: [],
    });
  });

  test('draws tables, and says what is approximate', async () => {
    const { stdout } = await log(['stats', 'a.log'], {
      'a.log': LOG + line({ response: 100_000 }).replace(' 100 ', ' +100 '),
    });
    expect(stdout).toMatchSnapshot();
  });

  test('speaks of one request in the singular', async () => {
    const { stdout } = await log(['stats', 'a.log'], { 'a.log': line({}) });
    expect(stdout.split('\n')[0]).toBe('1 request in 1 line, 100B sent');
  });

  test('threads give the same figures and line numbers', async () => {
    const lines = Array.from({ length: 90_000 }, (_, index) =>
      index % 20_000 === 19_999
        ? 'garbage\n'
        : line({ response: index % 977, status: 200 + (index % 5), uri: `/${index % 1000}` }),
    );
    const files = { 'a.log': lines.join('') };
    const [one, three] = await Promise.all(
      ['1', '3'].map((threads) => log(['stats', 'a.log', '--json', '--threads', threads], files)),
    );
    expect(three).toEqual(one);
    expect(JSON.parse(three.stdout)).toMatchObject({
      requests: 89_996,
      unreadable_lines: [20_000, 40_000, 60_000, 80_000].map((number) => ({ line: number })),
    });
  });
});

describe('log tail', () => {
  test('explains endings in words, and in colour', async () => {
    const { stdout } = await log(['tail', 'a.log', '--no-follow', '-n', '3']);
    expect(
      stdout,
    ).toBe(`12:00:03.000  10.0.0.1  504  GET /a  web > app/web2  2ms  100B  sH-- the server sent no response headers in time (timeout server)
12:00:04  Server app/web2 is DOWN, reason: Layer4 timeout.
`);
    const painted = await haproxyctl(['log', 'tail'], {
      input: line({ uri: '/#1B[2J' }),
      env: { FORCE_COLOR: '1', NO_COLOR: '' },
    });
    expect(painted.stdout).toContain('\x1b[32m200\x1b[39m  \x1b[1mGET /\\x1b[2J');
  });

  test('follows a file that is renamed, or emptied in place', async () => {
    const path = join(scratchFolder({ 'a.log': line({ uri: '/0' }) }), 'a.log');
    const child = spawn(process.execPath, [HAPROXYCTL, 'log', 'tail', '--json', path]);
    onTestFinished(() => void child.kill());
    let output = '';
    child.stdout.on('data', (text) => {
      output += text;
    });
    const shown = (count: number) =>
      expect
        .poll(() => output.match(/(?<="uri":"\/)\d/g)?.join(''), { timeout: 20_000 })
        .toBe('012345'.slice(0, count));

    await shown(1);
    appendFileSync(path, line({ uri: '/1' }) + line({ uri: '/2' }).slice(0, -20));
    await shown(2);
    renameSync(path, `${path}.1`);
    appendFileSync(`${path}.1`, line({ uri: '/2' }).slice(-20));
    writeFileSync(path, line({ uri: '/3' }));
    await shown(4);
    appendFileSync(`${path}.1`, line({ uri: '/4' }));
    await shown(5);
    writeFileSync(path, line({ uri: '/5' }));
    await shown(6);
  });
});
