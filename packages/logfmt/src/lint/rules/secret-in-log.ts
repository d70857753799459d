import type { ValueItem } from '../../syntax/tree.ts';
import { quoteItem, slotsOf, tagOf } from '../items.ts';
import type { FormatRule, Subject } from '../rule.ts';

const SECRET_NAME =
  /(authorization|cookies?|passw(or)?d|secret|token|bearer|jwt|api[-_]?key|auth_pass)(\)|$)|\bs?cook\(/i;
const SECRET_FETCH = /^http_auth_(pass|bearer)$|_secret(_0)?$|_session_key$|^(re[qs]\.|s)?cook(ie)?$/;
/** After one of these, the secret cannot be read back. */
const ONE_WAY = /^(sha1|sha2|digest|hmac|crc32c?|djb2|sdbm|wt6|xxh\d+|length|bool|jwt_\w+|map(?!_regm).*)$/;

/** What the item gives away, if anything. */
function secretIn(item: ValueItem, { captures }: Subject): string | undefined {
  if (item.kind === 'expression' && item.expression.converters.some(({ name }) => ONE_WAY.test(name))) return undefined;
  const captured = slotsOf(item, captures).find((name) => SECRET_NAME.test(name));
  if (captured) return `the captured '${captured}'`;
  if (item.kind === 'tag') return captures?.cookie && tagOf(item)?.field.endsWith('_cookie') ? 'a cookie' : undefined;
  const { name, args } = item.expression.fetch;
  const isNamedSecret = (name === 'var' || name.endsWith('hdr')) && SECRET_NAME.test(args[0]?.value ?? '');
  return isNamedSecret || SECRET_FETCH.test(name) ? 'what looks like a credential' : undefined;
}

export const secretInLog: FormatRule = {
  name: 'secret-in-log',
  severity: 'warning',
  summary: 'Credentials, cookies or TLS keys go into the log.',
  explanation:
    'Whoever reads the log could act as the user. The rule goes by the names of fetches, variables and captured headers. ' +
    'A hash still lets you follow one user through the log.',
  example: { bad: '%ci %[var(txn.api_key)]', good: '%ci %[var(txn.api_key),sha2,hex]' },
  *check(subject) {
    if (!subject.isLog) return;
    for (const item of subject.values) {
      const secret = secretIn(item, subject);
      if (!secret) continue;
      yield {
        message: `${quoteItem(subject, item)} writes ${secret} to the log`,
        span: item.span,
        help: "Leave it out, or log a hash of it with the converters 'sha2,hex'.",
      };
    }
  },
};
