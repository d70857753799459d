import { parseConfig } from '@haproxyctl/engine/config';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WARNING_RULES } from '../../src/lint/rules/index.ts';
import { formatReport, OUTPUT_FORMATS } from '../../src/output/diagnostics/index.ts';
import { DEFAULTS, fix, lint } from './support.ts';

const LINES = [
  'reqadd X-A:\\ 1',
  'reqidel ^X-A:',
  'reqrep ^([^\\ :]*)\\ /a/(.*) \\1\\ /\\2 if LOCALHOST',
  'rspadd X-B:\\ 50%',
  'rspirep ^Server:.* Server:\\ x',
  'block if METH_TRACE',
  'monitor-net 10.0.0.0/8',
  'http-request set-header X-C 3',
  'http-response del-header X-D',
  'clitimeout 5s',
  'option http-tunnel',
  'listen other :81',
  '',
];

const configs = fc
  .tuple(fc.array(fc.tuple(fc.constantFrom(...LINES), fc.boolean()), { maxLength: 12 }), fc.constantFrom('\n', '\r\n'))
  .map(([rows, ending]) => {
    const body = rows.map(([line, hasComment], index) => `  ${line}${hasComment ? ` # note ${index}.` : ''}\n`);
    return `${DEFAULTS}listen web\n  bind :80\n${body.join('')}`.replaceAll('\n', ending);
  });

/** Each kind of line in the order in which the reader says that it runs. */
function meaningOf(text: string) {
  return parseConfig([{ file: 'a.cfg', text }]).sections.map(({ settings }) =>
    settings
      .map(({ keyword, args }) => [keyword, ...args.map((word) => word.text)])
      .sort(([a], [b]) => a.localeCompare(b)),
  );
}

test('fixes converge, leave no old spelling, and keep the meaning and every comment', () => {
  fc.assert(
    fc.property(configs, (text) => {
      const fixed = fix(text);
      expect(fix(fixed)).toBe(fixed);
      expect(parseConfig([{ file: 'a.cfg', text: fixed }]).oldLines).toEqual([]);
      expect(meaningOf(fixed)).toEqual(meaningOf(text));
      expect(fixed.match(/# note \d+\./g)?.sort()).toEqual(text.match(/# note \d+\./g)?.sort());
      expect(/[^\r]\n/.test(fixed)).toBe(!text.includes('\r'));
    }),
    { numRuns: 50 },
  );
});

test('no damage to a config makes the linter or its fixes throw', () => {
  const examples = [...WARNING_RULES.map(({ wrong }) => wrong), `listen web\n${LINES.join('\n')}\nlog-format %Ci %[a(`];
  const cuts = fc.array(
    fc.tuple(fc.nat(), fc.nat(20), fc.constantFrom('', '\n', ' ', '"', '{ ', '(', ' no ', '%', '#')),
    { maxLength: 4 },
  );
  fc.assert(
    fc.property(fc.constantFrom(...examples), cuts, fc.constantFrom(...OUTPUT_FORMATS), (example, damage, format) => {
      let text = example;
      for (const [at, length, insert] of damage) {
        const start = at % (text.length + 1);
        text = text.slice(0, start) + insert + text.slice(start + length);
      }
      const findings = lint(text);
      expect(findings.filter(({ column, endColumn }) => !(column >= 1 && endColumn > column))).toEqual([]);
      expect(formatReport({ findings, sources: new Map() }, format)).toBeTypeOf('string');
      const fixed = fix(text);
      expect(fix(fixed)).toBe(fixed);
    }),
  );
});
