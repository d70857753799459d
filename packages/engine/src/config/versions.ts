import type { Release } from '@haproxyctl/logfmt';

/** The release that the engine behaves as, and the target where none is given. */
export const REFERENCE_RELEASE: Release = '2.6';

const STAGES = ['dev', 'pre', 'rc'];

/** Four numbers, then the stage and its number: `2.6-dev3` comes before `2.6`. */
function rankOf(version: string): number[] | undefined {
  const match = /^(\d+(?:\.\d+){0,3})(?:-(dev|pre|rc)(\d*))?(?:-.*)?$/.exec(version);
  if (!match) return undefined;
  const [major, minor = 0, patch = 0, extra = 0] = match[1].split('.').map(Number);
  return [major, minor, patch, extra, match[2] ? STAGES.indexOf(match[2]) : STAGES.length, Number(match[3] ?? 0)];
}

/** Negative when `a` is the older one, and NaN when either is no version. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [rankOf(a), rankOf(b)];
  if (!left || !right) return Number.NaN;
  return left.map((part, index) => part - right[index]).find((difference) => difference !== 0) ?? 0;
}
