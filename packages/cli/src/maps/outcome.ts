import { describeError, exitCodeOf } from '../output/print.ts';
import { HaproxyctlError, reasonOf } from '../support/errors.ts';
import type { Change, Counts, Diff } from './diff.ts';

/** How a list differs from another, or from what it was. */
export interface Difference extends Counts {
  /** How many entries there are afterwards. */
  entries: number;
  changes(): Iterable<Change>;
}

export function differenceOf(diff: Diff): Difference {
  return { ...diff.counts, entries: diff.after.length, changes: () => diff.changes() };
}

export function isEmpty({ added, changed, removed, moved }: Counts): boolean {
  return added + changed + removed + moved === 0;
}

/** What a write did, or in a dry run would do. */
export interface UpdateResult {
  /** As HAProxy knows it. */
  name: string;
  dryRun: boolean;
  /** Whether anything, in memory or on disk, needed a write. */
  modified: boolean;
  nodes: (Difference & { node: string })[];
  files: (Difference & { path: string; modified: boolean })[];
}

const STATES = {
  unchanged: 'unchanged',
  restored: 'changed, then put back as it was',
  unknown: 'may hold the new entries, or some of them',
  updated: 'holds the new entries, and could not be put back',
};

export interface NodeOutcome {
  node: string;
  state: keyof typeof STATES;
  error?: unknown;
}

/** A write that failed. No file has changed but those in `writtenFiles`, and `nodes` tells each node's state. */
export class UpdateError extends HaproxyctlError {
  constructor(
    cause: unknown,
    readonly nodes: NodeOutcome[],
    readonly writtenFiles: string[] = [],
  ) {
    const isClean = writtenFiles.length === 0 && nodes.every(({ state }) => ['unchanged', 'restored'].includes(state));
    const files = writtenFiles.length > 0 ? `Only ${writtenFiles.join(', ')} was written` : 'No file was changed';
    const lines = [
      cause instanceof HaproxyctlError ? cause.hint : undefined,
      ...(nodes.length > 1 || !isClean ? nodes.map(describeNode) : []),
      isClean
        ? 'Nothing was changed.'
        : `${files}, so memory and disk may differ. 'diff' shows how; running this again mends it.`,
    ];
    super(exitCodeOf(cause), reasonOf(cause), { hint: lines.filter(Boolean).join('\n'), cause });
  }
}

function describeNode({ node, state, error }: NodeOutcome): string {
  return `  ${node}: ${STATES[state]}${error ? ` (${describeError(error).split('\n')[0]})` : ''}`;
}
