import chalk from 'chalk';
import { printable } from '../output/escape.ts';
import { describeError } from '../output/print.ts';
import type { Command } from '../runtime/command.ts';
import { linesOf } from '../runtime/replies/view.ts';
import { type Presentation, renderCommand } from '../shell/render.ts';
import { Reporter } from '../shell/reporter.ts';
import { help } from './help.ts';
import { matchesGrep, type Pipeline } from './language/pipeline.ts';
import type { RuntimeAction, Step } from './language/steps.ts';
import type { Target } from './target.ts';
import { toolText } from './tool.ts';

/** What a step has to show. */
export interface Result {
  /** A table's column names, which stay in place while its lines scroll. */
  head: string[];
  lines: string[];
  /** Some node of a fleet failed, and the lines say so. */
  failed?: boolean;
}

export interface Circumstances {
  target: Target;
  width: number;
  signal: AbortSignal;
}

/** More than anyone pages through, and little enough to hold. */
const MOST_LINES = 100_000;
const NO_PIPELINE: Pipeline = { format: 'table', query: {}, grep: [] };

export function errorLines(error: unknown, node?: string): string[] {
  const [first, ...rest] = describeError(error).trimEnd().split('\n');
  const place = node && !first.includes(node) ? `${printable(node)}: ` : '';
  return [`${chalk.red('error:')} ${place}${first}`, ...rest];
}

async function gather(
  pieces: AsyncIterable<string> | string[],
  pipeline: Pipeline,
  withHead: boolean,
): Promise<Result> {
  const result: Result = { head: [], lines: [] };
  const { head, lines } = result;
  const limit = pipeline.lineLimit ?? MOST_LINES;
  for await (const piece of pieces) {
    for (const line of linesOf(piece)) {
      if (withHead && head.length === 0) head.push(line);
      else if (matchesGrep(line, pipeline))
        lines.push(line.replace(/[^\t]*\t/g, (run) => run.slice(0, -1).padEnd(Math.ceil(run.length / 8) * 8)));
    }
    if (lines.length <= limit) continue;
    lines.length = limit;
    if (limit === MOST_LINES)
      lines.push(chalk.yellow(`Stopped after ${MOST_LINES} lines. Narrow it with | where, or | sort and | head.`));
    break;
  }
  while (lines.at(-1) === '') lines.pop();
  return result;
}

function presentationOf({ format, query }: Pipeline, width: number): Presentation {
  return { format, query, width, paint: chalk };
}

function hasHead({ view }: Command, { format }: Pipeline, onFleet: boolean): boolean {
  return format === 'csv' || (format === 'table' && view !== undefined && (onFleet || !view.single));
}

async function nodeResult(
  { command, payload }: RuntimeAction,
  pipeline: Pipeline,
  { target, width, signal }: Circumstances,
): Promise<Result> {
  const pieces = renderCommand(target.client, command, presentationOf(pipeline, width), { payload, signal });
  const result = await gather(pieces, pipeline, hasHead(command, pipeline, false));
  if (result.head.length + result.lines.length > 0) return result;
  // HAProxy answers success with silence, which leaves a person wondering.
  return { head: [], lines: [command.effect === 'read' ? chalk.dim('(nothing)') : chalk.green('Done.')] };
}

async function fleetResult(
  { command, payload }: RuntimeAction,
  pipeline: Pipeline,
  { target, width, signal }: Circumstances,
): Promise<Result> {
  const pieces: string[] = [];
  const reporter = new Reporter(
    target.clients,
    presentationOf(pipeline, width),
    (text) => void pieces.push(String(text)),
  );
  const outcomes = await reporter.outcomes(command, { payload, signal });
  const { head, lines } = await gather(pieces, pipeline, hasHead(command, pipeline, true));
  const failures = outcomes.flatMap((outcome) => (outcome.ok ? [] : errorLines(outcome.error, outcome.client.address)));
  return { head, lines: [...lines, ...failures], failed: failures.length > 0 };
}

async function toolResult(
  argv: string[],
  pipeline: Pipeline,
  { target, width, signal }: Circumstances,
): Promise<Result> {
  const options = { cwd: target.folder, signal };
  const { pieces, hasHead } = await toolText(target.aim(argv), presentationOf(pipeline, width), options);
  return gather(pieces, pipeline, hasHead);
}

/** Runs a step to its end. */
export function resultOf({ action, pipeline = NO_PIPELINE }: Step, circumstances: Circumstances): Promise<Result> {
  const { target, width } = circumstances;
  if (action.kind === 'runtime')
    return (target.clients.length > 1 ? fleetResult : nodeResult)(action, pipeline, circumstances);
  if (action.kind === 'tool') return toolResult(action.argv, pipeline, circumstances);
  const lines = action.kind === 'help' ? help(action.topic, target.vocabulary, width) : [];
  return gather(
    [`${lines.join('\n')}\n`],
    { ...pipeline, lineLimit: pipeline.lineLimit ?? pipeline.query.limit },
    false,
  );
}
