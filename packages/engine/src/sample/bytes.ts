const NOT_ASCII = /[\x80-\xff]/;

export function toBuffer(bytes: string): Buffer {
  return Buffer.from(bytes, 'latin1');
}

/** Only A to Z change: the other bytes may be parts of UTF-8 sequences. */
export function lowerCase(text: string): string {
  return NOT_ASCII.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text.toLowerCase();
}

export function upperCase(text: string): string {
  return NOT_ASCII.test(text) ? text.replace(/[a-z]+/g, (run) => run.toUpperCase()) : text.toUpperCase();
}

export function toHex(bytes: string): string {
  return toBuffer(bytes).toString('hex').toUpperCase();
}

export function fromHex(text: string): string | undefined {
  return /^(?:[0-9a-f]{2})*$/i.test(text) ? Buffer.from(text, 'hex').toString('latin1') : undefined;
}

/** Unlike Node's decoder, this one refuses stray characters and missing padding. */
export function fromBase64(text: string): string | undefined {
  const valid = text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
  return valid ? Buffer.from(text, 'base64').toString('latin1') : undefined;
}

export function fromBase64Url(text: string): string | undefined {
  const valid = text.length % 4 !== 1 && /^[\w-]*$/.test(text);
  return valid ? Buffer.from(text, 'base64url').toString('latin1') : undefined;
}

/** Four bytes in network order. */
export function wordBytes(word: number): string {
  return String.fromCharCode(word >>> 24, (word >>> 16) & 255, (word >>> 8) & 255, word & 255);
}

/** Takes a time that depends on the lengths alone. */
export function secretsEqual(left: string, right: string): boolean {
  if (left.length !== right.length) return false;
  let difference = 0;
  for (let index = 0; index < left.length; index++) difference |= left.charCodeAt(index) ^ right.charCodeAt(index);
  return difference === 0;
}

const isBlank = (text: string, position: number): boolean => text[position] === ' ' || text[position] === '\t';

/** String's own `trim` would also take the byte A0, which may end a UTF-8 sequence. */
export function trimBlanks(text: string, from = 0, to = text.length): string {
  let [start, end] = [from, to];
  while (start < end && isBlank(text, start)) start++;
  while (end > start && isBlank(text, end - 1)) end--;
  return text.slice(start, end);
}
