// Compares `checkConfig` with the verdicts of real HAProxy releases on a corpus of configs.
// Usage: node scripts/compare-corpus.js FOLDER
// FOLDER holds configs/ and configs.tsv, whose release columns say `ok`, the first refused line, `error` or `?`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkConfig, formatDiagnostic, readConfig } from '../packages/engine/dist/config/index.js';
import { isRelease } from '../packages/logfmt/dist/index.js';

const REQUIRED_AGREEMENT = 0.97;
const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node scripts/compare-corpus.js FOLDER');
  process.exit(2);
}

const table = readFileSync(join(folder, 'configs.tsv'), 'utf8');
const [header, ...rows] = table
  .trim()
  .split('\n')
  .map((line) => line.split('\t'));
let decided = 0;
let agreed = 0;
for (const row of rows) {
  for (const [column, release] of header.entries()) {
    const verdict = row[column];
    if (!isRelease(release) || verdict === '?') continue;
    const config = readConfig([join(folder, 'configs', row[0])], { release, env: {}, keepUnset: true });
    const errors = checkConfig(config, { target: release }).filter(({ severity }) => severity === 'error');
    const blamed = errors.filter(({ place }) => verdict === 'error' || place.line === Number(verdict));
    decided++;
    if (verdict === 'ok' ? errors.length === 0 : blamed.length > 0) agreed++;
    else
      console.log(
        `${row[0]} on ${release}: HAProxy says ${verdict}; ${errors[0] ? formatDiagnostic(errors[0]) : 'no error found'}`,
      );
  }
}
console.log(`${agreed} of ${decided} decided verdicts agree, with the refused line among the errors.`);
if (agreed < decided * REQUIRED_AGREEMENT) process.exitCode = 1;
