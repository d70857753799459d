import { expect, test } from 'vitest';
import { COMMAND_GROUPS } from '../../packages/cli/src/runtime/catalog/index.ts';
import { ACTIONS } from '../../packages/engine/src/config/catalog/actions.ts';
import { BIND, HEADERS, SECTIONS, SERVER } from '../../packages/engine/src/config/catalog/index.ts';
import { isAvailable } from '../../packages/engine/src/config/catalog/keyword.ts';
import { OLD_KEYWORDS } from '../../packages/engine/src/config/old-spellings/index.ts';
import { FEATURES } from '../../packages/engine/src/process/features.ts';
import { CONVERTERS } from '../../packages/engine/src/sample/converters/index.ts';
import { FETCHES } from '../../packages/engine/src/sample/fetches/index.ts';
import * as catalog from '../../packages/logfmt/src/catalog/samples.ts';

const RELEASE = '2.6';
const STATES = ['Runs', 'Has no meaning', 'Not supported'] as const;
type State = (typeof STATES)[number];

/** The reader turns these lines into listeners and servers, so no keyword table sees them. */
const STRUCTURE = ['bind', 'server', 'server-template', 'default-server', 'default-bind', 'peer', 'stats socket'];

const tables = FEATURES.flatMap(({ keywords }) => keywords);
const actions = FEATURES.flatMap((feature) => feature.actions ?? []);
const commands = FEATURES.flatMap((feature) => feature.commands ?? []).map(({ name }) => name);
const inRelease = (rows) => rows.filter((row) => isAvailable(row, RELEASE));
const runsIf = (condition: boolean): State => (condition ? 'Runs' : 'Not supported');

function keywordState(scope: string, name: string): State {
  const having = tables.filter((table) => table.scope === scope && table.keywords.includes(name));
  if (having.length > 0) return having.every(({ meaningless }) => meaningless) ? 'Has no meaning' : 'Runs';
  return runsIf(STRUCTURE.includes(name) && tables.some((table) => table.scope === scope));
}

function keywords(title: string, scope: string, rows) {
  return [title, inRelease(rows).map(({ name }) => [name, keywordState(scope, name)])];
}

function actionState({ name, ruleSets }): State {
  const own = actions.filter((action) => action.name === name || action.name === `${name}0`);
  return runsIf(own.some((action) => action.ruleSets.some((set) => ruleSets.includes(set))));
}

function groups(): [title: string, entries: [name: string, state: State][]][] {
  const sections = [...SECTIONS]
    .filter(([kind]) => kind === 'proxy' || isAvailable(HEADERS.get(kind), RELEASE))
    .map(([kind, { all }]) => keywords(kind === 'proxy' ? 'Proxies' : `\`${kind}\``, kind, all));
  const runtime = inRelease(Object.values(COMMAND_GROUPS).flat());
  const answered = (name: string) =>
    commands.some((own) => `${name} `.startsWith(`${own} `) || own.startsWith(`${name} `));
  return [
    ...sections,
    keywords('Options of `bind`', 'bind', BIND.all),
    keywords('Options of `server`', 'server', SERVER.all),
    ['Actions', inRelease(ACTIONS).map((row) => [row.name, actionState(row)])],
    ['Fetches', catalog.FETCHES.names(RELEASE).map((name) => [name, runsIf(FETCHES.has(name))])],
    ['Converters', catalog.CONVERTERS.names(RELEASE).map((name) => [name, runsIf(CONVERTERS.has(name))])],
    ['Runtime commands', runtime.map(({ name }) => [name, runsIf(answered(name))])],
  ];
}

const namesIn = (entries, state: State) =>
  [...new Set(entries.filter((entry) => entry[1] === state).map(([name]) => name))].sort();

test('the page of what the engine supports is current', async () => {
  const counts = groups().map(
    ([title, entries]) => `| ${title} | ${STATES.map((state) => namesIn(entries, state).length).join(' | ')} |`,
  );
  const lists = groups().flatMap(([title, entries]) => [
    `## ${title}\n`,
    ...STATES.filter((state) => namesIn(entries, state).length > 0).map(
      (state) =>
        `**${state}:** ${namesIn(entries, state)
          .map((name) => `\`${name}\``)
          .join(', ')}\n`,
    ),
  ]);
  const page = `# What the engine supports

Everything that HAProxy ${RELEASE} has, checked against the tables that the engine loads a config with. A keyword that has no
meaning tunes machinery that the engine lacks: it starts, with one notice. One that is not supported stops the start.
\`haproxyctl config check FILE\` lists those in a config.

| | ${STATES.join(' | ')} |
|---|---|---|---|
${counts.join('\n')}

${lists.join('\n')}
## Old spellings

These run with a warning that names the successor, or stop the start with advice where there is none:
${OLD_KEYWORDS.map((name) => `\`${name}\``).join(', ')}
`;
  await expect(page).toMatchFileSnapshot('../../docs/reference/engine-support.md');
});
