/** Lines, or a text of lines. */
export type Payload = string | Iterable<string>;

/** A command and its payload must fit in `tune.bufsize`. This leaves room even where that was halved to 8 KiB. */
export const DEFAULT_PAYLOAD_BYTES = 7000;

/**
 * A payload as pieces of whole lines, each at most `maxBytes` unless one line alone is longer. Blank lines are left
 * out: one would end the payload, and HAProxy would run the rest as commands.
 */
export function* splitPayload(payload: Payload, maxBytes: number, encoding: BufferEncoding): Generator<string> {
  // Text of one byte a character, with no line to leave out, can be cut without looking at each line.
  if (
    typeof payload === 'string' &&
    encoding === 'latin1' &&
    payload.endsWith('\n') &&
    !/\r|\n[ \t]*\n/.test(`\n${payload}`)
  ) {
    for (let start = 0, end = 0; start < payload.length; start = end) {
      end = Math.max(payload.lastIndexOf('\n', start + maxBytes - 1), payload.indexOf('\n', start)) + 1;
      yield payload.slice(start, end);
    }
    return;
  }
  let piece = '';
  let bytes = 0;
  for (const text of typeof payload === 'string' ? [payload] : payload) {
    for (const line of /[\r\n]/.test(text) ? text.split(/\r\n?|\n/) : [text]) {
      if (/^[ \t]*$/.test(line)) continue;
      const size = Buffer.byteLength(line, encoding) + 1;
      if (bytes > 0 && bytes + size > maxBytes) {
        yield piece;
        piece = '';
        bytes = 0;
      }
      piece += `${line}\n`;
      bytes += size;
    }
  }
  if (bytes > 0) yield piece;
}
