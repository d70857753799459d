// What the actions that edit a head share.
import type { Head } from '../http/head.ts';
import { blaming } from '../sample/expression.ts';
import { compileRegex, substitute } from '../sample/pattern/regex.ts';
import { Count } from '../state/counters.ts';
import { Note } from '../state/notes.ts';
import { Cause } from '../state/termination.ts';
import { countEverywhere } from '../stream/accounting.ts';
import type { Stream } from '../stream/stream.ts';
import type { Perform, RuleLine, Verdict } from './action.ts';
import { fail } from './answers.ts';

const ABSOLUTE_TARGET = /^([a-z][a-z\d+.-]*:\/\/(?:[^/@]*@)?)([^/?]*)/i;

/** The rule set in which `strict-mode off` is in force. Each one starts strict. */
const lenientIn = new Note<string>();

const nameOfSet = ({ site, ruleSet }: RuleLine): string => `${site.proxy.id} ${ruleSet}`;

export function compileStrictMode(line: RuleLine): Perform<Stream> {
  const value = line.args.oneOf(['on', 'off']) === 'off' ? nameOfSet(line) : undefined;
  return (stream) => lenientIn.set(stream, value);
}

/** For an edit that found no room in the head. */
export function failRewrite(stream: Stream): Verdict {
  countEverywhere(stream, Count.FailedRewrites);
  return fail(stream, Cause.Proxy, 500);
}

/** `edit` says whether there was room. */
export function editing(line: RuleLine, edit: (head: Head, stream: Stream) => boolean): Perform<Stream> {
  const set = nameOfSet(line);
  const inRequest = line.direction === 'request';
  return (stream) => {
    if (edit((inRequest ? stream.request : stream.response).head as Head, stream)) return undefined;
    return lenientIn.get(stream) === set ? countEverywhere(stream, Count.FailedRewrites) : failRewrite(stream);
  };
}

/** Reads `<regex> <format>`. The result replaces a whole text that matches, and is nothing for one that does not. */
export function compileReplacement(line: RuleLine): (text: string, stream: Stream) => string | undefined {
  const { text: pattern, place } = line.args.word('a regex');
  const regex = blaming(place, () => compileRegex(pattern));
  const write = line.format();
  return (text, stream) => {
    const match = regex.exec(text);
    return match ? substitute(write(stream), match) : undefined;
  };
}

/** An absolute target and `host` must agree (RFC 9112, 3.2), so a change of either is made to both. */
export function setTarget(head: Head, target: string): boolean {
  if (!head.setTarget(target)) return false;
  const [authority, host] = [ABSOLUTE_TARGET.exec(head.target)?.[2], head.find('host')];
  return !authority || host < 0 || head.replace(host, authority);
}

export function followHost(head: Head): boolean {
  const host = head.target[0] === '/' ? undefined : head.get('host');
  return !host || head.setTarget(head.target.replace(ABSOLUTE_TARGET, (_, scheme) => scheme + host));
}
