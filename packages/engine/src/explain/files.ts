// A config is explained away from its machine, so the files that it names may be elsewhere, or nowhere.
import { statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Config, Setting, Word } from '../config/model.ts';
import { filePath, likelyPaths } from '../config/paths.ts';

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export class Files {
  /** By the path where HAProxy would look: the one that is read. */
  readonly #found = new Map<string, string>();
  readonly notes: string[] = [];

  readonly locate = (config: Config, word: Pick<Word, 'text' | 'place'>): string => {
    const paths = likelyPaths(config, word);
    const [usual] = paths;
    const known = this.#found.get(usual);
    if (known !== undefined) return known;
    const path = paths.find(isFile) ?? usual;
    this.#found.set(usual, path);
    if (path !== usual && isAbsolute(usual)) this.notes.push(`${path} was read in place of ${usual}.`);
    return path;
  };
}

const REPLYING_ACTIONS = ['deny', 'return', 'tarpit'];

/** A reply whose body is in a missing file still has its status, and is given an empty body. */
function withoutMissingBody(setting: Setting, config: Config): Setting {
  const { args } = setting;
  if (!REPLYING_ACTIONS.includes(args[0]?.text)) return setting;
  const option = args.findIndex(({ text }) => /^(error|lf-)?file$/.test(text));
  const path = option < 0 ? undefined : args[option + 1];
  if (!path || filePath(config, path) === '/dev/null' || likelyPaths(config, path).some(isFile)) return setting;
  const [source, body] = [
    { ...args[option], text: 'string' },
    { ...path, text: '' },
  ];
  return { ...setting, args: args.toSpliced(option, 2, source, body) };
}

export function withoutMissingBodies(config: Config): Config {
  const sections = config.sections.map((section) => ({
    ...section,
    settings: section.settings.map((setting) => withoutMissingBody(setting, config)),
  }));
  return { ...config, sections };
}
