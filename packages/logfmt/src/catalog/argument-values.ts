import { isAtLeast, type Release } from '../syntax/releases.ts';
import type { ArgumentType } from './signature.ts';

/** Says what the argument should have been, or nothing when it is good. */
export type ValueCheck = (value: string, release: Release) => string | undefined;

const expect =
  (isGood: (value: string) => boolean, wanted: string): ValueCheck =>
  (value) =>
    isGood(value) ? undefined : wanted;
const matching = (pattern: RegExp, wanted: string): ValueCheck => expect((value) => pattern.test(value), wanted);
const oneOf = (...words: string[]): ValueCheck =>
  expect((value) => words.includes(value), `one of ${words.filter(Boolean).join(', ')}`);
const orEmpty =
  (check: ValueCheck): ValueCheck =>
  (value, release) =>
    value === '' ? undefined : check(value, release);

const isInteger = (value: string): boolean => /^[+-]?\d+$/.test(value);
const isIpv4 = (value: string): boolean => /^((25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(?!$)|$)){4}$/.test(value);
const isIpv6 = (value: string): boolean => /^[\da-f:.]+$/i.test(value) && URL.canParse(`http://[${value}]`);
const isPrefix = (value: string, bits: number): boolean => /^\d+$/.test(value) && Number(value) <= bits;

/** Only what every regex dialect refuses: PCRE accepts much that JavaScript does not. */
function hasClosedBrackets(pattern: string): boolean {
  let depth = 0;
  for (const char of pattern.replace(/\\Q.*?(\\E|$)|\\./gs, 'x').replace(/\[\^?\]?(\[:\w+:\]|[^\]])*\]/g, 'x')) {
    if (char === '(') depth++;
    else if (char === ')') depth--;
    if (depth < 0 || char === '[' || char === '\\') return false;
  }
  return depth === 0;
}

export const TYPE_CHECKS: Partial<Record<ArgumentType, ValueCheck>> = {
  integer: expect(isInteger, 'a whole number'),
  ipv4: expect(isIpv4, 'an IPv4 address'),
  ipv6: expect(isIpv6, 'an IPv6 address'),
  mask4: expect((value) => isPrefix(value, 32) || isIpv4(value), 'an IPv4 mask, such as 24'),
  mask6: expect((value) => isPrefix(value, 128) || isIpv6(value), 'an IPv6 mask, such as 64'),
  field: matching(/^\d+(\.\d+)*$/, 'a field number, such as 1.2'),
  regex: expect((value) => value !== '' && hasClosedBrackets(value), 'a regex whose brackets are all closed'),
  server: matching(/./, 'the name of a server'),
  userlist: matching(/./, 'the name of a userlist'),
};

/** The scopes with a `p` are those of the parent stream. */
export const checkVariableName: ValueCheck = (value, release) => {
  const scopes = `proc|sess|txn|req|res|check${isAtLeast(release, '3.0') ? '|psess|ptxn|preq|pres' : ''}`;
  if (new RegExp(`^(${scopes})\\.[\\w.]+$`).test(value)) return undefined;
  return "a variable name: proc., sess., txn., req., res. or check., then letters, digits, '_' and '.'";
};

const variable = checkVariableName;
const operand: ValueCheck = (value, release) =>
  value === '' || isInteger(value) || !variable(value, release) ? undefined : 'a whole number or a variable name';
const anything: ValueCheck = () => undefined;
const timeUnit = oneOf('s', 'ms', 'us');
const separators = matching(/./s, 'at least one separator');
const position = expect((value) => Number(value) !== 0, 'a position other than 0');
const condition = oneOf('ifexists', 'ifnotexists', 'ifempty', 'ifnotempty', 'ifset', 'ifnotset', 'ifgt', 'iflt');
const digest = matching(/^(rsa-)?(md|sha|sm3|blake2|ripemd|rmd|whirlpool|ssl3-|null)/i, 'a digest, such as sha256');
const uuidVersion: ValueCheck = (value, release) =>
  (isAtLeast(release, '3.0') ? oneOf('4', '7') : oneOf('4'))(value, release);

type Row = readonly [names: string, ...checks: ValueCheck[]];

const byName = (rows: readonly Row[]): ReadonlyMap<string, readonly ValueCheck[]> =>
  new Map(rows.flatMap(([names, ...checks]) => names.split(' ').map((name) => [name, checks] as const)));

/** What single fetches ask of each argument, beyond its type. */
export const FETCH_CHECKS = byName([
  ['var', variable],
  ['bin', matching(/^([\da-f]{2})+$/i, 'pairs of hexadecimal digits')],
  ['distcc_body distcc_param', matching(/^.{4}$/, 'a token of four characters')],
  ['bool', matching(/^(true|false|0|1)$/i, 'one of true, false, 0, 1')],
  ['date', anything, timeUnit],
  ['accept_date request_date', timeUnit],
  ['fc_rtt fc_rttvar bc_rtt bc_rttvar', oneOf('ms', 'us')],
  ['uuid', uuidVersion],
  [
    'ssl_c_i_dn ssl_c_r_dn ssl_c_s_dn ssl_f_i_dn ssl_f_s_dn ssl_s_i_dn ssl_s_s_dn',
    anything,
    anything,
    oneOf('', 'rfc2253'),
  ],
]);

/** What single converters ask of each argument, beyond its type. */
export const CONVERTER_CHECKS = byName([
  ['add and div mod mul or sub xor', operand],
  ['bytes', operand, operand],
  ['concat add_item', anything, orEmpty(variable)],
  ['strcmp secure_memcmp unset-var', variable],
  ['set-var', variable, condition, condition, condition, condition],
  ['field word', position, separators],
  ['json', oneOf('', 'ascii', 'utf8', 'utf8s', 'utf8p', 'utf8ps')],
  ['json_query', matching(/./, 'a JSON path'), oneOf('', 'int')],
  ['jwt_header_query jwt_payload_query', anything, oneOf('', 'int')],
  [
    'protobuf ungrpc',
    anything,
    matching(/^(([su]?int|s?fixed)(32|64)|bool|enum|double|float|binary)$/, 'a Protocol Buffers type'),
  ],
  ['http_date', anything, timeUnit],
  ['regsub', anything, anything, matching(/^[gi]*$/, 'the flags g and i')],
  ['sha2', oneOf('224', '256', '384', '512')],
  ['digest hmac', digest],
  ['url_enc', oneOf('', 'query')],
  ['be2dec le2dec', anything, matching(/^[1-8]$/, 'a chunk size from 1 to 8')],
  ['be2hex', anything, expect((value) => Number(value) > 0, 'a chunk size above 0')],
  ['aes_gcm_dec aes_gcm_enc aes_cbc_dec aes_cbc_enc', oneOf('128', '192', '256')],
]);
