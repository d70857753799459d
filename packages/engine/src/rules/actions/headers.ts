import type { Fields } from '../../http/endpoint.ts';
import type { Head } from '../../http/head.ts';
import { reasonFor } from '../../http/statuses.ts';
import { lowerCase, trimBlanks } from '../../sample/bytes.ts';
import { blaming } from '../../sample/expression.ts';
import { compileRegex } from '../../sample/pattern/regex.ts';
import { Note } from '../../state/notes.ts';
import type { Stream } from '../../stream/stream.ts';
import {
  type Action,
  AFTER_RESPONSE,
  HTTP,
  type Perform,
  REQUEST,
  RESPONSE,
  type RuleLine,
  streamAction,
} from '../action.ts';
import { sendInterim } from '../body.ts';
import { readHeaderName } from '../replies.ts';
import { compileReplacement, compileStrictMode, editing, followHost } from '../rewriting.ts';

/** A comma in quotes is part of the item. */
const LIST_ITEM = /(?:"(?:[^"\\]|\\.?)*"?|[^",])+/gs;

type Edit = (head: Head, stream: Stream) => boolean;

function editingField(line: RuleLine, name: string, edit: Edit): Perform<Stream> {
  const isHost = name === 'host' && line.direction === 'request';
  return editing(line, isHost ? (head, stream) => edit(head, stream) && followHost(head) : edit);
}

function compileNameTest({ args }: RuleLine): (name: string) => boolean {
  const { text, place } = args.word("a header's name");
  const wanted = lowerCase(text);
  const method = args.accept('-m') ? args.oneOf(['str', 'beg', 'end', 'sub', 'reg']) : 'str';
  if (method === 'reg') {
    const regex = blaming(place, () => compileRegex(text));
    return (name) => regex.test(name);
  }
  return {
    str: (name: string) => name === wanted,
    beg: (name: string) => name.startsWith(wanted),
    end: (name: string) => name.endsWith(wanted),
    sub: (name: string) => name.includes(wanted),
  }[method];
}

export function removeFields(head: Head, isUnwanted: (name: string) => boolean): void {
  for (let index = head.count - 1; index >= 0; index--) if (isUnwanted(head.name(index))) head.remove(index);
}

function compileDeletion(line: RuleLine): Perform<Stream> {
  const { direction, args } = line;
  if (!args.setting.args.some(({ text }, position) => position === 2 && text === '-m')) {
    const name = lowerCase(args.text("a header's name"));
    return (stream) => stream[direction].head?.removeAll(name);
  }
  const isUnwanted = compileNameTest(line);
  return (stream) => removeFields(stream[direction].head as Head, isUnwanted);
}

function replacing(line: RuleLine, eachItem: boolean): Perform<Stream> {
  const name = readHeaderName(line.args);
  const replace = compileReplacement(line);
  return editingField(line, name, (head, stream) => {
    for (let index = head.find(name); index >= 0; index = head.find(name, index + 1)) {
      const old = head.value(index);
      const value = eachItem
        ? old.replace(LIST_ITEM, (item) => replace(trimBlanks(item), stream) ?? item)
        : (replace(old, stream) ?? old);
      if (value !== old && !head.replace(index, value)) return false;
    }
    return true;
  });
}

const pendingHints = new Note<Fields>();

/** Hints that follow each other with no condition between them go out as one response. */
function compileEarlyHint(line: RuleLine): Perform<Stream> {
  const [name, write] = [readHeaderName(line.args), line.format()];
  const next = line.following?.args;
  const continues = next?.[0].text === 'early-hint' && next.length === 3;
  return (stream) => {
    const fields: Fields = [...(pendingHints.get(stream) ?? []), [name, write(stream)]];
    pendingHints.set(stream, continues ? fields : undefined);
    if (!continues) sendInterim(stream, 103, fields);
  };
}

export const HEADER_ACTIONS: Action[] = [
  streamAction('add-header', HTTP, (line) => {
    const [name, write] = [readHeaderName(line.args), line.format()];
    return editingField(line, name, (head, stream) => head.append(name, write(stream)));
  }),
  streamAction('set-header', HTTP, (line) => {
    const [name, write] = [readHeaderName(line.args), line.format()];
    return editingField(line, name, (head, stream) => head.set(name, write(stream)));
  }),
  streamAction('del-header', HTTP, compileDeletion),
  streamAction('replace-header', HTTP, (line) => replacing(line, false)),
  streamAction('replace-value', HTTP, (line) => replacing(line, true)),
  streamAction('strict-mode', HTTP, compileStrictMode),
  streamAction('early-hint', [REQUEST], compileEarlyHint),
  streamAction('set-status', [RESPONSE, AFTER_RESPONSE], (line) => {
    const status = line.args.integer(100, 999);
    const reason = line.args.accept('reason') ? line.args.text('a reason') : reasonFor(status);
    return editing(line, (head, stream) => {
      stream.status = status;
      return head.setStatus(status, reason);
    });
  }),
];
