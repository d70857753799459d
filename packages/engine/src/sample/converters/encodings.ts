import { fromBase64, fromBase64Url, toBuffer, toHex, wordBytes } from '../bytes.ts';
import type { Call } from '../call.ts';
import { type ConverterTable, converter, plainConverter } from '../definitions.ts';
import { low32, wrap } from '../integers.ts';

/** `be2dec` and `be2hex`: the bytes in chunks, each spelled out, with a separator between them. */
function chunked(call: Call, size: number, spell: (chunk: string) => string): (bytes: string) => string {
  const separator = call.text(0, '');
  const truncate = call.between(2, 0, 1, 0) === 1;
  return (bytes) => {
    if (size === 0) return spell(bytes);
    const chunks = [];
    const end = truncate ? bytes.length - (bytes.length % size) : bytes.length;
    for (let start = 0; start < end; start += size) chunks.push(spell(bytes.slice(start, start + size)));
    return chunks.join(separator);
  };
}

/** A `+` is a space in a form, and after a `?`. A broken escape fails the whole text. */
function decodeUrl(text: string, inForm: boolean): string | undefined {
  if (/%(?![\da-f]{2})/i.test(text)) return undefined;
  const query = inForm ? -1 : text.includes('?') ? text.indexOf('?') : text.length;
  return text.replace(/%..|\+/g, (found, position: number) => {
    if (found === '+') return position > query ? ' ' : '+';
    return String.fromCharCode(Number.parseInt(found.slice(1), 16));
  });
}

export const ENCODINGS: ConverterTable = {
  base64: plainConverter('bin', 'str', (bytes) => toBuffer(bytes).toString('base64')),
  b64dec: plainConverter('str', 'bin', fromBase64),
  ub64enc: plainConverter('bin', 'str', (bytes) => toBuffer(bytes).toString('base64url')),
  ub64dec: plainConverter('str', 'bin', fromBase64Url),
  hex: plainConverter('bin', 'str', toHex),
  hex2i: plainConverter('str', 'sint', (text) => (/^[\da-f]*$/i.test(text) ? wrap(BigInt(`0x0${text}`)) : undefined)),
  htonl: plainConverter('sint', 'bin', (value) => wordBytes(low32(value))),
  be2dec: converter('bin', 'str', (call) =>
    chunked(call, call.between(1, 1, 8), (chunk) => `${BigInt(`0x${toHex(chunk)}`)}`),
  ),
  be2hex: converter('bin', 'str', (call) => chunked(call, call.natural(1, 0), toHex)),
  url_dec: converter('str', 'str', (call) => {
    const inForm = call.integer(0, 0) !== 0;
    return (text) => decodeUrl(text, inForm);
  }),
  url_enc: converter('str', 'str', (call) => {
    const reserved = call.choice(0, { query: /[^\w.~-]/g }, /[^\w.~-]/g);
    return (text) => text.replace(reserved, (byte) => `%${toHex(byte)}`);
  }),
};
