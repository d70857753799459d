import { expect, test } from 'vitest';
import { splitArguments } from '../../src/shell/arguments.ts';
import { route } from '../../src/shell/dispatch.ts';

const SHAPES = {
  socket: { type: 'option', char: 's' },
  sort: { type: 'option' },
  watch: { type: 'option' },
  json: { type: 'boolean' },
};

test('flags stand anywhere, a value may look like a flag, and -- ends them', () => {
  expect(
    splitArguments('-s a --watch show stat -1 --sort -scur --json --socket=b -- -w --json'.split(' '), SHAPES),
  ).toMatchObject({
    flags: [['-s', 'a'], ['--watch', '2s'], ['--sort', '-scur'], ['--json'], ['--socket', 'b']],
    words: ['show', 'stat', '-1', '-w', '--json'],
  });
});

test("a runtime command's own options need no --", async () => {
  expect(await route('show events buf0 -w -s a --json -n'.split(' '))).toEqual({
    id: 'send',
    argv: '-s a --json -- show events buf0 -w -n'.split(' '),
  });
  expect(await route(['clear', 'table', 'web', '-n'])).toEqual({ id: 'send', argv: ['clear', 'table', 'web', '-n'] });
});
