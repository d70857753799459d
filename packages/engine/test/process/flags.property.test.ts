import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFlags, UsageError } from '../../src/process/program/flags.ts';

const word = fc.oneof(
  fc.constantFrom('-f', '-sf', '-st', '-n', '-cc', '-S', '--', '-dM', '-c', '0', '12', '-1', ''),
  fc.string(),
);

test('any command line is read or refused as a usage error, and never names a process group', () => {
  fc.assert(
    fc.property(fc.array(word, { maxLength: 6 }), (argv) => {
      let pids: number[] = [];
      try {
        pids = parseFlags(argv).oldPids;
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
      expect(pids.filter((pid) => !(pid > 0))).toEqual([]);
    }),
  );
});

test('files keep their order, and all that follows -- is a file', () => {
  fc.assert(
    fc.property(fc.array(word), fc.array(word), (named, rest) => {
      const argv = [...named.flatMap((file) => ['-f', file]), '-sf', '7', '8 9', '--', ...rest];
      expect(parseFlags(argv)).toMatchObject({ files: [...named, ...rest], oldPids: [7, 8, 9] });
    }),
  );
});
