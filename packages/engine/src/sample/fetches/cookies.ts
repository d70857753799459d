import { trimBlanks } from '../bytes.ts';
import type { Call } from '../call.ts';
import { isResponsePhase, type Reader } from '../context.ts';
import { type FetchTable, fetch } from '../definitions.ts';
import { leadingInteger } from '../integers.ts';
import { requestHead, responseHead } from './heads.ts';
import { repeating } from './occurrences.ts';

/** A name, and a value that runs to the next delimiter outside quotes. */
const PAIR = /([^=;,]*)(?:=((?:"(?:[^"\\]|\\.?)*"?|[^";,])*))?[;,]?/gs;

/** The values of the cookies called `name`, or of all. In `set-cookie`, what follows the first pair is its attributes. */
function cookieValues(field: string, name: string, firstOnly: boolean): string[] {
  const values = [];
  for (const [, stated, value] of field.matchAll(PAIR)) {
    if (value !== undefined && (!name || trimBlanks(stated) === name)) values.push(trimBlanks(value));
    if (firstOnly) break;
  }
  return values;
}

function cookies(call: Call, inResponse: boolean): Reader<string[]> {
  const name = call.text(0, '');
  const [headOf, field] = inResponse ? [responseHead, 'set-cookie'] : [requestHead, 'cookie'];
  return (context) =>
    headOf(context)
      ?.getAll(field)
      .flatMap((value) => cookieValues(value, name, inResponse));
}

const pickOf = (call: Call): 0 | -1 => (call.stated(0) ? -1 : 0);

function cookieFetches(name: string, inResponse: boolean): FetchTable {
  return {
    [name]: fetch('str', (call) => repeating(cookies(call, inResponse), pickOf(call))),
    [`${name}_val`]: fetch('sint', (call) => {
      const values = cookies(call, inResponse);
      return repeating((context) => values(context)?.map(leadingInteger), pickOf(call));
    }),
    [`${name}_cnt`]: fetch('sint', (call) => {
      const values = cookies(call, inResponse);
      return (context) => values(context)?.length;
    }),
  };
}

export const COOKIES: FetchTable = {
  ...cookieFetches('req.cook', false),
  ...cookieFetches('cook', false),
  ...cookieFetches('res.cook', true),
  ...cookieFetches('scook', true),
  cookie: fetch('str', (call) => repeating(cookies(call, isResponsePhase(call.phase)), pickOf(call))),
};
