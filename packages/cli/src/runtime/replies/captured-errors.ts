import { blocksOf, unescapeBytes, type View } from './view.ts';

/** An invalid request or response, as `show errors` keeps it. */
export type CapturedError = {
  time: string;
  direction: string;
  frontend: string | null;
  backend: string | null;
  server: string | null;
  src: string | null;
  event: number;
  length: number;
  /** The offset of the first byte that was wrong. */
  position: number;
  /** What was received, one character for each byte. */
  data: string;
};

function parse(block: string[]): CapturedError {
  const dumped = block.map((line) => /^ {2}\d{5,}[ +] (.*)$/.exec(line)?.[1]);
  const head = block.filter((_, index) => dumped[index] === undefined).join('\n');
  const field = (pattern: RegExp): string | null => pattern.exec(head)?.[1] ?? null;
  return {
    time: field(/^\[(.*?)\]/) ?? '',
    direction: field(/: invalid (\w+)/) ?? '',
    frontend: field(/frontend (\S+) \(#/),
    backend: field(/backend (\S+) \(#/),
    server: field(/server (\S+) \(#/),
    src: field(/, src ([^\s,]+)/),
    event: Number(field(/event #(\d+)/)),
    length: Number(field(/\blen (\d+),/)),
    position: Number(field(/error at position (\d+)/)),
    data: unescapeBytes(dumped.join('')).toString('latin1'),
  };
}

export const capturedErrorsView: View<CapturedError> = {
  whole: true,
  parser: () => (lines) => blocksOf(lines, /^\[/).map(parse),
  columns: ['frontend', 'direction', 'src', 'position', 'data', 'time', 'backend', 'server'],
};
