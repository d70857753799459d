export type Severity = 'error' | 'warning';

/** One thing that a linter has to say. Lines and columns count from 1, and columns count characters, not bytes. */
export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The column after the last one concerned. */
  readonly endColumn?: number;
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  /** A way out. */
  readonly hint?: string;
  /** Whether `--fix` mends it. */
  readonly fixable?: boolean;
}

export interface Report {
  readonly findings: readonly Finding[];
  /** The text of every file that was looked at, clean ones too. */
  readonly sources: ReadonlyMap<string, string>;
  /** One sentence for each rule, for the formats that list rules. */
  readonly summaries?: ReadonlyMap<string, string>;
}

export function countSeverity(findings: readonly Finding[], severity: Severity): number {
  return findings.filter((finding) => finding.severity === severity).length;
}

/** The message and its way out, for formats that have room for one text only. */
export function fullMessage({ message, hint }: Finding): string {
  return hint ? `${message}\n${hint}` : message;
}

/** Looks up the line of a finding. Each file is split once, when first asked for. */
export function sourceLines(sources: Report['sources']): (finding: Finding) => string | undefined {
  const split = new Map<string, string[] | undefined>();
  return ({ file, line }) => {
    if (!split.has(file)) split.set(file, sources.get(file)?.split(/\r?\n/));
    return split.get(file)?.[line - 1];
  };
}
