import { join } from 'node:path';
import { scratchFolder } from '../../../../test/support/programs.ts';
import { fixConfig } from '../../src/lint/fix.ts';
import { findingsOf, lintConfig } from '../../src/lint/lint.ts';

export const DEFAULTS = 'defaults\n  mode http\n  timeout connect 5s\n  timeout client 30s\n  timeout server 30s\n';

/** Lints lines that follow `DEFAULTS`, and numbers them from 1. */
export function lint(text: string, { target = '3.4', files = undefined, defaults = DEFAULTS, ...options } = {}) {
  const file = files ? join(scratchFolder(files), 'haproxy.cfg') : 'haproxy.cfg';
  return findingsOf(lintConfig([{ file, text: `${defaults}${text}\n` }], { target, ...options })).map((finding) =>
    finding.file === file ? { ...finding, line: finding.line - defaults.split('\n').length + 1 } : finding,
  );
}

/** `line:rule` of each finding. */
export const brief = (text: string, options = {}) => lint(text, options).map(({ line, rule }) => `${line}:${rule}`);

/** Fixes a whole file. */
export const fix = (text: string, target = '3.4') =>
  fixConfig([{ file: 'a.cfg', text }], { target }).changes[0]?.after.text ?? text;
