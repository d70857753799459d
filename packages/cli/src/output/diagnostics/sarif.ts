import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fullMessage, type Report } from './finding.ts';

/** A SARIF 2.1.0 log, as code scanning services read it. */
export function toSarif({ findings, summaries }: Report): object {
  const names = [...new Set(findings.map((finding) => finding.rule))];
  const rules = names.map((id) => ({ id, shortDescription: { text: summaries?.get(id) ?? id } }));
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    ruleIndex: names.indexOf(finding.rule),
    level: finding.severity,
    message: { text: fullMessage(finding) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: toUri(finding.file) },
          region: { startLine: finding.line, startColumn: finding.column, endColumn: finding.endColumn },
        },
      },
    ],
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'haproxyctl', rules } }, columnKind: 'utf16CodeUnits', results }],
  };
}

function toUri(file: string): string {
  return isAbsolute(file) ? pathToFileURL(file).href : file.split(sep).map(encodeURIComponent).join('/');
}
