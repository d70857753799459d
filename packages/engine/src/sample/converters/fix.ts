// The Financial Information eXchange protocol: `tag=value` pairs, each ended by the byte 1.
import { type ConverterTable, converter, plainConverter } from '../definitions.ts';
import { inspection } from '../inspection.ts';

const TAGS: Record<string, number | undefined> = {
  beginstring: 8,
  bodylength: 9,
  checksum: 10,
  msgtype: 35,
  sendercompid: 49,
  targetcompid: 56,
};
const HEADER = /^8=(?:FIX\.4\.[0-4]|FIXT\.1\.1)\x019=(\d+)\x01/;
const BODY = /^35=[^\x01]+\x01(?:\d+=[^\x01]+\x01)*$/;
const SHORTEST_MESSAGE = '8=FIX.4.0|9=5|35=A|10=000|'.length;
const TRAILER_LENGTH = '10=000|'.length;

function isValid(bytes: string): boolean | undefined {
  if (bytes.length < SHORTEST_MESSAGE) return inspection.wantMore();
  const header = HEADER.exec(bytes);
  if (!header) return false;
  const end = header[0].length + Number(header[1]);
  if (bytes.length < end + TRAILER_LENGTH) return inspection.wantMore();
  let sum = 0;
  for (let index = 0; index < end; index++) sum += bytes.charCodeAt(index);
  const trailer = `10=${`${sum % 256}`.padStart(3, '0')}\x01`;
  return BODY.test(bytes.slice(header[0].length, end)) && bytes.startsWith(trailer, end);
}

function tagValue(bytes: string, wanted: number): string | undefined {
  for (const pair of bytes.split('\x01').slice(0, -1)) {
    const [, tag, value] = /^(\d+)=(.+)$/s.exec(pair) ?? [];
    if (Number(tag) === wanted) return value;
    if (tag === undefined || Number(tag) === TAGS.checksum) return undefined;
  }
  return inspection.wantMore();
}

export const FIX: ConverterTable = {
  fix_is_valid: plainConverter('bin', 'bool', isValid),
  fix_tag_value: converter('bin', 'bin', (call) => {
    const tag = call.parsed(0, "a tag's number or name", (text) =>
      /^[1-9]\d*$/.test(text) ? Number(text) : TAGS[text.toLowerCase()],
    );
    return (bytes) => tagValue(bytes, tag);
  }),
};
