/** Comments of the form `# haproxyctl: ignore RULE, RULE -- why`. */
import { quoted, suggest } from '@haproxyctl/engine/config';
import type { Problem } from './rule.ts';
import type { SourceFile } from './source-file.ts';

export const BAD_SILENCING = {
  name: 'bad-silencing-comment',
  summary: 'A `# haproxyctl:` comment cannot be read, or names no known rule',
};

const COMMENT = /#\s*haproxyctl:\s*(\S*)(.*?)(?:\s--.*)?$/;

/** The lines of one file on which rules are silenced. */
export class Silences {
  readonly problems: Problem[] = [];
  readonly #ranges = new Map<string, Set<number | 'file'>>();

  /** `sectionStarts` holds the numbers of the lines that open a section. */
  constructor(file: SourceFile, sectionStarts: ReadonlySet<number>, ruleNames: ReadonlySet<string>) {
    if (!file.source.text.includes('haproxyctl:')) return;
    for (let number = 1; number <= file.lineCount; number++) {
      const { text, commentStart } = file.line(number);
      const match = commentStart === undefined ? null : COMMENT.exec(text.slice(commentStart));
      if (!match) continue;
      const place = { file: file.source.file, line: number, column: (commentStart ?? 0) + match.index + 1 };
      const complain = (message: string, hint?: string): void => {
        this.problems.push({
          rule: BAD_SILENCING.name,
          severity: 'warning',
          place,
          length: match[0].length,
          message,
          hint,
        });
      };
      const names = match[2].split(/[\s,]+/).filter(Boolean);
      const lines = reach(match[1], file, number, sectionStarts);
      if (!lines || names.length === 0) {
        complain(
          'this comment silences nothing',
          "write 'ignore', 'ignore-section' or 'ignore-file', then the names of rules",
        );
        continue;
      }
      for (const name of names) {
        const nearest = ruleNames.has(name) ? name : suggest(name, ruleNames);
        if (nearest !== name) complain(`there is no rule ${quoted(name)}`, nearest && `did you mean '${nearest}'?`);
        const silenced = this.#ranges.get(name) ?? new Set();
        for (const line of lines) silenced.add(line);
        this.#ranges.set(name, silenced);
      }
    }
  }

  covers(rule: string, line: number): boolean {
    const lines = this.#ranges.get(rule);
    return lines !== undefined && (lines.has('file') || lines.has(line));
  }
}

/** A comment is about its own line, or, if it stands alone, about the next line that has words. */
function reach(
  verb: string,
  file: SourceFile,
  from: number,
  sectionStarts: ReadonlySet<number>,
): (number | 'file')[] | undefined {
  if (verb === 'ignore-file') return ['file'];
  let line = from;
  while (line < file.lineCount && file.line(line).tokens.length === 0) line++;
  if (verb === 'ignore') return [line];
  if (verb !== 'ignore-section') return undefined;
  while (line > 1 && !sectionStarts.has(line)) line--;
  const lines = [line];
  while (++line <= file.lineCount && !sectionStarts.has(line)) lines.push(line);
  return lines;
}
