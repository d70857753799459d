/** The checks that know a protocol. Their statuses and reasons are HAProxy's. */

import type { Arguments } from '../../../load/arguments.ts';
import { fromHex, toBuffer, wordBytes } from '../../../sample/bytes.ts';
import { type CheckResult, CheckStatus } from '../../../state/check-state.ts';
import { CheckFailure, type Probe } from '../probe.ts';

const { L6OK, L6RSP, L6TOUT, L7OK, L7RSP, L7STS } = CheckStatus;

/** What is said once the connection stands. */
export type Dialogue = (probe: Probe) => Promise<CheckResult>;

const bytes = (hex: string): string => fromHex(hex.replaceAll(' ', '')) ?? '';
const firstLine = (text: string): string => text.split(/[\r\n\0]/, 1)[0];

/** Waits until `isWhole` or the server has no more to say. Silence fails the check with `status`. */
async function answer(
  probe: Probe,
  isWhole: (input: string) => boolean,
  status: CheckStatus,
  step = 2,
): Promise<string> {
  const input = await probe.receive((input, exhausted) => (exhausted || isWhole(input) ? input : undefined));
  if (!input) throw new CheckFailure({ status, info: `TCPCHK got an empty response at step ${step}` });
  return input;
}

export const redis: Dialogue = async (probe) => {
  probe.send('*1\r\n$4\r\nPING\r\n');
  const reply = await answer(probe, (input) => input.includes('\n'), L7STS);
  return reply.includes('+PONG\r\n')
    ? { status: L7OK, info: 'Redis server is ok' }
    : { status: L7STS, info: firstLine(reply) };
};

/** RFC 5321, 4.2: the last line of a reply has no hyphen after its code. */
async function smtpReply(probe: Probe, step: number, silence = L7RSP): Promise<CheckResult> {
  const reply = await answer(probe, (input) => /^(?!\d{3}-).*\r?\n/m.test(input.replaceAll('\r', '')), silence, step);
  const [, code, info] = /^(\d{3})[ \r-]([^\r\n]*)/.exec(reply) ?? [];
  if (!code) throw new CheckFailure({ status: L7RSP, info: firstLine(reply) });
  if (code[0] !== '2') throw new CheckFailure({ status: L7STS, code: Number(code), info });
  return { status: L7OK, code: Number(code), info };
}

export function smtp(args: Arguments): Dialogue {
  const [verb, domain] = args.rest().map(({ text }) => text);
  const hello = domain && (verb === 'EHLO' || verb === 'HELO') ? `${verb} ${domain}` : 'HELO localhost';
  return async (probe) => {
    await smtpReply(probe, 2);
    probe.send(`${hello}\r\n`);
    await smtpReply(probe, 5, L7STS);
    probe.send('QUIT\r\n');
    return smtpReply(probe, 7, L7STS);
  };
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const SSL3_CIPHERS = [...range(0x01, 0x1b), ...range(0x2f, 0x3a)].map((code) => String.fromCharCode(0, code)).join('');

/** An SSL 3.0 hello, whose random part names the check for whoever captures it. An alert is as good as a handshake. */
export const sslHello: Dialogue = async (probe) => {
  const random = `${wordBytes(Date.now() / 1000)}${'HAPROXYSSLCHK\n'.repeat(2)}`;
  probe.timeoutStatus = L6TOUT;
  probe.send(`${bytes('16 0300 0079  01 000075 0300')}${random}${bytes('00 004e')}${SSL3_CIPHERS}${bytes('01 00')}`);
  const reply = await answer(probe, (input) => input.length >= 5, L6RSP);
  return { status: [0x15, 0x16].includes(reply.charCodeAt(0)) ? L6OK : L6RSP };
};

/** A start-up message of protocol 3.0, which a live server answers by asking for a password, or by letting us in. */
export function postgres(args: Arguments): Dialogue {
  args.oneOf(['user']);
  const startUp = `${bytes('0003 0000')}user\0${args.text('a user')}\0\0`;
  return async (probe) => {
    probe.send(wordBytes(startUp.length + 4) + startUp);
    const reply = await answer(probe, (input) => input.length >= 9, L7RSP);
    if (reply[0] === 'E') return { status: L7RSP, info: firstLine(reply.slice(6)) };
    return reply.startsWith('R\0\0\0')
      ? { status: L7OK, info: 'PostgreSQL server is ok' }
      : { status: L7STS, info: 'PostgreSQL unknown error' };
  };
}

const MYSQL_HEADER = 4;
const MYSQL_ERROR = 0xff;

const mysqlPacket = (sequence: number, payload: string): string =>
  String.fromCharCode(payload.length & 0xff, payload.length >> 8, 0, sequence) + payload;

async function mysqlReply(probe: Probe, step: number): Promise<string> {
  const isWhole = (input: string): boolean =>
    input.length > MYSQL_HEADER && input.length >= MYSQL_HEADER + toBuffer(input).readUIntLE(0, 3);
  const reply = await answer(probe, isWhole, L7RSP, step);
  if (!isWhole(reply)) throw new CheckFailure({ status: L7RSP });
  const payload = reply.slice(MYSQL_HEADER);
  if (payload.charCodeAt(0) !== MYSQL_ERROR) return payload;
  throw new CheckFailure({
    status: L7STS,
    code: payload.charCodeAt(1) | (payload.charCodeAt(2) << 8),
    info: payload.slice(3),
  });
}

/** With a user it logs in and out, since MySQL blocks a host that keeps leaving its greeting unanswered. */
export function mysql(args: Arguments): Dialogue {
  const user = args.accept('user') ? args.text('a user') : undefined;
  const isOld = args.more && args.oneOf(['post-41', 'pre-41']) === 'pre-41';
  const capabilities = isOld ? bytes('0080 000001') : bytes('00820000 00800001 21') + '\0'.repeat(23);
  return async (probe) => {
    const version = firstLine((await mysqlReply(probe, user ? 3 : 2)).slice(1));
    if (user) {
      probe.send(mysqlPacket(1, `${capabilities}${user}\0\0`) + mysqlPacket(0, bytes('01')));
      await mysqlReply(probe, 4);
    }
    return { status: L7OK, info: version };
  };
}

/** The offset of a BER element's content (X.690, 8.1.3). */
function contentOf(message: string, element: number): number {
  const length = message.charCodeAt(element + 1);
  return element + 2 + (length & 0x80 ? length & 0x7f : 0);
}

/** An anonymous simple bind (RFC 4511, 4.2). */
export const ldap: Dialogue = async (probe) => {
  probe.send(bytes('300c 020101 6007 020103 0400 8000'));
  const reply = await answer(probe, (input) => input.length >= 14, L7RSP);
  const messageId = contentOf(reply, 0);
  const result = contentOf(reply, messageId + 3);
  const isBindResponse =
    reply[0] === bytes('30') &&
    reply.startsWith(bytes('020101 61'), messageId) &&
    reply.startsWith(bytes('0a01'), result);
  if (!isBindResponse) return { status: L7RSP, info: 'Not LDAPv3 protocol' };
  const code = reply.charCodeAt(result + 2);
  return code === 0
    ? { status: L7OK, info: 'Success' }
    : { status: L7STS, code, info: 'See RFC: http://tools.ietf.org/html/rfc4511#section-4.1.9' };
};
