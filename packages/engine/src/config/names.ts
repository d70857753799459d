import type { Findings } from './diagnostics.ts';
import type { Word } from './model.ts';
import { quoted } from './text.ts';

/** Sections, servers and ACLs share one alphabet for their names. */
export function checkName(name: Word, findings: Findings): void {
  if (name.unset || /^[\w.:-]+$/.test(name.text)) return;
  const hint = "a name is made of letters, digits, '-', '_', '.' and ':'";
  findings.error('bad-name', name, `${quoted(name.text)} is not a valid name`, hint);
}
