import { suggest } from '@haproxyctl/logfmt';
import { printable } from '../../output/escape.ts';
import type { CommandSpec } from '../../runtime/catalog/spec.ts';
import { parseRequest } from '../../runtime/command.ts';
import { escapeWord, joinWords } from '../../runtime/words.ts';
import type { Candidate, Completion } from '../editor/editor.ts';
import type { Target } from '../target.ts';
import { columnsFor, type Lookup, namesFor } from './names.ts';
import { type Clause, clauseAtEnd, type Token, wordOf } from './tokens.ts';
import { type Outlook, outlookAfter, STAGES } from './vocabulary.ts';

/** A Tab that HAProxy does not answer soon is better left unanswered. */
const LOOKUP_TIMEOUT = 2000;
/** Any word may stand in these slots, so one that is not known yet is no typo. */
const OPEN_SLOTS = ['table-key', 'sample', 'path', 'session', 'backend/new-server'];

/** What may follow a clause: the rest of its last stage, of a topic for `help`, or of the command itself. */
export function outlookOf({ words, stages }: Clause, vocabulary: CommandSpec[]): Outlook {
  const stage = stages.at(-1);
  if (stage) return outlookAfter(stage.map(wordOf), STAGES);
  const [first, ...topic] = words.map(wordOf);
  if (first !== 'help') return outlookAfter(words.map(wordOf), vocabulary);
  const topics = [...vocabulary, ...STAGES].map((spec) => ({ ...spec, args: undefined }));
  return { ...outlookAfter([first], vocabulary), keywords: outlookAfter(topic, topics).keywords };
}

function lookupFor({ client, folder }: Target, signal: AbortSignal, { filled }: Outlook, prefix: string): Lookup {
  return { client, folder, options: { signal, timeout: LOOKUP_TIMEOUT }, filled, prefix };
}

async function candidatesFor(outlook: Outlook, lookup: Lookup): Promise<Candidate[]> {
  const names = await Promise.all(outlook.slots.map((slot) => namesFor(slot, lookup)));
  const all = [...names.flat(), ...outlook.keywords];
  return [...new Map(all.map((candidate) => [candidate.text, candidate])).values()];
}

/** The names that start with what was typed. Failing those, the ones with a part that does: `hosts` or `web1`. */
function narrow(candidates: Candidate[], typed: string): Candidate[] {
  const usable = candidates.filter(({ text }) => text && printable(text) === text);
  const starting = usable.filter(({ text }) => text.startsWith(typed));
  const found =
    starting.length > 0
      ? starting
      : usable.filter(({ text }) => text.includes(`/${typed}`) || text.includes(`.${typed}`));
  return found.map(({ text, note, partial }) => ({
    text: escapeWord(text).replace(/^\|/, '\\|'),
    note: note && printable(note),
    partial,
  }));
}

async function completeColumn({ route, words }: Clause, typing: Token, lookup: Lookup): Promise<Completion> {
  const [name] = /[^-,]*$/.exec(typing.text) as RegExpExecArray;
  const line = [route, ...words].map((token) => token?.text ?? '').join(' ');
  const [command] = line.includes('<<') ? [] : parseRequest(line);
  const candidates = command ? narrow(await columnsFor(command, lookup), name) : [];
  return { start: typing.start + typing.text.length - name.length, candidates };
}

/** Completes the last word of a line, in two steps: which kinds of word fit here, then which ones exist. */
export async function complete(line: string, target: Target, signal: AbortSignal): Promise<Completion> {
  const { clause, typing } = clauseAtEnd(line);
  const outlook = outlookOf(clause, target.vocabulary);
  const lookup = lookupFor(target, signal, outlook, wordOf(typing));
  const takesColumn =
    outlook.slots.includes('column') ||
    outlook.slots.includes('condition') ||
    (outlook.spec?.name === 'where' && outlook.args.at(-1) === 'and');
  if (takesColumn) return completeColumn(clause, typing, lookup);
  return { start: typing.start, candidates: narrow(await candidatesFor(outlook, lookup), lookup.prefix) };
}

/** A refused command with its misspelt keywords and names put right, if it has any. */
export async function correct(words: string[], target: Target, signal: AbortSignal): Promise<string | undefined> {
  const corrected: string[] = [];
  for (const word of words) {
    const outlook = outlookAfter(corrected, target.vocabulary);
    const open = outlook.slots.some((slot) => OPEN_SLOTS.includes(slot)) || outlook.spec?.secret;
    const known = open
      ? []
      : (await candidatesFor(outlook, lookupFor(target, signal, outlook, ''))).map(({ text }) => text);
    const begun = known.filter((name) => name.startsWith(word) || name.includes(`/${word}`));
    const near = begun.length === 1 ? begun[0] : suggest(word, known);
    corrected.push(known.includes(word) || word.startsWith('#') ? word : (near ?? word));
  }
  return corrected.some((word, index) => word !== words[index]) ? joinWords(corrected) : undefined;
}
