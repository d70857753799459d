import type { Head } from '../../http/head.ts';
import { pathAndQuery, pathOf } from '../../sample/fetches/url.ts';
import { Count } from '../../state/counters.ts';
import { Cause } from '../../state/termination.ts';
import { countEverywhere } from '../../stream/accounting.ts';
import type { Stream } from '../../stream/stream.ts';
import { type Action, type Perform, REQUEST, type RuleLine, streamAction } from '../action.ts';
import { fail } from '../answers.ts';
import { readNormalizer } from '../normalizers.ts';
import { compileReplacement, editing, setTarget } from '../rewriting.ts';

/** A part of a request's target: how to read it, and how to write the target with another in its place. */
interface Part {
  read(target: string): string | undefined;
  write(target: string, part: string): string;
}

function pathPart(read: Part['read']): Part {
  return {
    read,
    write(target, part) {
      const start = target.length - (pathAndQuery(target)?.length ?? 0);
      return target.slice(0, start) + part + target.slice(start + (read(target)?.length ?? 0));
    },
  };
}

const PARTS = {
  uri: { read: (target) => target, write: (_, part) => part },
  path: pathPart(pathOf),
  pathq: pathPart(pathAndQuery),
  query: {
    read: (target) => (target.includes('?') ? target.slice(target.indexOf('?') + 1) : undefined),
    write: (target, query) => (query || target.includes('?') ? `${target.split('?', 1)[0]}?${query}` : target),
  },
} satisfies Record<string, Part>;

export type PartName = keyof typeof PARTS;

function rewrite(head: Head, name: PartName, part: string): boolean {
  if (name === 'uri') head.impliedOrigin = false;
  return setTarget(head, PARTS[name].write(head.target, part));
}

function setter(name: PartName): Action {
  return streamAction(`set-${name}`, [REQUEST], (line) => {
    const write = line.format();
    return editing(line, (head, stream) => rewrite(head, name, write(stream)));
  });
}

function replacer(name: PartName): Action {
  return streamAction(`replace-${name}`, [REQUEST], (line) => {
    const replace = compileReplacement(line);
    return editing(line, (head, stream) => {
      const part = replace(PARTS[name].read(head.target) ?? '', stream);
      return part === undefined || rewrite(head, name, part);
    });
  });
}

function compileNormalization(line: RuleLine): Perform<Stream> {
  const { part, normalize } = readNormalizer(line.args);
  const { read, write } = PARTS[part];
  let normal = '';
  const store = editing(line, (head) => head.setTarget(write(head.target, normal)));
  return (stream) => {
    const old = read((stream.request.head as Head).target);
    const result = old === undefined ? old : normalize(old);
    if (result === old) return undefined;
    if (result === undefined) {
      countEverywhere(stream, Count.RequestErrors);
      return fail(stream, Cause.Proxy, 400);
    }
    normal = result;
    return store(stream);
  };
}

export const TARGET_ACTIONS: Action[] = [
  ...(['uri', 'path', 'pathq', 'query'] as const).map(setter),
  ...(['uri', 'path', 'pathq'] as const).map(replacer),
  streamAction('normalize-uri', [REQUEST], compileNormalization),
  streamAction('set-method', [REQUEST], (line) => {
    const write = line.format();
    return (stream) => stream.request.head?.setMethod(write(stream));
  }),
];
