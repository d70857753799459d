import { basename, dirname, isAbsolute, join } from 'node:path';
import type { BaseDirectory, Config, Place, Setting, Word } from './model.ts';
import { toText } from './text.ts';

/** The file that a word names, after `default-path`. A relative result starts from the working directory. */
export function filePath(config: Config, { text, place }: Pick<Word, 'text' | 'place'>): string {
  const path = toText(text);
  const base = config.baseDirectories.findLast(({ file, line }) => file === place.file && line <= place.line);
  return base && base.directory !== '.' && !isAbsolute(path) ? join(base.directory, path) : path;
}

/** Where HAProxy would look, and then beside the config: in a repository, /etc/haproxy/x.map is usually there. */
export function likelyPaths(config: Config, { text, place }: Pick<Word, 'text' | 'place'>): string[] {
  const written = toText(text).replace(/^(file|opt)@/, '');
  const folder = dirname(place.file);
  return [
    filePath(config, { text: written, place }),
    join(folder, written),
    join(folder, basename(dirname(written)), basename(written)),
    join(folder, basename(written)),
  ];
}

/** Follows `default-path` through the files: `config` and `parent` mean another directory in each. */
export class DefaultPath {
  readonly changes: BaseDirectory[] = [];
  #args: readonly Word[] = [];

  set({ args, place }: Setting): void {
    this.#args = args;
    this.#record(place);
  }

  enterFile(file: string): void {
    if (this.#args.length > 0) this.#record({ file, line: 1 });
  }

  #record({ file, line }: Pick<Place, 'file' | 'line'>): void {
    const [mode, origin = '.'] = this.#args.map(({ text }) => toText(text));
    const directory = { config: dirname(file), parent: join(dirname(file), '..'), origin }[mode];
    this.changes.push({ file, line, directory: typeof directory === 'string' ? directory : '.' });
  }
}
