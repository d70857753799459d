import { fullMessage, type Report } from './finding.ts';

/** Workflow commands, which GitHub Actions turns into notes on a pull request's lines. */
export function formatGithub({ findings }: Report): string {
  return findings
    .map((finding) => {
      const { file, line, column: col, endColumn, rule: title } = finding;
      const properties = Object.entries({ file, line, col, endColumn, title })
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => `${name}=${String(value).replace(/[%:,\p{Cc}]/gu, encodeURIComponent)}`);
      const message = fullMessage(finding).replace(/[%\p{Cc}]/gu, encodeURIComponent);
      return `::${finding.severity} ${properties.join(',')}::${message}\n`;
    })
    .join('');
}
