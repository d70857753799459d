/** What is known about the place of a line. */
export interface UpgradeContext {
  /** The kind of section; for a header such as `listen NAME ADDRESS`, the kind that it opens. */
  readonly kind: string;
  /** Taken to be `http` when it is not known. */
  readonly mode?: string;
}

export interface Successor {
  /** The words of the lines that take its place. With `exact`, none means that the line is simply dropped. */
  readonly lines: string[][];
  /** Whether those lines do what the old one did. If not, only a person can rewrite it. */
  readonly exact: boolean;
  /** What to write, as a sentence. */
  readonly advice: string;
  /** Where these arguments were dropped sooner than the keyword. */
  readonly removedIn?: string;
  /** What was dropped, where that is not the keyword itself. */
  readonly subject?: string;
  /** Where the old word is an option on a line that is otherwise current. */
  readonly keyword?: string;
}

/** One row of the table of old spellings. */
export interface OldSpelling {
  /** The first release that refuses it. */
  readonly removedIn: string;
  readonly rank?: number;
  /** Gives nothing if these arguments make the line a current one. */
  successor(args: readonly string[], context: UpgradeContext): Successor | undefined;
}

/** Old rules ran in groups, wherever their lines stood. `http-request` and `http-response` have the rank 0. */
export const RANK = { monitor: -2, block: -1, filter: 1, add: 2 } as const;

export function exactly(advice: string, ...lines: string[][]): Successor {
  return { lines, exact: true, advice };
}

export function byHand(advice: string): Successor {
  return { lines: [], exact: false, advice };
}
