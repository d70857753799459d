import { readText } from '../../io/bytes.ts';
import type { Channel } from '../../stream/channel.ts';
import { ByteReader, readWhole } from '../byte-reader.ts';
import { lowerCase } from '../bytes.ts';
import type { Call } from '../call.ts';
import type { Direction } from '../captures.ts';
import { isResponsePhase, type Reader } from '../context.ts';
import { type Fetch, type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { inspection } from '../inspection.ts';

export function heldText({ held }: Channel): string {
  return readText(held.bytes, held.start, held.end);
}

/** Has `parse` read the bytes of a TCP stream that are waiting to be forwarded. An HTTP stream has no raw bytes. */
export function fromPayload<T>(direction: Direction, parse: (bytes: string) => T | undefined): Reader<T> {
  return ({ stream }) => (stream && !stream.isHttp ? parse(heldText(stream[direction])) : undefined);
}

function slice(bytes: string, start: number, length: number): string | undefined {
  return start + length > bytes.length ? inspection.wantMore() : bytes.slice(start, start + length);
}

function block(call: Call, direction: Direction): Reader<string> {
  const [start, length] = [call.natural(0), call.natural(1)];
  if (length > 0) return fromPayload(direction, (bytes) => slice(bytes, start, length));
  return fromPayload(direction, (bytes) => {
    inspection.wantMore();
    return start > bytes.length ? undefined : bytes.slice(start);
  });
}

/** A block whose length stands in the payload. It starts after that length, or where the third argument says. */
function sizedBlock(call: Call, direction: Direction): Reader<string> {
  const [lengthAt, lengthSize] = [call.natural(0), call.between(1, 1, 4)];
  const isAbsolute = /^\d/.test(call.text(2, ''));
  const start = Number(call.integer(2, 0)) + (isAbsolute ? 0 : lengthAt + lengthSize);
  if (start < 0) call.fail('the block would start before the payload');
  return fromPayload(direction, (bytes) => {
    const length = readWhole(new ByteReader(bytes.slice(lengthAt)), (reader) => reader.number(lengthSize));
    return length === undefined ? inspection.wantMore() : length === 0 ? undefined : slice(bytes, start, length);
  });
}

function length(direction: Direction): Fetch {
  return plainFetch('sint', ({ stream }) => {
    inspection.wantMore();
    const channel = stream?.[direction];
    return channel && channel.held.length + (channel.head?.countedSize ?? 0);
  });
}

/** The TPKT and X.224 headers of a connection request. */
const RDP_HEADER = 11;
const RDP_COOKIE = 'cookie:';

/** The cookie of an RDP connection request, if it is called `name`, which is lower-case or empty. */
export function rdpCookie(bytes: string, name: string): string | undefined {
  const line = bytes.slice(RDP_HEADER);
  if (line.length < RDP_COOKIE.length) return inspection.wantMore();
  if (lowerCase(line.slice(0, RDP_COOKIE.length)) !== RDP_COOKIE) return undefined;
  const [, stated, value, end] = /^ *([^=]*)=([^\r]*)(\r\n)?/.exec(line.slice(RDP_COOKIE.length)) ?? [];
  if (stated !== undefined && name && lowerCase(stated) !== name) return undefined;
  return end ? value : inspection.wantMore();
}

const cookie = fetch('str', (call) => {
  const name = lowerCase(call.text(0, ''));
  return fromPayload('request', (bytes) => rdpCookie(bytes, name));
});

const cookieCount = fetch('sint', (call) => {
  const name = lowerCase(call.text(0, ''));
  return fromPayload('request', (bytes) =>
    rdpCookie(bytes, name) !== undefined ? 1 : inspection.starved ? undefined : 0,
  );
});

const DISTCC_HEADER = 12;
const DISTCC_WITHOUT_BODY = ['DIST', 'ARGC'];

/** A distcc message is a row of four-letter tokens, each with eight hexadecimal digits and most with that many bytes. */
function distcc<T>(
  call: Call,
  give: (parameter: number, bytes: string, bodyStart: number) => T | undefined,
): Reader<T> {
  const wanted = call.parsed(0, 'a token of four letters', (text) => (text.length === 4 ? text : undefined));
  const occurrence = call.natural(1, 1);
  return fromPayload('request', (bytes) => {
    for (let start = 0, seen = 0; start + DISTCC_HEADER <= bytes.length; ) {
      const [, token, digits] = /^(.{4})([\da-f]{8})/is.exec(bytes.slice(start, start + DISTCC_HEADER)) ?? [];
      if (token === undefined) return undefined;
      const parameter = Number.parseInt(digits, 16);
      start += DISTCC_HEADER;
      if (token === wanted && ++seen >= occurrence) return give(parameter, bytes, start);
      if (!DISTCC_WITHOUT_BODY.includes(token)) start += parameter;
    }
    return inspection.wantMore();
  });
}

const directionOf = ({ phase }: Call): Direction => (isResponsePhase(phase) ? 'response' : 'request');

export const PAYLOAD: FetchTable = {
  'req.len': length('request'),
  req_len: length('request'),
  'res.len': length('response'),
  'req.payload': fetch('bin', (call) => block(call, 'request')),
  'res.payload': fetch('bin', (call) => block(call, 'response')),
  payload: fetch('bin', (call) => block(call, directionOf(call))),
  'req.payload_lv': fetch('bin', (call) => sizedBlock(call, 'request')),
  'res.payload_lv': fetch('bin', (call) => sizedBlock(call, 'response')),
  payload_lv: fetch('bin', (call) => sizedBlock(call, directionOf(call))),
  'req.rdp_cookie': cookie,
  rdp_cookie: cookie,
  'req.rdp_cookie_cnt': cookieCount,
  rdp_cookie_cnt: cookieCount,
  distcc_param: fetch('sint', (call) => distcc(call, (parameter) => parameter)),
  distcc_body: fetch('bin', (call) => distcc(call, (size, bytes, start) => slice(bytes, start, size))),
  wait_end: plainFetch('bool', () => (inspection.open ? inspection.wantMore() : true)),
};
