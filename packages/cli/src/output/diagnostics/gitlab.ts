import { createHash } from 'node:crypto';
import { normalize } from 'node:path';
import { fullMessage, type Report, sourceLines } from './finding.ts';

/** A GitLab Code Quality report. */
export function toGitlab({ findings, sources }: Report): object[] {
  const lineOf = sourceLines(sources);
  const seen = new Map<string, number>();
  return findings.map((finding) => {
    // GitLab tells new findings from old ones by fingerprint, so it must survive lines being added above.
    const identity = [finding.file, finding.rule, lineOf(finding)?.trim() ?? finding.message].join('\n');
    const occurrence = seen.get(identity) ?? 0;
    seen.set(identity, occurrence + 1);
    return {
      description: fullMessage(finding),
      check_name: finding.rule,
      fingerprint: createHash('sha256').update(`${identity}\n${occurrence}`).digest('hex'),
      severity: finding.severity === 'error' ? 'critical' : 'minor',
      location: { path: normalize(finding.file), lines: { begin: finding.line } },
    };
  });
}
