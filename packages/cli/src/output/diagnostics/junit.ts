import { type Finding, fullMessage, type Report } from './finding.ts';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** One suite a file, one failed case a finding, and one passed case for a clean file. */
export function formatJunit({ findings, sources }: Report): string {
  const byFile = new Map<string, Finding[]>([...sources.keys()].map((file) => [file, []]));
  for (const finding of findings) {
    if (!byFile.has(finding.file)) byFile.set(finding.file, []);
    byFile.get(finding.file)?.push(finding);
  }
  const tests = [...byFile.values()].reduce((sum, found) => sum + Math.max(1, found.length), 0);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="haproxyctl lint" tests="${tests}" failures="${findings.length}">`,
    ...[...byFile].flatMap(([file, found]) => suite(xml(file), found)),
    '</testsuites>\n',
  ].join('\n');
}

function suite(name: string, findings: readonly Finding[]): string[] {
  const cases = findings.flatMap((finding) => [
    `    <testcase classname="${name}" name="${finding.rule} at ${finding.line}:${finding.column}">`,
    `      <failure type="${finding.severity}" message="${xml(finding.message)}">` +
      `${name}:${finding.line}:${finding.column}: ${xml(fullMessage(finding))}</failure>`,
    '    </testcase>',
  ]);
  return [
    `  <testsuite name="${name}" tests="${Math.max(1, findings.length)}" failures="${findings.length}">`,
    ...(cases.length > 0 ? cases : [`    <testcase classname="${name}" name="lint"/>`]),
    '  </testsuite>',
  ];
}

/** XML 1.0 has no way to write most control characters, even as references. */
function xml(text: string): string {
  return text.replace(/[&<>"\0-\x08\x0b-\x1f\ufffe\uffff]/g, (character) => ENTITIES[character] ?? '\ufffd');
}
