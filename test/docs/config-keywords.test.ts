import { expect, test } from 'vitest';
import { ACTIONS } from '../../packages/engine/src/config/catalog/actions.ts';
import { BIND, HEADERS, SECTIONS, SERVER } from '../../packages/engine/src/config/catalog/index.ts';
import type { Keyword } from '../../packages/engine/src/config/catalog/keyword.ts';
import { showSyntax } from '../../packages/engine/src/config/catalog/syntax.ts';
import { CONFIG_RULES } from '../../packages/engine/src/config/rule-names.ts';

const code = (text: string) => (text ? `\`${text.replaceAll('|', '\\|')}\`` : '');

function usage({ name, syntax, parentheses, negatable }: Keyword) {
  const shown = showSyntax(syntax);
  const [, first, rest] = /^(\S*)(.*)$/.exec(shown) ?? [];
  const line = parentheses ? `${name}(${first})${rest}` : `${name === 'track-sc' ? 'track-sc<n>' : name} ${shown}`;
  return code(`${negatable ? '[no] ' : ''}${line.trim()}`);
}

function releases({ since, removedIn, successor }: Keyword) {
  return [since && `from ${since}`, removedIn && `before ${removedIn}`, successor && `then ${successor}`]
    .filter(Boolean)
    .join(', ');
}

function sections({ side, inDefaults }: Keyword) {
  const defaults = { never: [], named: ['named defaults'], any: ['defaults'] }[inDefaults ?? 'any'];
  return [...defaults, ...(side ? [side] : ['frontend', 'backend']), 'listen'].join(', ');
}

function table(title: string, keywords: readonly Keyword[], where?: (keyword: Keyword) => string | undefined) {
  const sorted = keywords.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  const rows = sorted.map((keyword) => [usage(keyword), ...(where ? [where(keyword)] : []), releases(keyword)]);
  const header = ['Syntax', ...(where ? ['Where'] : []), 'Releases'];
  return [`## ${title}`, '', ...[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`), ''];
}

test('the keyword reference is current', async () => {
  const page = [
    '# Config keywords',
    '',
    'Generated from the catalog in `packages/engine/src/config/catalog`. [Configs](../config.md) says how files are read.',
    '',
    '`[a | b]` is at most one, `(a | b)` exactly one, and `{a | b}` any number in any order. Releases are the stable',
    'branches from 2.4 to 3.4; an empty cell means all of them.',
    '',
    ...table('Sections', HEADERS.all),
    ...[...SECTIONS].flatMap(([kind, { all }]) =>
      kind === 'proxy' ? table('Proxies', all, sections) : table(code(kind), all),
    ),
    ...table('Options of `bind`', BIND.all),
    ...table('Options of `server`', SERVER.all),
    ...table('Actions', ACTIONS, ({ ruleSets }) => ruleSets?.join(', ')),
    '## Faults',
    '',
    '| Rule | Meaning |',
    '| --- | --- |',
    ...Object.entries(CONFIG_RULES).map(([name, summary]) => `| ${code(name)} | ${summary} |`),
    '',
  ];
  await expect(page.join('\n')).toMatchFileSnapshot('../../docs/reference/config-keywords.md');
});
