import { suggest } from '@haproxyctl/logfmt';
import { checkQuery } from '../../output/query.ts';
import { syntaxOf } from '../../runtime/catalog/index.ts';
import type { CommandSpec } from '../../runtime/catalog/spec.ts';
import { type Command, consequenceOf, parseRequest } from '../../runtime/command.ts';
import { readScript } from '../../runtime/script.ts';
import { payloadOpening } from '../../runtime/words.ts';
import type { Format } from '../../shell/render.ts';
import { parseDuration } from '../../support/duration.ts';
import { UsageError } from '../../support/errors.ts';
import type { Pipeline } from './pipeline.ts';
import { type Clause, clausesOf, type Token, wordOf } from './tokens.ts';
import { outlookAfter, STAGES, TOOLS } from './vocabulary.ts';

export type RuntimeAction = { kind: 'runtime'; command: Command; payload?: string[] };

export type Action =
  | RuntimeAction
  | { kind: 'tool'; spec: CommandSpec; argv: string[]; payload?: string[] }
  | { kind: 'help'; topic: string[] }
  | { kind: 'leave' }
  | { kind: 'clear-screen' };

/** One thing to do. An entry has several when it holds `;` or several lines. */
export interface Step {
  text: string;
  action: Action;
  pipeline?: Pipeline;
  /** Milliseconds between runs, under `watch`. */
  interval?: number;
  /** What would be lost. The user is asked first. */
  consequence?: string;
}

const MOST_STAGES = 100;
const DEFAULT_HEAD = 10;
const DEFAULT_INTERVAL = '1s';
const SHORTEST_INTERVAL = 100;
const FORMATS: Record<string, Format> = { json: 'json', csv: 'csv', raw: 'text' };

