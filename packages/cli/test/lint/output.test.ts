import { expect, test } from 'vitest';
import { formatReport } from '../../src/output/diagnostics/index.ts';

const finding = {
  file: 'my, proxy.cfg',
  line: 2,
  column: 14,
  endColumn: 17,
  severity: 'error',
  rule: 'old-tag',
  message: '%Ci is <gone>',
  hint: 'Write %ci.',
  fixable: true,
};
const source = 'frontend web\n\tlog-format 日%Ci\x1b[2J\n';
const report = {
  findings: [finding],
  sources: new Map([
    [finding.file, source],
    ['clean.cfg', ''],
  ]),
};

test('a code frame points through tabs and wide characters, and shows control characters as text', () => {
  expect(formatReport(report, 'text').split('\n')).toEqual([
    'my, proxy.cfg:2:14: error: %Ci is <gone> [old-tag]',
    ' 2 |     log-format 日%Ci\\x1b[2J',
    '   |                  ^^^',
    '   = Write %ci.',
    '',
    '1 error (--fix mends 1)',
    '',
  ]);
});

test('a long line is cut around the mark', () => {
  const sources = new Map([[finding.file, `\n${'a'.repeat(500)}%Ci${'b'.repeat(500)}`]]);
  const text = formatReport({ findings: [{ ...finding, column: 501, endColumn: 504 }], sources }, 'text');
  expect(text).toContain(` 2 | …${'a'.repeat(60)}%Ci${'b'.repeat(40)}…\n   | ${' '.repeat(61)}^^^\n`);
});

test('github escapes what would end a property or a command', () => {
  expect(formatReport(report, 'github')).toBe(
    '::error file=my%2C proxy.cfg,line=2,col=14,endColumn=17,title=old-tag::%25Ci is <gone>%0AWrite %25ci.\n',
  );
});

test('sarif names the rule and the region', () => {
  const [run] = JSON.parse(formatReport({ ...report, summaries: new Map([['old-tag', 'Old.']]) }, 'sarif')).runs;
  expect(run.tool.driver.rules).toEqual([{ id: 'old-tag', shortDescription: { text: 'Old.' } }]);
  expect(run.results[0]).toMatchObject({ ruleId: 'old-tag', ruleIndex: 0, level: 'error' });
  expect(run.results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'my%2C%20proxy.cfg' },
    region: { startLine: 2, startColumn: 14, endColumn: 17 },
  });
});

test('gitlab fingerprints are unique, and survive a line added above', () => {
  const [first, second] = JSON.parse(formatReport({ ...report, findings: [finding, finding] }, 'gitlab'));
  const moved = { findings: [{ ...finding, line: 3 }], sources: new Map([[finding.file, `\n${source}`]]) };
  expect(first).toMatchObject({ check_name: 'old-tag', severity: 'critical', location: { lines: { begin: 2 } } });
  expect(second.fingerprint).not.toBe(first.fingerprint);
  expect(JSON.parse(formatReport(moved, 'gitlab'))[0].fingerprint).toBe(first.fingerprint);
});

test('junit escapes markup, and passes a clean file', () => {
  const xml = formatReport(report, 'junit');
  expect(xml).toContain('<testsuites name="haproxyctl lint" tests="2" failures="1">');
  expect(xml).toContain('<failure type="error" message="%Ci is &lt;gone&gt;">');
  expect(xml).toContain('<testcase classname="clean.cfg" name="lint"/>');
});
