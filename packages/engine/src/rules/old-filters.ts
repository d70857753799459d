// The `req*` and `rsp*` lines that no current rule can express. They see a head as lines of text, as they once did.
import type { Setting } from '../config/model.ts';
import type { Head } from '../http/head.ts';
import { isToken } from '../http/head-parser.ts';
import type { Arguments } from '../load/arguments.ts';
import type { Site } from '../load/loader.ts';
import { lowerCase } from '../sample/bytes.ts';
import type { Condition } from '../sample/condition.ts';
import type { Phase } from '../sample/context.ts';
import { blaming } from '../sample/expression.ts';
import { compileRegex, substitute } from '../sample/pattern/regex.ts';
import { Note } from '../state/notes.ts';
import type { Stream } from '../stream/stream.ts';
import type { Perform } from './action.ts';
import { tarpit } from './actions/verdicts.ts';
import { deny, errorPage } from './answers.ts';
import { failRewrite } from './rewriting.ts';
import { findBackend } from './routing.ts';
import { type Rule, withCondition } from './rule.ts';

const keywordsOf = (side: string, verbs: string[]): string[] => [
  `${side}add`,
  ...verbs.flatMap((verb) => [side + verb, `${side}i${verb}`]),
];

export const OLD_FILTERS = {
  request: keywordsOf('req', ['del', 'rep', 'deny', 'tarpit', 'allow', 'pass', 'setbe']),
  response: keywordsOf('rsp', ['del', 'rep', 'deny']),
};

const START_LINE = -1;

/** What `reqallow` and `reqpass` spare from the denials after them: the whole request, or some of its lines. */
const allowed = new Note<true>();
const passedLines = new Note<string[]>();

/** Heads keep their names in lower case, and these regexes were written for names as clients spell them. */
function spellingsOf(head: Head, index: number): string[] {
  if (index === START_LINE) {
    return [
      head.status
        ? `HTTP/${head.version} ${head.status} ${head.reason}`
        : `${head.method} ${head.target} HTTP/${head.version}`,
    ];
  }
  const name = head.name(index);
  return [name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()), name].map(
    (spelled) => `${spelled}: ${head.value(index)}`,
  );
}

/** From the last line to the first, so that removing one moves none that is still to come. */
function matchingLines(head: Head, regex: RegExp): [index: number, match: RegExpExecArray][] {
  const found: [number, RegExpExecArray][] = [];
  for (let index = head.count - 1; index >= START_LINE; index--) {
    const match = spellingsOf(head, index).reduce<RegExpExecArray | null>(
      (earlier, line) => earlier ?? regex.exec(line),
      null,
    );
    if (match) found.push([index, match]);
  }
  return found;
}

/** `index` is that of the line to replace; without one the line is added. */
function putLine(head: Head, line: string, index?: number): boolean {
  if (index === START_LINE) {
    const [first, second = '', ...rest] = line.split(' ');
    if (head.status) return /^[1-9]\d\d$/.test(second) && head.setStatus(Number(second), rest.join(' '));
    head.setMethod(first);
    return head.setTarget(second);
  }
  const [, stated = '', value] = /^([^:]*):[ \t]*(.*)$/s.exec(line) ?? [];
  const name = lowerCase(stated);
  if (!isToken(name)) return false;
  if (index !== undefined && head.name(index) === name) return head.replace(index, value);
  if (index !== undefined) head.remove(index);
  return head.append(name, value);
}

function compileVerb(
  verb: string,
  args: Arguments,
  site: Site,
  isRequest: boolean,
  ignoreCase: boolean,
): Perform<Stream> {
  const headOf = (stream: Stream): Head => (isRequest ? stream.request : stream.response).head as Head;
  const { text, place } = args.word(verb === 'add' ? 'a header line' : 'a regex');
  if (verb === 'add') return (stream) => (putLine(headOf(stream), text) ? undefined : failRewrite(stream));
  const regex = blaming(place, () => compileRegex(text, { ignoreCase }));
  const template = verb === 'rep' ? args.text('a replacement') : '';
  const backend = verb === 'setbe' ? findBackend(args.word('a backend'), site) : undefined;
  return (stream) => {
    const head = headOf(stream);
    for (const [index, match] of matchingLines(head, regex)) {
      if (verb === 'del' && index !== START_LINE) head.remove(index);
      else if (verb === 'rep' && !putLine(head, substitute(template, match), index)) return failRewrite(stream);
      else if (verb === 'allow') allowed.set(stream, true);
      else if (verb === 'pass') passedLines.set(stream, [...(passedLines.get(stream) ?? []), lowerCase(match.input)]);
      else if (verb === 'setbe') stream.chosenBackend ??= backend;
      else if (passedLines.get(stream)?.includes(lowerCase(match.input))) continue;
      else if (verb === 'deny') return deny(stream, errorPage(isRequest ? 403 : 502)(stream));
      else if (verb === 'tarpit') return tarpit(stream, errorPage(500));
    }
    return undefined;
  };
}

export function compileOldFilter(args: Arguments, site: Site, phase: Phase): Rule<Stream> {
  const [, side, caseless, verb] = /^(req|rsp)(i?)(.*)/.exec(args.setting.keyword) as RegExpExecArray;
  const perform = compileVerb(verb, args, site, side === 'req', caseless === 'i');
  return withCondition(perform, args, site, phase, exemptionGuard(args.setting, site));
}

/** For a rule that was written as `reqdeny` or `reqtarpit`: it spares what `reqallow` has allowed. */
export function exemptionGuard({ place }: Setting, { runtime }: Site): Condition | undefined {
  const old = runtime.config.oldLines.find(
    ({ words }) => words[0].place.line === place.line && words[0].place.file === place.file,
  );
  return old && /^reqi?(deny|tarpit)$/.test(old.upgrade.keyword)
    ? ({ stream }) => !(stream && allowed.get(stream))
    : undefined;
}
