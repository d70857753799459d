import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_INBOX } from '../../src/http/endpoint.ts';
import { CommandTable } from '../../src/services/cli/command-table.ts';
import { CliConnection } from '../../src/services/cli/connection.ts';

/** Feeds a connection piece by piece, and gives what its one command, `say`, was run with, and all that it answered. */
async function converse(pieces: string[], interactive: boolean, bufferSize = 16_384) {
  const calls: unknown[] = [];
  const table = new CommandTable();
  const run = ({ args, payload }) => void calls.push({ args, payload });
  table.add([{ name: 'say', usage: '', help: '', level: 'user', run }]);
  const state = { level: 'user', severityOutput: 'none', interactive };
  const connection = new CliConnection({ runtime: { heads: { bufferSize } } }, table, state);
  let output = '';
  const ended = new Promise((onEnd, onFailure) => {
    const onData = (bytes: Buffer) => {
      output += bytes.toString('latin1');
    };
    connection.attach({ ...NO_INBOX, onData, onEnd, onFailure });
  });
  for (const piece of pieces) {
    connection.sendData(Buffer.from(piece, 'latin1'), 0, piece.length);
    await nextTurn();
  }
  connection.sendEnd();
  await ended;
  return { calls, output };
}

const text = (characters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength });
const escaped = (word: string) => word.replace(/[ \t;\\<]/g, '\\$&');
const cuts = (input: string) => [[...input], ...[...input].map((_, at) => [input.slice(0, at), input.slice(at)])];

test('a line gives back its words and its payload, wherever it is cut', async () => {
  const commands = fc.array(fc.array(text('a \t;\\<\xe9\0', 3), { maxLength: 2 }), { minLength: 1, maxLength: 3 });
  const payloads = fc.option(fc.array(text('a ;\\<', 3), { minLength: 1, maxLength: 2 }), { nil: undefined });
  await fc.assert(
    fc.asyncProperty(commands, payloads, fc.constantFrom('\n', '\r\n'), async (all, lines, lineEnd) => {
      const line = all.map((args) => ['say', ...args.map(escaped)].join(' ')).join(';');
      const input = [lines ? `${line} <<` : line, ...(lines ? [...lines, ''] : []), ''].join(lineEnd);
      const payload = lines?.map((one) => `${one}\n`).join('');
      const calls = all.map((args, index) => ({ args, payload: index === all.length - 1 ? payload : undefined }));
      for (const pieces of cuts(input)) {
        expect(await converse(pieces, false)).toEqual({ calls, output: '\n'.repeat(all.length) });
      }
    }),
  );
});

test('any input gets the same answer wherever it is cut, also at the size limit', async () => {
  const anything = fc.array(fc.constantFrom('say', 'say ', ' ', ';', '\\', '\n', '\n', '\r', '<<', '<<\n', 'x\xff'), {
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(anything, fc.constantFrom(12, 16_384), async (parts, limit) => {
      const input = parts.join('');
      const whole = await converse([input], true, limit);
      for (const pieces of cuts(input)) expect(await converse(pieces, true, limit)).toEqual(whole);
    }),
  );
});
