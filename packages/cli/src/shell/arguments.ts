/** What it takes to tell flags, their values and words apart. */
export type FlagShapes = Record<string, { type: string; char?: string; aliases?: string[] }>;

export interface SplitArguments {
  /** Each flag with its value, if that is the next argument or follows `=`. */
  flags: [flag: string, value?: string][];
  words: string[];
  /** Where each word stood among the arguments. */
  positions: number[];
}

/** `--watch` is the one flag whose value may be left out. */
const DEFAULT_INTERVAL = '2s';

export function takesValue(flag: string, shapes: FlagShapes): boolean {
  return Object.entries(shapes).some(
    ([name, { type, char, aliases = [] }]) =>
      type === 'option' && (flag === `-${char}` || [name, ...aliases].some((long) => flag === `--${long}`)),
  );
}

/** Flags may stand anywhere, and `--` ends them. A lone `-` and a negative number are words. */
export function splitArguments(
  argv: string[],
  shapes: FlagShapes,
  isWord?: (argument: string) => boolean,
): SplitArguments {
  const split: SplitArguments = { flags: [], words: [], positions: [] };
  let flagsEnded = false;
  for (let index = 0; index < argv.length; index++) {
    const argument = argv[index];
    const [, name, value] = /^(--[^=]+)=(.*)$/s.exec(argument) ?? [];
    if (flagsEnded || !/^-\D/.test(argument) || isWord?.(argument)) {
      split.words.push(argument);
      split.positions.push(index);
    } else if (argument === '--') flagsEnded = true;
    else if (name && takesValue(name, shapes)) split.flags.push([name, value]);
    else if (argument === '--watch' && takesValue(argument, shapes) && !/^\d/.test(argv[index + 1] ?? ''))
      split.flags.push([argument, DEFAULT_INTERVAL]);
    else if (takesValue(argument, shapes)) split.flags.push([argument, argv[++index]]);
    else split.flags.push([argument]);
  }
  return split;
}
