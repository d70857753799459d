import { type Config, checkConfig, parseConfig, type ReadOptions, type Scope } from '../../src/config/index.ts';

export function read(text: string, options: ReadOptions = {}) {
  return parseConfig([{ file: 'a.cfg', text }], { env: {}, ...options });
}

export function section(config: Config, name: string) {
  const found = config.sections.find((candidate) => candidate.name === name);
  if (!found) throw new Error(`no section ${name}`);
  return found;
}

export function spelled({ settings }: Scope) {
  return settings.map(({ negated, keyword, args }) =>
    [...(negated ? ['no'] : []), keyword, ...args.map(({ text }) => text)].join(' '),
  );
}

/** Each error as `line:rule`. */
export function errors(text: string, target: '2.4' | '2.6' | '2.8' | '3.0' | '3.2' | '3.4' = '2.6') {
  return checkConfig(read(text, { release: target, keepUnset: true }), { target })
    .filter(({ severity }) => severity === 'error')
    .map(({ place, rule }) => `${place.line}:${rule}`);
}
