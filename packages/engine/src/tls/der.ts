// As much of DER (X.690) and PEM (RFC 7468) as it takes to read certificates, revocation lists and sessions.
import { toBuffer } from '../sample/bytes.ts';

export enum Tag {
  Integer = 0x02,
  OctetString = 0x04,
  UtcTime = 0x17,
  GeneralizedTime = 0x18,
  Sequence = 0x30,
  /** Add the number in brackets. */
  Explicit = 0xa0,
}

export interface Element {
  readonly tag: number;
  readonly content: Buffer;
}

/** The elements that stand side by side in `bytes`. It throws a RangeError if one is cut short. */
function elements(bytes: Buffer): Element[] {
  const found: Element[] = [];
  for (let at = 0; at < bytes.length; ) {
    const first = bytes.readUInt8(at + 1);
    const lengthBytes = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + lengthBytes;
    const end = start + (first < 0x80 ? first : bytes.readUIntBE(at + 2, lengthBytes));
    if (end > bytes.length) throw new RangeError('a DER element is cut short');
    found.push({ tag: bytes[at], content: bytes.subarray(start, end) });
    at = end;
  }
  return found;
}

export function children(parent: Element | undefined): Element[] {
  return parent ? elements(parent.content) : [];
}

/** The fields of the one sequence that `bytes` holds. */
export function fields(bytes: Buffer): Element[] {
  return children(elements(bytes)[0]);
}

export function objectId({ content }: Element): string {
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of content) {
    arc = arc * 128 + (byte & 0x7f);
    if (byte >= 0x80) continue;
    arcs.push(arc);
    arc = 0;
  }
  const root = Math.min(2, Math.floor(arcs[0] / 40));
  return [root, arcs[0] - 40 * root, ...arcs.slice(1)].join('.');
}

/** An integer's bytes, without the zero that keeps it positive. */
export function magnitude({ content }: Element): string {
  return content.toString('latin1', content.length > 1 && content[0] === 0 ? 1 : 0);
}

/** Reads UTCTime and GeneralizedTime (RFC 5280, 4.1.2.5). */
export function dateOf(time: string): Date {
  const full = time.length > 13 ? time : `${time < '50' ? '20' : '19'}${time}`;
  return new Date(full.replace(/(....)(..)(..)(..)(..)(..).*/, '$1-$2-$3T$4:$5:$6Z'));
}

/** The blocks whose label ends in `kind`, whole. Text between blocks is a comment. */
export function pemBlocks(text: string, kind: string): string[] {
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z\d ]+)-----[\s\S]*?-----END \1-----/g)];
  return blocks.filter(([, label]) => label.endsWith(kind)).map(([block]) => `${block}\n`);
}

export function pemContent(block: string): Buffer {
  return toBuffer(atob(block.replace(/-----.*?-----/g, '')));
}
