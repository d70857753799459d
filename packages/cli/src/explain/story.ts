// An explanation as an operator reads it: the lines in the order in which they ran, and then where the request went.
import type { Explanation } from '@haproxyctl/engine';
import type { Paint } from '../output/colour.ts';
import { printable } from '../output/escape.ts';
import { formatDuration } from '../output/units.ts';

type Step = Explanation['steps'][number];

export const placeOf = ({ file, line }: { file: string; line: number }): string => `${file}:${line}`;

const LONGEST_VALUE = 200;

function describeSample({ expression, value }: Step['samples'][number]): string {
  if (value === null) return `${expression} has no value`;
  const cut = typeof value === 'string' && value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
  return `${expression} = ${JSON.stringify(cut)}`;
}

function describeAcl({ name, matched, samples }: Step['acls'][number]): string {
  return `${name} is ${matched}${samples.length > 0 ? ': ' : ''}${samples.map(describeSample).join(', ')}`;
}

function describeChange({ what, name, from, to }: Step['changes'][number]): string {
  if (from !== null && to !== null) return `${name ?? what}: ${from} → ${to}`;
  if (name === undefined) return `→ ${what} ${to}`;
  return to === null ? `- ${name}: ${from}` : `+ ${name}: ${to}`;
}

function stepLines(step: Step, width: number, paint: Paint): string[] {
  const mark = step.skipped ? paint.yellow('?') : step.matched ? paint.green('✓') : paint.dim('✗');
  const rule = printable(step.rule);
  const details = [
    ...[...step.acls.map(describeAcl), ...step.samples.map(describeSample)].map((text) => paint.dim(printable(text))),
    ...(step.waited === undefined ? [] : [`waits ${formatDuration(step.waited)}`]),
    ...step.changes.map((change) => paint.cyan(printable(describeChange(change)))),
    ...(step.skipped ? [paint.yellow(printable(`skipped: ${step.skipped}`))] : []),
  ];
  return [
    `  ${mark} ${paint.dim(printable(placeOf(step).padEnd(width)))}  ${step.matched ? rule : paint.dim(rule)}`,
    ...details.map((detail) => ' '.repeat(width + 8) + detail),
  ];
}

/** One sentence on where the request has gone. */
export function describeOutcome(explanation: Explanation): string {
  const { outcome, backend, server, address, candidates, status, location, endedIn } = explanation;
  if (outcome === 'closed') return `${endedIn} closes the connection without a reply`;
  if (outcome === 'answered') return `${endedIn} answers ${status}${location ? `, to ${location}` : ''}`;
  const others = candidates.filter((name) => name !== server);
  const target = server === null ? address : `server ${server} (${address})`;
  return `goes to backend ${backend}, ${target}${others.length > 0 ? `, or else to ${others.join(', ')}` : ''}`;
}

function messageLines(title: string, startLine: string, headers: Record<string, readonly string[]>): string[] {
  const fields = Object.entries(headers).flatMap(([name, values]) => values.map((value) => `${name}: ${value}`));
  return ['', title, ...[startLine, ...fields].map((line) => `  ${printable(line)}`)];
}

export function caveatLines({ caveats }: Pick<Explanation, 'caveats'>): string[] {
  return caveats.map((caveat) => `  ${printable(`${placeOf(caveat)}: ${caveat.message}`)}`);
}

export function tellStory(explanation: Explanation, paint: Paint): string[] {
  const { bind, steps, request, response, outcome, notes, caveats } = explanation;
  const width = Math.max(...[bind, ...steps].map((line) => placeOf(line).length));
  const entry: Step = { ...bind, side: 'request', matched: true, acls: [], samples: [], changes: [] };
  const headingOf = ({ proxy, side }: Step): string =>
    `${side === 'response' ? 'response in ' : ''}${proxy === explanation.frontend ? 'frontend' : 'backend'} ${proxy}`;
  const lines = [entry, ...steps].flatMap((step, index, all) => {
    const isNew = index === 0 || headingOf(step) !== headingOf(all[index - 1]);
    return [...(isNew ? [paint.bold(printable(headingOf(step)))] : []), ...stepLines(step, width, paint)];
  });
  if (request) lines.push(...messageLines('The server gets', `${request.method} ${request.uri}`, request.headers));
  if (response && (outcome === 'answered' || steps.some(({ side, matched }) => side === 'response' && matched))) {
    const title = outcome === 'answered' ? 'The client gets' : "From the server's assumed response, the client gets";
    lines.push(...messageLines(title, `${response.status}`, response.headers));
  }
  if (notes.length > 0) lines.push('', ...notes.map(printable));
  if (caveats.length > 0) lines.push('', paint.yellow('This could change the answer'), ...caveatLines(explanation));
  return [...lines, '', paint.bold(printable(`Result: ${describeOutcome(explanation)}`))];
}
