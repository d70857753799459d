import { CONFIG_RULES } from '@haproxyctl/engine/config';
import { expect, test } from 'vitest';
import { UNQUOTED_FORMAT } from '../../packages/cli/src/lint/formats/unquoted.ts';
import { WARNING_RULES } from '../../packages/cli/src/lint/rules/index.ts';
import { BAD_SILENCING } from '../../packages/cli/src/lint/silencing.ts';

const fenced = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\``;
const table = (rows: string[][]) =>
  ['| Rule | Meaning |', '|---|---|', ...rows.map((row) => `| ${row.join(' | ')} |`)].join('\n');

/** The small files that an example names. */
function filesOf(example: string, files: Record<string, string> = {}) {
  return Object.entries(files)
    .filter(([name, content]) => example.includes(name) && content.length < 200)
    .flatMap(([name, content]) => [`where ${name} is:`, fenced('text', content.trimEnd())]);
}

test('the reference of lint rules is up to date', async () => {
  const page = [
    '# Lint rules',
    'Generated from the rules; do not edit. See [Linting](../lint.md) for how to set or silence one, and\n' +
      '[Log format rules](log-format-rules.md) for those that look inside a format.',
    '## Errors',
    'What the target release refuses. Where it only complains, the same rule gives a warning.',
    table(
      [...Object.entries(CONFIG_RULES), [UNQUOTED_FORMAT.name, UNQUOTED_FORMAT.summary]].map(([name, text]) => [
        `\`${name}\``,
        text,
      ]),
    ),
    '## Warnings',
    'Most examples follow a `defaults` section with `mode http` and timeouts.',
    table([
      ...WARNING_RULES.map(({ name, summary }) => [`[\`${name}\`](#${name})`, summary]),
      [`\`${BAD_SILENCING.name}\``, BAD_SILENCING.summary],
    ]),
    ...WARNING_RULES.flatMap(({ name, summary, explanation, wrong, right, files }) => [
      `### ${name}`,
      `${summary}.`,
      explanation,
      'Wrong:',
      fenced('haproxy', wrong),
      ...filesOf(wrong, files),
      'Right:',
      fenced('haproxy', right),
      ...filesOf(right, files),
    ]),
  ];
  await expect(`${page.join('\n\n')}\n`).toMatchFileSnapshot('../../docs/reference/lint-rules.md');
});
