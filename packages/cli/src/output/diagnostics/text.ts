import { type Paint, paintIf } from '../colour.ts';
import { printable } from '../escape.ts';
import { widthOf } from '../table.ts';
import { quantity } from '../units.ts';
import { countSeverity, type Finding, type Report, sourceLines } from './finding.ts';

/** Characters of a long line that are shown on each side of the mark, and of the mark itself. */
const EXCERPT = { before: 60, marked: 120, after: 40 };

/** Findings with their code frames, and a line that sums them up. */
export function formatText({ findings, sources }: Report, color: boolean): string {
  if (findings.length === 0) return '';
  const paint = paintIf(color);
  const lineOf = sourceLines(sources);
  const blocks = findings.map((finding) => describe(finding, lineOf(finding), paint));
  return `${[...blocks, paint.bold(summarize(findings))].join('\n\n')}\n`;
}

function describe(finding: Finding, source: string | undefined, paint: Paint): string {
  const tone = finding.severity === 'error' ? paint.red.bold : paint.yellow.bold;
  const place = paint.bold(`${visible(finding.file)}:${finding.line}:${finding.column}:`);
  const lines = [
    `${place} ${tone(`${finding.severity}:`)} ${visible(finding.message)} ${paint.dim(`[${finding.rule}]`)}`,
  ];
  const margin = ' '.repeat(String(finding.line).length);
  if (source !== undefined) {
    const { before, marked, after } = excerpt(source, finding);
    const carets = '^'.repeat(Math.max(1, widthOf(marked)));
    lines.push(
      ` ${paint.dim(`${finding.line} |`)} ${before}${marked}${after}`.trimEnd(),
      ` ${paint.dim(`${margin} |`)} ${' '.repeat(widthOf(before))}${tone(carets)}`,
    );
  }
  finding.hint?.split('\n').forEach((text, index) => {
    lines.push(` ${margin} ${index === 0 ? paint.cyan('=') : ' '} ${visible(text)}`);
  });
  return lines.join('\n');
}

function excerpt(source: string, { column, endColumn = column + 1 }: Finding): Record<keyof typeof EXCERPT, string> {
  const start = column - 1;
  const end = Math.min(endColumn - 1, start + EXCERPT.marked);
  const from = Math.max(0, start - EXCERPT.before);
  const to = end + EXCERPT.after;
  return {
    before: (from > 0 ? '…' : '') + visible(source.slice(from, start)),
    marked: visible(source.slice(start, end)),
    after: visible(source.slice(end, to)) + (to < source.length ? '…' : ''),
  };
}

/** A tab has no width that the carets could rely on. */
function visible(text: string): string {
  return printable(text.replaceAll('\t', '    '));
}

function summarize(findings: readonly Finding[]): string {
  const counts = (['error', 'warning'] as const).flatMap((severity) => {
    const count = countSeverity(findings, severity);
    return count === 0 ? [] : quantity(count, severity);
  });
  const fixable = findings.filter((finding) => finding.fixable).length;
  return counts.join(', ') + (fixable > 0 ? ` (--fix mends ${fixable})` : '');
}
