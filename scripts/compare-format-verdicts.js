// Compares `logfmt lint` with what `haproxy -c` said of single lines, release by release.
// Usage: node scripts/compare-format-verdicts.js FILE.tsv
// The columns are `mode`, one for each release (`ok`, `warning`, `error`, or `?` for unknown), and `line`.
import { readFileSync } from 'node:fs';
import { lintTyped } from '../packages/cli/dist/formats/lint.js';
import { isRelease } from '../packages/logfmt/dist/index.js';

const [path] = process.argv.slice(2);
if (!path) {
  console.error('Usage: node scripts/compare-format-verdicts.js FILE.tsv');
  process.exit(2);
}

const [heading, ...rows] = readFileSync(path, 'utf8')
  .trimEnd()
  .split('\n')
  .map((row) => row.split('\t'));
let compared = 0;
let differing = 0;
for (const row of rows) {
  const line = row.slice(heading.indexOf('line')).join('\t');
  for (const [column, release] of heading.entries()) {
    const verdict = row[column];
    if (!isRelease(release) || verdict === '?') continue;
    const findings = lintTyped(line, { release, mode: row[0] === 'tcp' ? 'tcp' : 'http' });
    const found = findings.some(({ severity }) => severity === 'error')
      ? 'error'
      : findings.length > 0
        ? 'warning'
        : 'ok';
    compared++;
    // The linter warns about more than HAProxy does.
    if (found === verdict || (found === 'warning' && verdict === 'ok')) continue;
    differing++;
    console.log(`${release} ${row[0]}: HAProxy ${verdict}, linter ${found}: ${line}`);
  }
}
console.log(`${compared - differing} of ${compared} verdicts match.`);
process.exitCode = differing > 0 ? 1 : 0;
