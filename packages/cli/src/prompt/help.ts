import { suggest } from '@haproxyctl/logfmt';
import chalk from 'chalk';
import { COMMAND_GROUPS, syntaxOf } from '../runtime/catalog/index.ts';
import type { CommandSpec } from '../runtime/catalog/spec.ts';
import { UsageError } from '../support/errors.ts';
import { BUILT_INS, STAGES, TOOLS, VOCABULARY } from './language/vocabulary.ts';

const STARTERS = ['show stat', 'show sess', 'show table', 'show map', 'top', 'watch'];
const TOPICS = [...VOCABULARY, ...STAGES];

const KEYS: [string, string][] = [
  ['Tab', 'Complete a command or a live name; again to choose'],
  ['→  Alt-F', 'Take the grey suggestion from history, or one word of it'],
  ['↑ ↓', 'Earlier lines that start with what is typed'],
  ['Ctrl-R', 'Search the history; again for an older match'],
  ['Ctrl-A  Ctrl-E', 'Go to the start or the end'],
  ['Alt-B  Alt-F', 'Go a word back or on'],
  ['Ctrl-W  Alt-D', 'Cut the word before or after the cursor'],
  ['Ctrl-U  Ctrl-K', 'Cut to the start or the end'],
  ['Ctrl-Y  Ctrl-_', 'Put back what was cut; undo'],
  ['Alt-.', 'Insert the last word of the line before'],
  ['Ctrl-L', 'Clear the screen'],
  ['Ctrl-C', 'Drop the line, or stop the running command'],
  ['Ctrl-D', 'Leave'],
];

function definitions(pairs: [string, string][]): string[] {
  const width = Math.max(...pairs.map(([term]) => term.length));
  return pairs.map(([term, meaning]) => `  ${chalk.cyan(term.padEnd(width))}  ${meaning}`);
}

const listing = (specs: CommandSpec[]): string[] => definitions(specs.map(({ name, summary }) => [name, summary]));

/** Breaks at spaces, and indents the rows after the first. */
function wrap(text: string, width: number): string[] {
  const rows = text.match(new RegExp(`\\S.{0,${Math.max(10, width - 5)}}(?= |$)|\\S+`, 'g')) ?? [];
  return rows.map((row, index) => (index > 0 ? `    ${row}` : row));
}

function overview(vocabulary: CommandSpec[], width: number): string[] {
  const verbs = [...new Set(vocabulary.map(({ name }) => name.split(' ')[0]))].sort();
  return [
    chalk.bold('To begin with'),
    ...listing(STARTERS.flatMap((name) => VOCABULARY.filter((spec) => spec.name === name))),
    chalk.bold('After any command'),
    `  ${chalk.magenta(STAGES.map(({ name }) => `| ${name}`).join('  '))}`,
    chalk.bold('Commands start with'),
    ...wrap(verbs.join(' '), width).map((row) => `  ${row.trim()}`),
    chalk.bold('More'),
    ...definitions([
      ['help set table', 'One command, with an example'],
      ['help map', 'Every command with that word in its name'],
      ['help all', 'Every command'],
      ['help keys', 'Editing, history and completion'],
    ]),
  ];
}

function everything(vocabulary: CommandSpec[]): string[] {
  const groups = { ...COMMAND_GROUPS, Tools: TOOLS, 'The prompt': BUILT_INS };
  const known = Object.entries(groups).map(([title, specs]) => [
    chalk.bold(title),
    ...listing(specs.filter((spec) => vocabulary.includes(spec))),
    '',
  ]);
  return [...known.flat(), chalk.bold('After a |'), ...listing(STAGES)];
}

function explain(spec: CommandSpec, width: number): string[] {
  const { summary, example = spec.name, level, since, answeredBy, payload, consequence } = spec;
  const needs = [
    level && `level ${level}`,
    since && `HAProxy ${since} or later`,
    answeredBy === 'master' && 'the master socket',
  ].filter(Boolean);
  const notes = [
    `${summary}.`,
    needs.length > 0 && `Needs ${needs.join(' and ')}.`,
    payload && 'Takes a payload: end the line with <<, and the payload with an empty line.',
    consequence && 'The prompt asks first when something would be lost.',
    TOOLS.includes(spec) && `'${spec.name} --help' lists its flags.`,
  ];
  return [
    ...wrap(syntaxOf(spec), width).map((row) => chalk.bold(row)),
    ...notes.filter(Boolean).map((note) => `  ${note}`),
    `  ${chalk.dim('Example:')} ${chalk.cyan(example)}`,
  ];
}

export function help(topic: string[], vocabulary: CommandSpec[], width: number): string[] {
  const name = topic.join(' ');
  if (!name) return overview(vocabulary, width);
  if (name === 'all') return everything(vocabulary);
  if (name === 'keys') return definitions(KEYS);
  const related = TOPICS.filter((spec) => topic.every((word) => spec.name.split(' ').includes(word)));
  const exact =
    TOPICS.find((spec) => spec.name === name) ??
    (related.length > 0 ? undefined : TOPICS.find((spec) => name.startsWith(`${spec.name} `)));
  if (exact || related.length === 1) return explain(exact ?? related[0], width);
  if (related.length > 0) return listing(related);
  const near = suggest(
    name,
    TOPICS.flatMap((spec) => [spec.name, ...spec.name.split(' ')]),
  );
  throw new UsageError(`there is no help on '${name}'`, {
    hint: near ? `Did you mean 'help ${near}'?` : "'help all' lists every command.",
  });
}
