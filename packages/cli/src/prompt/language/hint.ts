import { suggest } from '@haproxyctl/logfmt';
import chalk from 'chalk';
import { syntaxOf } from '../../runtime/catalog/index.ts';
import type { CommandSpec } from '../../runtime/catalog/spec.ts';
import type { Span } from '../editor/layout.ts';
import { outlookOf } from './complete.ts';
import { payloadTerminators } from './steps.ts';
import { clauseAtEnd, clausesOf, type Token, wordOf } from './tokens.ts';
import { type Outlook, outlookAfter } from './vocabulary.ts';

const INDENT = '  ';

/** The syntax, with the slot that is being filled lit up. One too long for the row shows only what may come next. */
function syntaxHint(spec: CommandSpec, { args, keywords, slots }: Outlook, width: number): string {
  const next = [...slots.map((slot) => `<${slot}>`), ...keywords.map(({ text }) => text)];
  const whole = syntaxOf(spec);
  const short = [spec.name, ...(args.length > 0 ? ['…'] : []), next.join(' | ')].join(' ');
  const syntax = INDENT.length + whole.length <= width || next.length === 0 ? whole : short;
  return syntax.replace(/<[^>]+>|[\w-]+|[^\w<-]+/g, (part) =>
    next.includes(part) ? chalk.yellow(part) : chalk.dim(part),
  );
}

function typoHint(words: string[], vocabulary: CommandSpec[]): string[] {
  const corrected: string[] = [];
  for (const word of words) {
    const { spec, keywords } = outlookAfter(corrected, vocabulary);
    const known = keywords.map(({ text }) => text);
    const near = known.includes(word) ? word : (suggest(word, known) ?? known.find((name) => name.startsWith(word)));
    if (!near && !spec) return [chalk.dim('Not a command that haproxyctl knows. It is sent as typed.')];
    if (!near) break;
    corrected.push(near);
  }
  return [`${chalk.dim('Did you mean')} ${chalk.yellow(corrected.join(' '))}${chalk.dim('?')}`];
}

function commandHint(line: string, vocabulary: CommandSpec[], width: number): string[] {
  const { clause, typing } = clauseAtEnd(line);
  const typed = wordOf(typing);
  const outlook = outlookOf(clause, vocabulary);
  const fitting = outlook.keywords.map(({ text }) => text).filter((text) => text.startsWith(typed));
  // The syntax shows as soon as the word that is being typed can only be the end of one command's name.
  const settled = fitting.length === 1 ? fitting[0] : fitting.find((text) => text === typed);
  const ahead =
    settled && !outlook.spec
      ? outlookOf(clauseAtEnd(`${line.slice(0, typing.start)}${settled} `).clause, vocabulary)
      : outlook;
  if (ahead.spec) return [syntaxHint(ahead.spec, ahead, width), chalk.dim(ahead.spec.summary)];
  if (settled && ahead !== outlook)
    return [`${chalk.yellow(settled)} ${chalk.dim(ahead.keywords.map(({ text }) => text).join(' | '))}`];
  if (fitting.length > 0) return [chalk.dim(fitting.join('  '))];
  if (clause.stages.length > 0) return [chalk.dim(outlook.keywords.map(({ text }) => text).join('  '))];
  if (clause.words.length === 0 && /^[@\d-]/.test(typed)) return [];
  return typoHint([...clause.words.map(wordOf), typed].filter(Boolean), vocabulary);
}

/** The rows under the line, for the text before the cursor. An empty prompt has none. */
export function hint(text: string, vocabulary: CommandSpec[], width: number): string[] {
  const terminator = payloadTerminators(text).at(-2);
  if (terminator !== undefined) return [chalk.dim(`${INDENT}Payload: ${terminator || 'an empty line'} ends it.`)];
  const line = text.slice(text.lastIndexOf('\n') + 1);
  if (/^\s*(#|$)/.test(line)) return [];
  return commandHint(line, vocabulary, width).map((row) => INDENT + row);
}

function highlightLine(line: string, vocabulary: CommandSpec[]): Span[] {
  if (/^\s*#/.test(line)) return [{ text: line, paint: chalk.dim }];
  const painted: [Token, Span['paint']][] = [];
  for (const { watch, words, stages } of clausesOf(line)) {
    const nameLength = outlookAfter(words.map(wordOf), vocabulary).spec?.name.split(' ').length ?? 0;
    for (const token of watch) painted.push([token, chalk.magenta]);
    for (const token of words.slice(0, nameLength)) painted.push([token, chalk.cyan]);
    for (const [name] of stages) if (name) painted.push([name, chalk.magenta]);
  }
  const spans: Span[] = [];
  let end = 0;
  for (const [{ text, start }, paint] of painted) {
    spans.push({ text: line.slice(end, start) }, { text, paint });
    end = start + text.length;
  }
  return [...spans, { text: line.slice(end) }];
}

/** Colours the names of known commands and of stages. Payload lines stay plain. */
export function highlight(text: string, vocabulary: CommandSpec[]): Span[] {
  const terminators = payloadTerminators(text);
  return text
    .split('\n')
    .flatMap((line, index) => [
      ...(index > 0 ? [{ text: '\n' }] : []),
      ...(terminators[index] === undefined ? highlightLine(line, vocabulary) : [{ text: line }]),
    ]);
}
