import type { Transport } from '../io/transport.ts';
import { isLegacy } from './framing.ts';
import { CHUNKED, FIELD, type Head } from './head.ts';

/** How names are spelled for a peer that minds their case, by their lower-case form. */
export type Spellings = ReadonlyMap<string, string>;

/** Writes a head as HTTP/1. `tail` is any further field lines, and the empty line. */
export function writeHead(head: Head, transport: Transport, tail: string, spellings: Spellings | undefined): void {
  const { bytes, fields } = head;
  if (head.lineEdited) transport.writeText(startLine(head));
  if (spellings) {
    if (!head.lineEdited) transport.write(bytes, 0, head.lineEnd);
    writeRespelled(head, transport, tail, spellings);
    return;
  }
  // Lines that still lie next to each other go in one copy: an untouched head in a single one.
  let runStart = 0;
  let runEnd = head.lineEdited ? 0 : head.lineEnd;
  for (let at = 0; at < head.count * FIELD; at += FIELD) {
    if (fields[at] !== runEnd) {
      transport.write(bytes, runStart, runEnd);
      runStart = fields[at];
    }
    runEnd = fields[at + 2] + 2;
  }
  transport.write(bytes, runStart, runEnd);
  transport.writeText(tail);
}

/**
 * Removes the length and coding fields that do not describe `bodyLength`, and gives the line that is then missing.
 * No rule can make the next hop see another end of the body than this one does.
 */
export function restoreFraming(head: Head): string {
  const { bodyLength } = head;
  const chunked = bodyLength === CHUNKED;
  const [name, other] = chunked ? ['transfer-encoding', 'content-length'] : ['content-length', 'transfer-encoding'];
  const value = chunked ? 'chunked' : String(bodyLength);
  head.removeAll(other);
  const stated = head.getAll(name);
  const hasField = chunked || bodyLength >= 0;
  if (hasField && stated.length === 1 && stated[0].toLowerCase() === value) return '';
  head.removeAll(name);
  const impliedEmpty = bodyLength === 0 && head.status === 0 && stated.length === 0;
  return hasField && !impliedEmpty ? `${name}: ${value}\r\n` : '';
}

function startLine(head: Head): string {
  const version = isLegacy(head) ? 'HTTP/1.0' : 'HTTP/1.1';
  if (head.status) return `${version} ${head.status} ${head.reason}\r\n`;
  return `${head.method} ${head.impliedOrigin ? withoutOrigin(head.target) : head.target} ${version}\r\n`;
}

function withoutOrigin(target: string): string {
  const path = target.indexOf('/', target.indexOf('//') + 2);
  return path < 0 ? '*' : target.slice(path);
}

function writeRespelled(head: Head, transport: Transport, tail: string, spellings: Spellings): void {
  const respell = (name: string): string => spellings.get(name) ?? name;
  for (let index = 0; index < head.count; index++) {
    transport.writeText(`${respell(head.name(index))}: ${head.value(index)}\r\n`);
  }
  transport.writeText(tail.replace(/^[^:\r\n]+/gm, respell));
}
