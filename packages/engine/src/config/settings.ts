import { BIND, findKeyword, HEADERS, hintFor, keywordsOf, leadingName, SECTIONS, SERVER } from './catalog/index.ts';
import type { Keyword, KeywordSet } from './catalog/keyword.ts';
import { type Mismatch, matchSyntax, showSyntax } from './catalog/syntax.ts';
import { didYouMean, type Findings, type Subject } from './diagnostics.ts';
import type { OptionList, Setting, Word } from './model.ts';
import { quoted } from './text.ts';

const LONGEST_USAGE = 70;

export function reportMismatch(findings: Findings, keyword: Keyword, line: Subject, mismatch: Mismatch): void {
  const usage = `${keyword.name} ${showSyntax(keyword.syntax)}`.trim();
  const hint = mismatch.hint ?? (usage.length <= LONGEST_USAGE && !keyword.parentheses ? `usage: ${usage}` : undefined);
  findings.error('bad-argument', mismatch.word ?? line, `'${keyword.name}' ${mismatch.message}`, hint);
}

/** Splits what follows the address of a `bind` or `server` line into one setting for each option. */
export function readOptions(
  line: 'bind' | 'server',
  words: readonly Word[],
  findings: Findings,
): Omit<OptionList, 'place'> {
  const set = line === 'bind' ? BIND : SERVER;
  const settings: Setting[] = [];
  // The words after a bad option are probably its arguments, and not faults of their own.
  let lost = false;
  let incomplete = false;
  for (let rest = words; rest.length > 0; ) {
    const [word] = rest;
    const found = findKeyword(set, rest);
    if (!found) {
      if (!lost && !word.unset) reportUnknownOption(line, set, word, findings);
      lost = true;
      incomplete = true;
      rest = rest.slice(1);
      continue;
    }
    const { length, mismatch } = matchSyntax(found.keyword.syntax, found.args, false);
    lost = mismatch !== undefined;
    incomplete ||= lost;
    if (!mismatch) {
      settings.push({
        keyword: found.keyword.name,
        negated: false,
        args: found.args.slice(0, length),
        place: word.place,
      });
    } else if (!mismatch.word?.unset) {
      reportMismatch(findings, found.keyword, word, mismatch);
    }
    rest = found.args.slice(length);
  }
  return incomplete ? { settings, incomplete } : { settings };
}

function reportUnknownOption(line: string, set: KeywordSet, word: Word, findings: Findings): void {
  const [other, otherSet] = line === 'bind' ? ['server', SERVER] : ['bind', BIND];
  const hint = otherSet.get(word.text) ? `it is an option of '${other}' lines` : hintFor(set, word.text);
  findings.error('unknown-keyword', word, `unknown ${line} option ${quoted(word.text)}`, hint);
}

/** Reports a line that a section of this kind does not know, and says where it belongs if any other does. */
export function reportUnknownLine(kind: string, words: readonly Word[], findings: Findings): void {
  const set = keywordsOf(kind);
  const { name, length } = leadingName(set, words);
  const homes = [...SECTIONS].filter(([, other]) => findKeyword(other, words)).map(([home]) => home);
  if (homes.length > 0) {
    const where = homes.includes('proxy') ? 'a proxy section' : `a '${homes[0]}' section`;
    findings.error(
      'misplaced-keyword',
      words[0],
      `${quoted(name)} is not allowed in a '${kind}' section`,
      `move it to ${where}`,
    );
    return;
  }
  const line = SERVER.get(name) ? 'server' : BIND.get(name) && 'bind';
  const hint = (line && `it is an option of '${line}' lines`) ?? hintFor(set, name) ?? didYouMean(name, HEADERS.names);
  findings.error('unknown-keyword', words[length - 1], `unknown keyword ${quoted(name)} in a '${kind}' section`, hint);
}
