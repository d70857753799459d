import { asHeader, asRequest, countGroups, staysInUri } from './line-regex.ts';
import { byHand, exactly, type OldSpelling, RANK } from './spelling.ts';

/** One `req*` or `rsp*` line. */
interface OldRule {
  readonly side: 'request' | 'response';
  readonly ignoreCase: boolean;
  readonly args: readonly string[];
  /** From `if` or `unless` on. */
  readonly condition: readonly string[];
}

/** Gives the words after `http-request` or `http-response`, if today's rules can say the same. */
type Translate = (rule: OldRule) => string[] | undefined;

const ANYTHING = /^(\.\*|\(\.\*\))?\$?$/;

/** Today's rules take a log format where the old ones took plain text. */
const asFormat = (text: string): string => text.replaceAll('%', '%%');

function withCase(regex: string, ignoreCase: boolean): string {
  return ignoreCase && /[a-z]/i.test(regex.replace(/\\./g, '')) ? `(?i)${regex}` : regex;
}

/** Adds ACLs to a condition. Conditions have no parentheses, so each alternative gets its own copy. */
function andAlso(condition: readonly string[], acls: readonly string[][]): string[] | undefined {
  const terms = acls.flatMap((acl) => ['{', ...acl, '}']);
  if (terms.length === 0) return [...condition];
  if (condition[0] === 'unless') return condition.length === 2 ? ['if', ...terms, `!${condition[1]}`] : undefined;
  let inBraces = false;
  const rest = condition.slice(1).flatMap((word) => {
    if (/^!*\{$/.test(word) || word === '}') inBraces = word !== '}';
    return !inBraces && /^(or|\|\|)$/i.test(word) ? [word, ...terms] : word;
  });
  return ['if', ...terms, ...rest];
}

const add: Translate = ({ args: [line], condition }) => {
  const header = /^([^\s:]+):\s*(\S.*)$/.exec(line);
  return header ? ['add-header', header[1], asFormat(header[2]), ...condition] : undefined;
};

const remove: Translate = ({ args: [regex], condition }) => {
  const header = asHeader(regex);
  if (header) return ANYTHING.test(header.value) ? ['del-header', header.name, ...condition] : undefined;
  const prefix = /^\^([\w-]+)(?:\.\*:?)?(?:\.\*)?\$?$/.exec(regex);
  return prefix && !/\w\$$/.test(regex) ? ['del-header', prefix[1], '-m', 'beg', ...condition] : undefined;
};

const replaceHeader: Translate = ({ args: [regex, line], ignoreCase, condition }) => {
  const header = asHeader(regex);
  if (!header) return undefined;
  const { name, nameInGroup, value } = header;
  // The name must come back unchanged, and exactly once.
  const start = nameInGroup ? '\\1' : `${name}:`;
  if (!line.toLowerCase().startsWith(start.toLowerCase()) || line.includes('\\0')) return undefined;
  if (nameInGroup && line.includes('\\1', 1)) return undefined;
  const replacement = nameInGroup ? line : line.slice(start.length).trimStart();
  if (replacement === '') return undefined;
  const search = nameInGroup ? `^(${value}` : `^${value || '.*'}`;
  return ['replace-header', name, withCase(search, ignoreCase), asFormat(replacement), ...condition];
};

/** `^([^ :]*) /old/(.*)` to `\1 /new/\2`. The last group carried the HTTP version along, which stays in place now. */
const replacePath: Translate = ({ args: [regex, line], ignoreCase, condition }) => {
  const request = asRequest(regex);
  const parts = request && /^(.*?)(\(\.\*\)| \((?:HTTP[^()]*)?\.\*\))\$?$/s.exec(request.target);
  if (!request || !parts) return undefined;
  const [, path, tail] = parts;
  const endsAtSpace = tail.startsWith(' ');
  const start = request.methodInGroup ? '\\1 ' : `${request.methods.join('|')} `;
  const end = `${endsAtSpace ? ' ' : ''}\\${countGroups(regex)}`;
  // Before an explicit space, `.*` has nowhere else to stop: a request line has no third one.
  const isBounded = staysInUri(endsAtSpace ? path.replace(/\.[*+]|\[\^/g, 'x') : path);
  if (!isBounded || !line.startsWith(start) || !line.endsWith(end)) return undefined;

  const middle = line.slice(start.length, -end.length);
  const lostGroups = new RegExp(`\\\\[0${request.methodInGroup ? 1 : ''}${countGroups(regex)}]`);
  if (middle.includes(' ') || lostGroups.test(middle)) return undefined;
  const target = (endsAtSpace ? middle : middle + end).replace(
    /\\(\d)/g,
    (_, group: string) => `\\${Number(group) - Number(request.methodInGroup)}`,
  );
  const search = withCase(endsAtSpace ? `^${path}$` : `^${path}(.*)`, ignoreCase);
  const when = andAlso(condition, request.methods.length > 0 ? [['method', ...request.methods]] : []);
  return target && when ? ['replace-pathq', search, asFormat(target), ...when] : undefined;
};

const replace: Translate = (rule) => replaceHeader(rule) ?? (rule.side === 'request' ? replacePath(rule) : undefined);

/** The ACLs that all hold exactly when the regex matched some line. */
function aclsFor({ side, args: [regex], ignoreCase }: OldRule): string[][] | undefined {
  if (/^\^?(\.[*+]?)?$/.test(regex)) return [];
  const byRegex = ignoreCase ? ['-i', '-m', 'reg'] : ['-m', 'reg'];
  const header = asHeader(regex);
  if (header && !header.nameInGroup) {
    const fetch = `${side === 'request' ? 'req' : 'res'}.fhdr(${header.name})`;
    return [ANYTHING.test(header.value) ? [fetch, '-m', 'found'] : [fetch, ...byRegex, `^${header.value}`]];
  }
  const request = side === 'request' ? asRequest(regex) : undefined;
  const path = request?.target.replace(/\.\*\$?$/, '');
  if (!request || !path || !staysInUri(path)) return undefined;
  const pathAcl = ['pathq', ...byRegex, `^${path}`];
  return request.methods.length > 0 ? [['method', ...request.methods], pathAcl] : [pathAcl];
}

function stopWith(action: string): Translate {
  return (rule) => {
    const acls = aclsFor(rule);
    const when = acls && andAlso(rule.condition, acls);
    return when && [action, ...when];
  };
}

interface Verb {
  readonly sides: readonly OldRule['side'][];
  readonly arity: number;
  readonly translate?: Translate;
  /** What to write by hand. `RULE` stands for `http-request` or `http-response`. */
  readonly advice: string;
}

const BOTH = ['request', 'response'] as const;
const REQUEST = ['request'] as const;

const VERBS: Record<string, Verb> = {
  add: { sides: BOTH, arity: 1, translate: add, advice: "Write 'RULE add-header NAME VALUE'." },
  del: {
    sides: BOTH,
    arity: 1,
    translate: remove,
    advice: "Write 'RULE del-header NAME', with a condition if only some values should go.",
  },
  rep: {
    sides: BOTH,
    arity: 2,
    translate: replace,
    advice: "Write the rule for the part that changes: 'RULE replace-header', or replace-path, set-method, set-status.",
  },
  deny: { sides: BOTH, arity: 1, translate: stopWith('deny'), advice: "Write 'RULE deny if', with an ACL." },
  tarpit: { sides: REQUEST, arity: 1, translate: stopWith('tarpit'), advice: "Write 'RULE tarpit if', with an ACL." },
  // `http-request allow` skips every later rule, where this skipped only those that deny.
  allow: { sides: REQUEST, arity: 1, advice: "Make it an ACL, and negate that in the 'RULE deny' rules below it." },
  pass: { sides: REQUEST, arity: 1, advice: "Make it an ACL, and negate that in the 'RULE deny' rules below it." },
  setbe: { sides: REQUEST, arity: 2, advice: "Write 'use_backend NAME if', with an ACL, above the other ones." },
};

function spelling(name: string, verb: Verb, side: OldRule['side'], ignoreCase: boolean): OldSpelling {
  return {
    removedIn: '2.1',
    rank: name === 'add' ? RANK.add : RANK.filter,
    successor(words, { kind }) {
      const [args, condition] = [words.slice(0, verb.arity), words.slice(verb.arity)];
      const isWellFormed = args.length === verb.arity && /^(if|unless)$/.test(condition[0] ?? 'if');
      const rule = isWellFormed && kind !== 'defaults' && verb.translate?.({ side, ignoreCase, args, condition });
      return rule
        ? exactly(`Write 'http-${side} ${rule[0]}' instead.`, [`http-${side}`, ...rule])
        : byHand(verb.advice.replace('RULE', `http-${side}`));
    },
  };
}

/** `reqadd`, `reqrep`, `reqirep`, `rspidel` and all their kin. */
export const HEADER_RULES: Record<string, OldSpelling> = Object.fromEntries(
  Object.entries(VERBS).flatMap(([name, verb]) =>
    verb.sides.flatMap((side) =>
      (name === 'add' ? [''] : ['', 'i']).map((flag) => [
        `${side === 'request' ? 'req' : 'rsp'}${flag}${name}`,
        spelling(name, verb, side, flag === 'i'),
      ]),
    ),
  ),
);
