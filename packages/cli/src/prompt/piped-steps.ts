import { printableLines } from '../output/escape.ts';
import { write } from '../output/print.ts';
import { isEmptyQuery } from '../output/query.ts';
import type { RuntimeClient } from '../runtime/client.ts';
import { linesOf } from '../runtime/replies/view.ts';
import type { Statement } from '../runtime/script.ts';
import type { Presentation } from '../shell/render.ts';
import { Reporter } from '../shell/reporter.ts';
import type { StepStatus } from '../shell/run-script.ts';
import { RefusedError, UsageError } from '../support/errors.ts';
import { matchesGrep, type Pipeline } from './language/pipeline.ts';
import type { Step } from './language/steps.ts';
import { aimAt, runTool, toolText } from './tool.ts';

/** Writes the lines that `grep`, and a `head` after it, let through. */
function outputFor(pipeline: Pipeline | undefined): (text: string | Buffer) => Promise<void> {
  if (!pipeline?.grep.length) return write;
  let left = pipeline.lineLimit ?? Number.POSITIVE_INFINITY;
  return (text) => {
    const lines = linesOf(printableLines(String(text))).filter((line) => matchesGrep(line, pipeline) && left-- > 0);
    return write(lines.map((line) => `${line}\n`).join(''));
  };
}

/** Runs the lines of a script that name one of haproxyctl's own commands, or have stages. */
export class PipedSteps {
  /** The script has given up its level, which a tool's own connection would get back. */
  lowered = false;

  constructor(
    private readonly fleet: RuntimeClient[],
    private readonly presentation: Presentation,
    private readonly folder: string,
  ) {}

  async run({ number, line, payload }: Statement): Promise<StepStatus> {
    const { stepsOfLine } = await import('./language/steps.ts');
    const { format } = this.presentation;
    for (const step of stepsOfLine(line, format === 'json' || format === 'csv' ? format : 'table', payload)) {
      const status = await this.#perform(step, `line ${number}`);
      if (status !== 0) return status;
    }
    return 0;
  }

  async #perform({ text, action, pipeline, interval }: Step, place: string): Promise<StepStatus> {
    if (action.kind === 'leave') return 'leave';
    if (interval !== undefined || text === 'top' || (action.kind !== 'runtime' && action.kind !== 'tool')) {
      throw new UsageError(`'${interval === undefined ? text : 'watch'}' needs the prompt, on a terminal`);
    }
    const presentation = this.#presentationOf(pipeline);
    const output = outputFor(pipeline);
    if (action.kind === 'runtime') {
      return new Reporter(this.fleet, presentation, output).run(action.command, { payload: action.payload }, place);
    }
    // With `stats maxconn 1`, the tool's connection would wait for ours.
    for (const client of this.fleet) client.close();
    const options = { cwd: this.folder, input: action.payload?.map((line) => `${line}\n`).join('') ?? '' };
    const argv = aimAt(this.fleet, action.argv, this.lowered);
    if (!pipeline || (pipeline.format === 'json' && isEmptyQuery(pipeline.query) && pipeline.grep.length === 0)) {
      const status = await runTool(pipeline ? ['--json', ...argv] : argv, options);
      if (status !== 0) throw new (status === 1 ? RefusedError : UsageError)(`stopped at '${action.spec.name}'`);
    } else for await (const piece of (await toolText(argv, presentation, options)).pieces) await output(piece);
    return 0;
  }

  /** The stages have their say, and the flags decide the rest. */
  #presentationOf(pipeline: Pipeline | undefined): Presentation {
    const { presentation } = this;
    if (!pipeline) return presentation;
    const hasQuery = !isEmptyQuery(pipeline.query);
    const format = pipeline.format === 'table' && !hasQuery ? presentation.format : pipeline.format;
    return { ...presentation, format, query: hasQuery ? pipeline.query : presentation.query };
  }
}