const joined = (tokens: Token[]): string => tokens.map(({ text }) => text).join(' ');
const unquoted = (text: string): string => text.replace(/(^|[\s=~<>])(['"])(.*)\2$/, '$1$3');

function addStage(pipeline: Pipeline, [{ text: name }, ...args]: Token[]): void {
  const spec = STAGES.find((stage) => stage.name === name);
  if (!spec) {
    const names = STAGES.map((stage) => stage.name);
    const near = suggest(name, names);
    const hint = near
      ? `Did you mean '${near}'?`
      : `After | comes one of ${names.join(', ')}. Write \\| for a plain bar.`;
    throw new UsageError(`'${name}' cannot follow a |`, { hint });
  }
  const { query } = pipeline;
  const text = joined(args);
  const fits = name === 'head' ? /^(-n ?|-)?\d+$|^$/.test(text) : Boolean(text) === Boolean(spec.args);
  if (!fits) throw new UsageError(`usage: | ${syntaxOf(spec)}`, { hint: `For example: ${spec.example}` });
  if ((query.limit ?? pipeline.lineLimit) !== undefined && (name === 'where' || name === 'sort')) {
    throw new UsageError(`put '${name}' before 'head'`);
  }
  if (name === 'where')
    query.where = [...(query.where ?? []), ...text.split(/ and (?=[\w.[\]]+ ?[=!<>~])/i).map(unquoted)];
  else if (name === 'sort') query.sort = [...args.map(wordOf), query.sort].filter(Boolean).join(',');
  else if (name === 'columns') query.columns = args.map(wordOf).join(',');
  else if (name === 'grep') pipeline.grep.push(unquoted(text.replace(/^-i /, '')));
  else if (name === 'head') {
    const count = Number(/\d+/.exec(text)?.[0] ?? DEFAULT_HEAD);
    if (pipeline.grep.length > 0) pipeline.lineLimit = Math.min(count, pipeline.lineLimit ?? count);
    else query.limit = Math.min(count, query.limit ?? count);
  } else pipeline.format = FORMATS[name];
}

function pipelineOf(stages: Token[][], format: Format): Pipeline | undefined {
  if (stages.length === 0 && format === 'table') return undefined;
  if (stages.length > MOST_STAGES) throw new UsageError(`a command can have at most ${MOST_STAGES} stages`);
  const pipeline: Pipeline = { format, query: {}, grep: [] };
  for (const stage of stages) {
    if (stage.length === 0) throw new UsageError('nothing follows the |', { hint: 'Write \\| for a plain bar.' });
    addStage(pipeline, stage);
  }
  checkQuery(pipeline.query);
  return pipeline;
}

/** The words of a tool, where quotes group as they do in a shell. */
function shellWords(text: string): string[] {
  const words = text.match(/(?:\\.|'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([\s\\;|'"])|'([^']*)'|"([^"]*)"/g, '$1$2$3'));
}

function actionOf({ route, words }: Clause, line: string, payload?: string[]): Pick<Step, 'action' | 'consequence'> {
  const [first, ...rest] = route ? [] : words.map(wordOf);
  if (first === 'help') return { action: { kind: 'help', topic: rest } };
  if (first === 'exit' || first === 'quit') return { action: { kind: 'leave' } };
  if (first === 'clear' && rest.length === 0) return { action: { kind: 'clear-screen' } };
  if (TOOLS.some(({ name }) => name.split(' ')[0] === first)) {
    const last = words[words.length - 1];
    const argv = shellWords(line.slice(words[0].start, last.start + last.text.length));
    const { spec, args } = outlookAfter(argv, TOOLS);
    if (spec) {
      if (args.some((word) => /^(-s|--socket\b|--worker\b)/.test(word)))
        throw new UsageError(`at the prompt, '${spec.name}' goes to the prompt's own target`);
      const named = args.filter((word) => !word.startsWith('-'));
      const harmless = args.includes('--dry-run') || args.includes('--help') || (spec.args && named.length === 0);
      return {
        action: { kind: 'tool', spec, argv, payload },
        consequence: harmless ? undefined : spec.consequence?.(named),
      };
    }
    const choices = outlookAfter([first], TOOLS).keywords.map(({ text }) => text);
    const near = suggest(rest[0] ?? '', choices);
    throw new UsageError(`after '${first}' comes one of ${choices.join(', ')}`, {
      hint: near && `Did you mean '${first} ${near}'?`,
    });
  }
  const [command] = parseRequest(joined(route ? [route, ...words] : words));
  const incomplete = command.args.length === 0 && /^[<{]|\] </.test(command.spec?.args ?? '');
  return {
    action: { kind: 'runtime', command, payload },
    consequence: incomplete ? undefined : consequenceOf(command),
  };
}

export function writes({ action }: Step): boolean {
  return (action.kind === 'runtime' ? action.command.effect : action.kind === 'tool' && action.spec.effect) === 'write';
}

function stepOf(clause: Clause, line: string, format: Format, payload?: string[]): Step {
  const isWatch = (stage: Token[]): boolean => stage[0]?.text === 'watch';
  const watch = clause.stages.find(isWatch) ?? clause.watch;
  const stages = clause.stages.filter((stage) => !isWatch(stage));
  if (!clause.route && clause.words.length === 0) {
    throw new UsageError(`a command must come ${watch.length > 0 ? "after 'watch'" : 'before the |'}`, {
      hint: "Try 'help watch' or 'help where'.",
    });
  }
  const text = [clause.route ? [clause.route, ...clause.words] : clause.words, ...stages].map(joined).join(' | ');
  const { action, consequence } = actionOf(clause, line, payload);
  const step = {
    text,
    action,
    consequence,
    pipeline: pipelineOf(stages, action.kind === 'runtime' ? format : 'table'),
  };
  if (watch.length === 0) return step;
  if (writes(step) || text === 'top' || !['runtime', 'tool'].includes(action.kind)) {
    throw new UsageError("'watch' repeats only commands that read and end");
  }
  const interval = parseDuration(watch.length > 1 ? watch[watch.length - 1].text : DEFAULT_INTERVAL, "'watch'");
  return { ...step, interval: Math.max(SHORTEST_INTERVAL, interval) };
}

export function stepsOfLine(line: string, format: Format, payload?: string[]): Step[] {
  const clauses = clausesOf(line).filter(
    ({ watch, route, words, stages }) => route || watch[0] || words[0] || stages[0],
  );
  return clauses.map((clause) => stepOf(clause, line, format, clause === clauses.at(-1) ? payload : undefined));
}

/** Reads a whole entry before any of it runs, so that a slip near its end leaves nothing half done. */
export async function stepsOf(entry: string, format: Format = 'table'): Promise<Step[]> {
  const steps: Step[] = [];
  for await (const { line, payload } of readScript(entry.split('\n')))
    steps.push(...stepsOfLine(line, format, payload));
  return steps;
}

/** For each line of an entry, and for the one that would come next: the line that ends the payload it is in, if any. */
export function payloadTerminators(entry: string): (string | undefined)[] {
  const terminators: (string | undefined)[] = [undefined];
  for (const line of entry.split('\n')) {
    const open = terminators.at(-1);
    if (open !== undefined) terminators.push(line.trim() === open ? undefined : open);
    else terminators.push(/^\s*#/.test(line) ? undefined : payloadOpening(line)?.terminator);
  }
  return terminators;
}
