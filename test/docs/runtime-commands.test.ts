import { expect, test } from 'vitest';
import { COMMAND_GROUPS, syntaxOf } from '../../packages/cli/src/runtime/catalog/index.ts';
import { needsOf } from '../../packages/cli/src/shell/runtime-help.ts';

const cell = (text: string) => text.replaceAll('|', '\\|');

test('the reference of runtime commands is current', async () => {
  const sections = Object.entries(COMMAND_GROUPS).flatMap(([title, specs]) => [
    `\n## ${title}\n`,
    '| Command | Does | Writes | Needs |',
    '|---|---|---|---|',
    ...specs.map(
      (spec) =>
        `| \`${cell(syntaxOf(spec))}\` | ${spec.summary} | ${spec.effect === 'write' ? 'yes' : ''} | ${needsOf(spec).join(', ')} |`,
    ),
  ]);
  const page = [
    '# Runtime commands\n',
    'Generated from the command catalog. Each works after `haproxyctl` in a shell, in a script and at the prompt, and',
    '`haproxyctl help COMMAND` gives an example. `[…]` is optional, `{a|b}` is a choice, and `...` repeats.',
    ...sections,
  ];
  await expect(`${page.join('\n')}\n`).toMatchFileSnapshot('../../docs/reference/runtime-commands.md');
});
