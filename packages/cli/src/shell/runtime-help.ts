import { commandsUnder, findCommand, syntaxOf } from '../runtime/catalog/index.ts';
import type { CommandSpec } from '../runtime/catalog/spec.ts';

/** What must be true for a command to run, such as `level admin` and `HAProxy 3.0 or later`. */
export function needsOf({ level, since, answeredBy }: CommandSpec): string[] {
  const needs = [
    level && `level ${level}`,
    since && `HAProxy ${since} or later`,
    answeredBy === 'master' && 'a master socket',
  ];
  return needs.filter((need) => typeof need === 'string');
}

/** An example as a shell must be given it. */
function shellExample({ name, example = name }: CommandSpec): string {
  const words = example
    .split(' ')
    .map((word) => (word === '<<' ? '--payload FILE' : /[()#*]/.test(word) ? `'${word}'` : word));
  return `haproxyctl ${words.join(' ')}`;
}

/** Help for one runtime command, or a list of those that start with these words. */
export function runtimeHelp(words: string[]): string[] {
  const spec = findCommand(words);
  if (!spec) {
    const family = [words, words.slice(0, 1), []].map(commandsUnder).find((specs) => specs.length > 0) ?? [];
    const width = Math.max(...family.map(({ name }) => name.length));
    return ['RUNTIME COMMANDS', ...family.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`).sort()];
  }
  const needs = needsOf(spec);
  const summary = `${spec.summary}.${needs.length > 0 ? ` It needs ${needs.join(' and ')}.` : ''}`;
  return [summary, '', 'USAGE', `  $ haproxyctl ${syntaxOf(spec)}`, '', 'EXAMPLE', `  $ ${shellExample(spec)}`];
}
