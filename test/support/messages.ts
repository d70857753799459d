import fc from 'fast-check';

/** Mostly the first, so that most messages have only one thing wrong with them. */
const mostly = (usual: string, ...odd: string[]) =>
  fc.oneof({ weight: 9, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const several = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((all) => all.join(''));

const lineEnd = fc.oneof({ weight: 40, arbitrary: fc.constant('\r\n') }, fc.constantFrom('\n', '\n', '\r', '\r\r\n'));

const plainField = joined(
  mostly('X-Name', 'x_y', 'X Y', 'X\0', '', ' X', 'X\xe9', '"X"', 'X\t'),
  mostly(': ', ':', ' : ', ':\t '),
  mostly('value', '', 'a\0b', 'a\rb', '\xff', 'a\r\n b', 'a\r\n\tContent-Length: 1', 'trailing \t', 'v'.repeat(9000)),
  lineEnd,
);

const framingField = joined(
  fc.oneof(
    joined(
      mostly('Content-Length: ', 'Content-Length : ', 'content-length:', 'Content_Length: ', ' Content-Length: '),
      fc.constantFrom(
        '5',
        '5',
        '0',
        '4',
        '05',
        '5, 5',
        '5,6',
        '+5',
        '-5',
        '0x5',
        '5 5',
        '',
        '5,',
        '5\v',
        '1e1',
        '9'.repeat(20),
      ),
    ),
    joined(
      mostly('Transfer-Encoding: ', 'Transfer-Encoding : ', 'transfer-encoding:\t', 'Transfer-Encoding:\r\n '),
      fc.constantFrom(
        'chunked',
        'Chunked',
        'gzip, chunked',
        'chunked, gzip',
        'chunked, chunked',
        'identity',
        'xchunked',
        '',
        '\vchunked',
        'chunked;q=1',
      ),
    ),
    fc.constantFrom(
      'Connection: close',
      'Connection: keep-alive, x-name',
      'Connection: content-length',
      'TE: gzip',
      'Host: a',
      'Host: b',
    ),
  ),
  lineEnd,
);

const chunk = joined(
  mostly('5', '05', '0x5', '+5', ' 5', '5 ', '5;a=b', '5;a="\n"', '5 5', '4', '6', 'f'.repeat(17), ''),
  lineEnd,
  fc.constant('hello'),
  lineEnd,
);

const chunkedBody = joined(several(chunk, 2), mostly('0', '00', '0;x', '-0'), lineEnd, several(plainField, 1), lineEnd);

const fields = fc.oneof(
  { weight: 30, arbitrary: several(fc.oneof({ weight: 3, arbitrary: plainField }, framingField), 3) },
  fc.integer({ min: 96, max: 104 }).map((count) => 'X: y\r\n'.repeat(count)),
);

/** Fields, the empty line and a body, which agree with each other more often than not. */
const rest = fc.oneof(
  joined(fields, lineEnd),
  joined(fields, fc.constant('Content-Length: 5\r\n'), lineEnd, fc.constant('hello')),
  joined(fields, fc.constant('Transfer-Encoding: chunked\r\n'), lineEnd, chunkedBody),
  joined(framingField, several(framingField, 1), lineEnd, fc.oneof(fc.constant('hello'), chunkedBody)),
);

/** Requests and responses, valid and not, as Latin-1. */
export const anyRequest = joined(
  mostly('', '\r\n', '\n', ' '),
  mostly('POST', 'GET', 'post', 'P\0ST', 'M-SEARCH', ''),
  mostly(' ', '  ', '\t'),
  mostly('/a?b', '*', 'http://a/b', 'http://b/', 'http://a:80/', '/a#b', '/\xe9', '/a b', '/\0', ''),
  mostly(' HTTP/1.1', ' HTTP/1.0', ' HTTP/1.2', ' http/1.1', ' HTTP/1.', ' HTTP/1.1 ', ''),
  lineEnd,
  fc.constant('Host: a\r\n'),
  rest,
);

export const anyResponse = joined(
  mostly('', '\r\n', 'HTTP/1.1 100 Continue\r\n\r\n', 'junk'),
  mostly('HTTP/1.1 ', 'HTTP/1.0 ', 'HTTP/1.1  ', 'HTTP/1.1', 'ICY '),
  mostly('200 OK', '200', '200 ', '204 No Content', '304 Not Modified', '200OK', '999 \xe9', '101 Switching'),
  lineEnd,
  rest,
);

export interface Message {
  head: string;
  body: string;
  /** What follows it. Undefined if the message is not complete. */
  rest: string | undefined;
}

/**
 * Reads what a proxy has sent, and throws unless every parser would find the same end: one plain length or plain
 * chunks, CRLF only, and token names. It shares no code with the engine.
 */
export function readStrictly(text: string): Message | undefined {
  const headEnd = text.indexOf('\r\n\r\n') + 4;
  if (headEnd < 4) return undefined;
  const head = text.slice(0, headEnd);
  const [startLine, ...lines] = head.slice(0, -4).split('\r\n');
  const framing = lines.filter((line) => /^(content-length|transfer-encoding):/i.test(line));
  const sound = (line: string) => /^[!#$%&'*+.^_`|~\w-]+: [^\r\n]*$/.test(line);
  const plain = /^(content-length: \d{1,16}|transfer-encoding: chunked)?$/i.test(framing.join());
  if (/[\r\n]/.test(startLine) || !lines.every(sound) || !plain) throw new Error(`ambiguous: ${JSON.stringify(head)}`);

  let rest = text.slice(headEnd);
  if (/^HTTP\S+ (1..|204|304)/.test(startLine)) return { head, body: '', rest };
  if (!/^transfer/i.test(framing[0] ?? '')) {
    const length = framing[0] ? Number(framing[0].split(' ')[1]) : startLine.startsWith('HTTP') ? rest.length : 0;
    return { head, body: rest.slice(0, length), rest: rest.length < length ? undefined : rest.slice(length) };
  }
  for (let body = ''; ; ) {
    const last = /^0\r\n((?:[^\r\n]+\r\n)*)\r\n/.exec(rest);
    if (last && !last[1].split('\r\n').slice(0, -1).every(sound)) throw new Error(`ambiguous trailers: ${last[1]}`);
    if (last) return { head, body: `${body}|${last[1]}`, rest: rest.slice(last[0].length) };
    const size = /^([1-9A-F][\dA-F]*)\r\n/.exec(rest);
    const end = size ? size[0].length + Number.parseInt(size[1], 16) : Number.POSITIVE_INFINITY;
    if (!size || rest.length < end + 2) {
      if (!size && !/^([\dA-F]*\r?$|0\r\n)/.test(rest)) throw new Error(`ambiguous chunk: ${JSON.stringify(rest)}`);
      return { head, body, rest: undefined };
    }
    if (!rest.startsWith('\r\n', end)) throw new Error(`ambiguous chunk: ${JSON.stringify(rest)}`);
    body += rest.slice(size[0].length, end);
    rest = rest.slice(end + 2);
  }
}

/** The complete messages in `text`, as one string each. */
export function messagesIn(text: string): string[] {
  const message = readStrictly(text);
  return message?.rest === undefined ? [] : [message.head + message.body, ...messagesIn(message.rest)];
}
