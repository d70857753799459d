/** The syntax of ACLs and conditions. What their names and patterns mean is for the callers to judge. */
import type { Word } from './model.ts';
import { quoted } from './text.ts';

export interface SyntaxFault {
  readonly word: Word;
  readonly message: string;
}

/** The part of an `acl` line after its name, or what stands between `{` and `}`. */
export interface Acl {
  /** The fetch or ACL keyword with its converters, such as `hdr_beg(host),lower`. */
  readonly expression: Word;
  /** Given with `-m`. */
  readonly method?: Word;
  /** `-i` */
  readonly ignoreCase: boolean;
  /** `-n` */
  readonly noDns: boolean;
  /** `-M`: the files have two columns. */
  readonly asMap: boolean;
  /** `-u` */
  readonly id?: Word;
  /** `-f`. A file takes only the `-i` that stands before it. */
  readonly files: readonly { readonly path: Word; readonly ignoreCase: boolean }[];
  readonly patterns: readonly Word[];
  readonly faults: readonly SyntaxFault[];
}

export interface Term {
  readonly negated: boolean;
  /** Where it starts. */
  readonly word: Word;
  /** The name of an ACL, without any `!`, or one written in braces. */
  readonly acl: string | Acl;
}

export interface Condition {
  readonly unless: boolean;
  /** It holds if all the terms of any one alternative hold. */
  readonly alternatives: readonly (readonly Term[])[];
  /** Those of the ACLs in braces too. */
  readonly faults: readonly SyntaxFault[];
}

/** The ACLs that every proxy knows, as the words that would declare them. */
export const PREDEFINED_ACLS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    FALSE: 'always_false',
    HTTP: 'req.proto_http',
    'HTTP_1.0': 'req.ver 1.0',
    'HTTP_1.1': 'req.ver 1.1',
    'HTTP_2.0': 'req.ver 2.0',
    'HTTP_3.0': 'req.ver 3.0',
    HTTP_CONTENT: 'req.hdr_val(content-length) gt 0',
    HTTP_URL_ABS: 'url_reg ^[^/:]*://',
    HTTP_URL_SLASH: 'url_beg /',
    HTTP_URL_STAR: 'url *',
    LOCALHOST: 'src 127.0.0.1/8 ::1',
    METH_CONNECT: 'method CONNECT',
    METH_DELETE: 'method DELETE',
    METH_GET: 'method GET HEAD',
    METH_HEAD: 'method HEAD',
    METH_OPTIONS: 'method OPTIONS',
    METH_POST: 'method POST',
    METH_PUT: 'method PUT',
    METH_TRACE: 'method TRACE',
    RDP_COOKIE: 'req.rdp_cookie_cnt gt 0',
    REQ_CONTENT: 'req.len gt 0',
    TRUE: 'always_true',
    WAIT_END: 'wait_end',
  }).map(([name, words]) => [name, words.split(' ')]),
);

/** Reads an ACL from its expression on. There must be at least that one word. */
export function parseAcl(words: readonly Word[]): Acl {
  const files: { path: Word; ignoreCase: boolean }[] = [];
  const faults: SyntaxFault[] = [];
  let ignoreCase = false;
  let noDns = false;
  let asMap = false;
  let method: Word | undefined;
  let id: Word | undefined;
  let next = 1;
  while (words[next]?.text.startsWith('-')) {
    const word = words[next++];
    if (word.text === '--') break;
    if (word.text === '-i') ignoreCase = true;
    else if (word.text === '-n') noDns = true;
    else if (word.text === '-M') asMap = true;
    else if (word.text === '-u') id = words[next++];
    else if (word.text === '-f') {
      const path = words[next++];
      if (path) files.push({ path, ignoreCase });
      else faults.push({ word, message: "'-f' needs the name of a pattern file" });
    } else if (word.text === '-m') {
      method = words[next++];
      if (!method) faults.push({ word, message: "'-m' needs a matching method, such as 'str' or 'beg'" });
      else if (files.length > 0) faults.push({ word, message: "'-m' must come before any pattern file" });
    } else {
      const message = `${quoted(word.text)} is not an ACL flag; put '--' before a pattern that starts with '-'`;
      faults.push({ word, message });
    }
  }
  return { expression: words[0], method, id, ignoreCase, noDns, asMap, files, patterns: words.slice(next), faults };
}

/** Reads a condition from its `if` or `unless` on. */
export function parseCondition(words: readonly Word[]): Condition {
  const alternatives: Term[][] = [];
  const faults: SyntaxFault[] = [];
  let terms: Term[] = [];
  let negated = false;
  for (let index = 1; index < words.length; index++) {
    const word = words[index];
    const text = word.text.replace(/^!+/, '');
    if ((word.text.length - text.length) % 2 === 1) negated = !negated;
    if (text === '') continue;

    if (text === '||' || text.toLowerCase() === 'or') {
      terms = [];
    } else {
      const inner = text === '{' ? insideBraces(words, index, faults) : undefined;
      if (inner?.length === 0) break;
      const acl = inner ? parseAcl(inner) : text;
      if (typeof acl !== 'string') {
        faults.push(...acl.faults);
        index += (inner?.length ?? 0) + 1;
      }
      if (terms.length === 0) alternatives.push(terms);
      terms.push({ negated, word, acl });
    }
    negated = false;
  }
  return { unless: words[0]?.text === 'unless', alternatives, faults };
}

/** The words up to the closing brace; none, and a fault, if it is missing or comes at once. */
function insideBraces(words: readonly Word[], opening: number, faults: SyntaxFault[]): readonly Word[] {
  let closing = opening + 1;
  while (closing < words.length && words[closing].text !== '}') closing++;
  const word = words[opening];
  if (closing === words.length) {
    faults.push({ word, message: "this '{' is never closed; a '}' needs a space on each side" });
    return [];
  }
  if (closing === opening + 1) faults.push({ word, message: 'there is no ACL between these braces' });
  return words.slice(opening + 1, closing);
}
