import { readDuration } from '../../support/duration.ts';
import { eachLine, type View } from './view.ts';

/** One line of a master's `show proc`. */
export type ProcessState = {
  pid: number;
  /** `master`, `worker`, or a program's name. */
  type: string;
  /** It was replaced by a reload, and is finishing its streams. */
  old: boolean;
  reloads: number;
  /** The master's count of reloads that have failed since the last good one. */
  failed: number | null;
  /** In seconds. */
  uptime: number;
  version: string;
};

export const processesView: View<ProcessState> = {
  parser() {
    let old = false;
    return eachLine((line) => {
      if (line.startsWith('#')) old = line.startsWith('# old');
      const match = /^(\d+)\s+(\S+)\s+(\d+)\s*(?:\[failed: ?(\d+)\])?\s*(\S+)\s+(\S+)/.exec(line);
      if (!match) return undefined;
      const [, pid, type, reloads, failed, uptime, version] = match;
      return {
        pid: Number(pid),
        type,
        old,
        reloads: Number(reloads),
        failed: failed ? Number(failed) : null,
        uptime: (readDuration(uptime) ?? 0) / 1000,
        version,
      };
    })();
  },
  unitOf: (column) => (column === 'uptime' ? 'seconds' : undefined),
};
