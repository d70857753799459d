import { type Acl, expandAclKeyword, placeIn, type Word } from '@haproxyctl/engine/config';
import { type Call, type Expression, FormatError, parseExpression, parseFormat, type Span } from '@haproxyctl/logfmt';
import type { Remark } from '../rule.ts';

/** One sample expression, wherever it is written. Its spans count into the text of `word`. */
export interface Sample extends Expression {
  readonly word: Word;
  /** The ACL that tests it. */
  readonly acl?: Acl;
  readonly inFormat?: boolean;
}

function sampleOf(
  { fetch, converters, span }: Expression,
  word: Word,
  acl: Acl | undefined,
  inFormat: boolean,
): Sample {
  return { fetch, converters, span, word, acl, inFormat };
}

/** Nothing, for text that cannot be read: that is an error, and reported as one. */
export function readSample(word: Word, acl?: Acl): Sample[] {
  try {
    return [sampleOf(parseExpression(word.text), word, acl, false)];
  } catch (error) {
    if (error instanceof FormatError) return [];
    throw error;
  }
}

export function samplesInFormat(word: Word): Sample[] {
  if (!word.text.includes('[')) return [];
  return parseFormat(word.text).items.flatMap((item) =>
    item.kind === 'expression' ? sampleOf(item.expression, word, undefined, true) : [],
  );
}

export function callsOf({ fetch, converters }: Sample): Call[] {
  return [fetch, ...converters];
}

/** Where a stretch of a word's resolved text is written, through its quotes and escapes. */
export function spanIn(word: Word, { start, end }: Span): Pick<Remark, 'place' | 'length'> {
  const place = placeIn(word, start);
  return { place, length: placeIn(word, end).column - place.column || undefined };
}

const FULL_NAMES = new Map([
  ['hdr', 'req.hdr'],
  ['shdr', 'res.hdr'],
  ['cook', 'req.cook'],
  ['scook', 'res.cook'],
  ['req_ssl_sni', 'req.ssl_sni'],
]);

/** The fetch under its full name: `hdr_beg` gives `req.hdr`. */
export function fetchName({ fetch }: Sample): string {
  const name = expandAclKeyword(fetch.name)?.fetch ?? fetch.name;
  return FULL_NAMES.get(name) ?? name;
}

/** The matching method that an ACL states, by `-m` or by the ending of its keyword. */
export function statedMethod({ fetch, acl }: Sample): string | undefined {
  return acl?.method?.text ?? expandAclKeyword(fetch.name)?.method;
}

/** The first of an ACL's patterns that was surely meant as an operator. */
export function strayOperator({ acl }: Sample): Word | undefined {
  return acl?.patterns.slice(1, -1).find(({ text }) => /^(and|or|&&|\|\|)$/i.test(text));
}

/** The same for a flag. A first pattern that starts with a dash stood after `--`: its author knows. */
export function strayFlag({ acl }: Sample): Word | undefined {
  return acl?.patterns[0]?.text.startsWith('-') ? undefined : acl?.patterns.find(({ text }) => /^-[ifm]$/.test(text));
}
