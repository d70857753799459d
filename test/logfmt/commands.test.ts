import { describe, expect, test } from 'vitest';
import { haproxyctl, scratchFolder } from '../support/programs.ts';

const logfmt = (...words: string[]) => haproxyctl(['logfmt', ...words], { env: { TZ: 'UTC' } });

describe('logfmt lint', () => {
  test('shows the place, the rule and a way out, and exits with 1', async () => {
    expect(await logfmt('lint', 'é %ci %Ta', '--mode', 'tcp', '--target', '3.0')).toMatchObject({
      status: 1,
      stdout: `<format>:1:7: error: '%Ta' needs HTTP mode, and this proxy is in TCP mode [http-only-tag]
 1 | é %ci %Ta
   |       ^^^
   = Use '%Tt', or set 'mode http'.

1 error
`,
    });
  });

  test('takes a config line, and counts columns through its quotes, escapes and variables', async () => {
    const { status, stdout } = await logfmt('lint', '--json', 'log-format "${HAPROXY_HTTP_LOG_FMT} \\"x\\""\\ %{+Z}ci');
    expect(JSON.parse(stdout)).toMatchObject([
      { column: 47, endColumn: 49, severity: 'warning', rule: 'useless-flag' },
    ]);
    expect(status).toBe(0);
  });

  test('says where an unquoted line is cut', async () => {
    const { stdout } = await logfmt('lint', '--json', 'log-format %ci\\ %cp %ST');
    expect(JSON.parse(stdout)).toMatchObject([
      { column: 20, severity: 'error', message: 'the format is cut at this space' },
    ]);
  });

  test('--fix prints the mended text, and what remains counts towards --max-warnings', async () => {
    const { status, stdout, stderr } = await logfmt(
      'lint',
      '--fix',
      '--max-warnings',
      '0',
      'log-format %Ci\\ "%{+Z}st"',
    );
    expect([status, stdout]).toEqual([1, 'log-format %ci\\ "%{+Z}ST"\n']);
    expect(stderr).toContain('[useless-flag]');
  });

  test('follows the target and the rules of the settings', async () => {
    const cwd = scratchFolder({ '.haproxyctl.json': '{"lint": {"target": "2.4", "rules": {"useless-flag": "off"}}}' });
    const { status, stdout } = await haproxyctl(['logfmt', 'lint', '%{+Z}Ci', '--json'], { cwd });
    expect([status, JSON.parse(stdout)]).toMatchObject([0, [{ rule: 'old-tag', severity: 'warning' }]]);
  });
});

describe('logfmt build', () => {
  test('prints a quoted config line', async () => {
    const { stdout } = await logfmt(
      'build',
      '--fields',
      'client_ip,status,net=%[src,ipmask(24)]',
      '--as',
      'json',
      '--target',
      '2.6',
    );
    expect(stdout).toBe(`log-format '{"client_ip":"%ci","status":%ST,"net":"%[src,ipmask(24)]"}'\n`);
  });

  test('refuses an unknown field', async () => {
    const { status, stderr } = await logfmt('build', '--fields', 'client_ip,stauts');
    expect(status).toBe(2);
    expect(stderr).toMatch(/unknown field 'stauts'.*Did you mean 'status'\?/s);
  });
});

test('logfmt explain lists the items', async () => {
  expect((await logfmt('explain', '%ci:%cp')).stdout.split('\n')).toEqual([
    expect.stringMatching(/^item +field +example +description$/i),
    expect.stringMatching(/^%ci +client_ip +192.0.2.10 +The address of the client$/),
    expect.stringMatching(/^%cp +client_port +51234 +The port of the client$/),
    '',
  ]);
});

describe('logfmt render', () => {
  test('writes the example request, with changes', async () => {
    const { stdout } = await logfmt(
      'render',
      '${HAPROXY_TCP_LOG_FMT} %ST é',
      '--set',
      'server=',
      '--set',
      'status=503',
    );
    expect(stdout).toBe(
      '192.0.2.10:51234 [06/Feb/2026:12:14:14.655] web~ app/<NOSRV> 0/3/43 2750 -- 12/9/4/2/0 0/0 503 é\n',
    );
  });

  test('names the column of a fault', async () => {
    expect(await logfmt('render', '%ci %m')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining("column 5 of the format: unknown tag '%m'"),
    });
  });
});
