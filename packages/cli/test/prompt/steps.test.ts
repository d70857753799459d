import { expect, test } from 'vitest';
import { help } from '../../src/prompt/help.ts';
import { stepsOf } from '../../src/prompt/language/steps.ts';
import { BUILT_INS, STAGES, TOOLS, VOCABULARY, vocabularyOf } from '../../src/prompt/language/vocabulary.ts';

const runs = (line: string) => ({ kind: 'runtime', command: { line } });

test.each([
  ['show stat|head', { action: runs('show stat'), pipeline: { query: { limit: 10 } } }],
  ['add acl a.acl get|head', { action: runs('add acl a.acl get|head'), pipeline: undefined }],
  ['add map m k \\| v\\;w', { action: runs('add map m k \\| v\\;w') }],
  [
    'show stat | where status="no check" and svname ~ ^(a|b)$',
    { pipeline: { query: { where: ['status=no check', 'svname ~ ^(a|b)$'] } } },
  ],
  [
    'show stat | sort a | sort -b c | head -n 3 | csv',
    { pipeline: { format: 'csv', query: { sort: '-b,c,a', limit: 3 } } },
  ],
  ['show info | grep Conn | head 2', { pipeline: { grep: ['Conn'], lineLimit: 2, query: {} } }],
  ['watch -n 2 @1 show sess', { interval: 2000, action: { command: { route: '@1', line: 'show sess' } } }],
  ['show sess | watch 500ms', { interval: 500, text: 'show sess', pipeline: undefined }],
  ['add map m <<END\na | b\n\nEND', { action: { payload: ['a | b', ''] } }],
  ['map set m "a b" ^x\\.y$', { action: { kind: 'tool', argv: ['map', 'set', 'm', 'a b', '^x\\.y$'] } }],
  ["server maint '*/web1'", { consequence: 'take */web1 out of service' }],
  ['map sync m new.map --dry-run', { consequence: undefined }],
  ['clear table', { consequence: undefined }],
])('%j', async (entry, expected) => {
  expect(await stepsOf(entry)).toMatchObject([expected]);
});

test.each([
  ['show info; show stat | wehre a=1', "'wehre' cannot follow a |"],
  ['show stat |', 'nothing follows the |'],
  ['show stat | head x', 'usage: | head [<count>]'],
  ['show stat | head | sort a', "put 'sort' before 'head'"],
  ['show stat | where up', "'up' is not a condition"],
  ['watch clear counters', "'watch' repeats only commands that read and end"],
  ['server drian a/b', "after 'server' comes one of drain, maint, ready, weight"],
  ['server maint a/b -s other.sock', "at the prompt, 'server maint' goes to the prompt's own target"],
])('%j is refused before anything runs', async (entry, message) => {
  await expect(stepsOf(entry)).rejects.toThrow(message);
});

test('a format from the command line applies until a stage names another', async () => {
  const steps = await stepsOf('show stat; show stat | csv; top', 'json');
  expect(steps.map(({ pipeline }) => pipeline?.format)).toEqual(['json', 'csv', undefined]);
});

test('every command has help with an example that the prompt can read', async () => {
  for (const { name, example = name } of [...VOCABULARY, ...STAGES]) {
    expect(help(name.split(' '), VOCABULARY, 80).at(-1)).toContain(example);
  }
  for (const { name, example = name } of [...TOOLS, ...BUILT_INS, ...STAGES])
    expect(await stepsOf(example)).toHaveLength(1);
});

test('commands are offered by release and by kind of socket', () => {
  const offered = (version: string, isMaster: boolean) =>
    vocabularyOf({ version, isMaster, level: 'admin' })
      .map(({ name }) => name)
      .filter((name) => ['wait', 'show proc'].includes(name));
  expect([offered('2.6.12-1', true), offered('3.0.0', false)]).toEqual([['show proc'], ['wait']]);
});
