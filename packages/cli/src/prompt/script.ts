import type { RuntimeClient } from '../runtime/client.ts';
import type { Statement } from '../runtime/script.ts';
import type { Presentation } from '../shell/render.ts';
import { Reporter } from '../shell/reporter.ts';
import { runStatements, type StepStatus, sendStatement } from '../shell/run-script.ts';
import { streamLines } from '../support/lines.ts';
import { type Clause, clausesOf } from './language/tokens.ts';
import { STAGES, TOOLS } from './language/vocabulary.ts';
import { PipedSteps } from './piped-steps.ts';

/** A bar before anything but a stage is data, as it is to `socat`. */
function goesBeyondTheSocket({ watch, route, words, stages }: Clause): boolean {
  const isTool = !route && TOOLS.some(({ name }) => name !== 'reload' && name.split(' ')[0] === words[0]?.text);
  return isTool || watch.length > 0 || [...STAGES, { name: 'watch' }].some(({ name }) => name === stages[0]?.[0]?.text);
}

/** Runs the lines on standard input as the prompt would, but asks nothing. `folder` is where their paths start. */
export function runPipedScript(fleet: RuntimeClient[], presentation: Presentation, folder = '.'): Promise<number> {
  const reporter = new Reporter(fleet, presentation);
  const steps = new PipedSteps(fleet, presentation, folder);
  return runStatements(streamLines('-'), (statement: Statement): Promise<StepStatus> => {
    const clauses = clausesOf(statement.line);
    steps.lowered ||= clauses.some(({ words }) => ['user', 'operator'].includes(words[0]?.text));
    return clauses.some(goesBeyondTheSocket) ? steps.run(statement) : sendStatement(reporter, statement);
  });
}
