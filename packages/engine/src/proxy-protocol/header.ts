// The PROXY protocol's header, versions 1 and 2. Section numbers are those of its specification. Bytes are Latin-1.
import { SocketAddress } from '../io/address.ts';
import { IpAddress } from '../io/ip.ts';
import { ByteReader, readWhole } from '../sample/byte-reader.ts';
import { toBuffer, wordBytes } from '../sample/bytes.ts';
import { crc32c } from '../sample/hashes.ts';
import { type Endpoints, Field, type ProxyHeader } from '../state/proxy-header.ts';

const V1_SIGNATURE = 'PROXY ';
const V2_SIGNATURE = '\r\n\r\n\0\r\nQUIT\n';
const V1_LONGEST = 107;
const V2_FIXED = 16;
const [LOCAL, PROXY] = [0x20, 0x21];
const [UNSPECIFIED, TCP4, TCP6] = [0x00, 0x11, 0x21];
const NO_CHECKSUM = wordBytes(0);
export const LONGEST_FIELDS: Readonly<Record<number, number | undefined>> = {
  [Field.Authority]: 255,
  [Field.UniqueId]: 128,
};

export type Refusal = 'foreign' | 'invalid' | 'unhandled';
export type Parsed = { readonly header: ProxyHeader; readonly length: number } | 'incomplete' | Refusal;

/** Reads the header that `bytes` starts with. Any beginning of a good one is `incomplete`. */
export function parseHeader(bytes: string): Parsed {
  if (bytes.startsWith(V1_SIGNATURE)) return parseV1(bytes);
  if (bytes.startsWith(V2_SIGNATURE)) return parseV2(bytes);
  return V1_SIGNATURE.startsWith(bytes) || V2_SIGNATURE.startsWith(bytes) ? 'incomplete' : 'foreign';
}

/** 2.1 */
function parseV1(bytes: string): Parsed {
  const length = bytes.slice(0, V1_LONGEST).indexOf('\n') + 1;
  if (length === 0) return bytes.length < V1_LONGEST ? 'incomplete' : 'invalid';
  if (bytes[length - 2] !== '\r') return 'invalid';
  const [, protocol, ...words] = bytes.slice(0, length - 2).split(' ');
  if (protocol === 'UNKNOWN') return { header: { endpoints: undefined, fields: new Map() }, length };
  if (protocol !== 'TCP4' && protocol !== 'TCP6') return 'unhandled';
  const [source, destination] = [0, 1].map((side) => {
    const [ip, port] = [IpAddress.parse(words[side] ?? ''), words[side + 2]];
    const isGood = ip?.family === Number(protocol[3]) && /^\d{1,5}$/.test(port) && Number(port) <= 0xffff;
    return isGood ? new SocketAddress(ip, Number(port)) : undefined;
  });
  if (words.length !== 4 || !source || !destination) return 'invalid';
  return { header: { endpoints: { source, destination }, fields: new Map() }, length };
}

/** 2.2 */
function parseV2(bytes: string): Parsed {
  if (bytes.length < V2_FIXED) return 'incomplete';
  const reader = new ByteReader(bytes.slice(V2_SIGNATURE.length));
  const [command, transport, size] = [reader.number(1), reader.number(1), reader.number(2)];
  if (command !== LOCAL && command !== PROXY) return command >> 4 === 2 ? 'invalid' : 'foreign';
  if (reader.remaining < size) return 'incomplete';
  const length = V2_FIXED + size;
  // With any other command or transport, the connection's own addresses stand, and the rest is skipped.
  const family = command === LOCAL ? undefined : transport === TCP4 ? 4 : transport === TCP6 ? 6 : undefined;
  if (!family) return { header: { endpoints: undefined, fields: new Map() }, length };
  const header = readWhole(reader.take(size), (body) => {
    const endpoints = readEndpoints(body, family);
    const fields = readFields(body, bytes.slice(0, length));
    return fields && { endpoints, fields };
  });
  return header ? { header, length } : 'invalid';
}

function readEndpoints(body: ByteReader, family: 4 | 6): Endpoints {
  const ip = (): IpAddress => IpAddress.fromBytes(toBuffer(body.text(family === 4 ? 4 : 16)), 0, family);
  const [source, destination] = [ip(), ip()].map((address) => new SocketAddress(address, body.number(2)));
  return { source, destination };
}

function readFields(body: ByteReader, whole: string): Map<number, string> | undefined {
  const fields = new Map<number, string>();
  while (body.remaining > 0) {
    const [type, value] = [body.number(1), body.prefixed(2).text()];
    if (value.length > (LONGEST_FIELDS[type] ?? value.length)) return undefined;
    if (type === Field.Checksum) {
      // 2.2.3: it covers the whole header, with zeros in its own place.
      const end = whole.length - body.remaining;
      const blanked = whole.slice(0, end - NO_CHECKSUM.length) + NO_CHECKSUM + whole.slice(end);
      if (fields.has(type) || value !== wordBytes(crc32c(blanked))) return undefined;
    }
    fields.set(type, value);
  }
  return fields;
}

/** Both ends in one family: IPv4 is mapped into IPv6 if the other end needs that. A Unix socket has none. */
function commonFamily(endpoints: Endpoints | undefined): { ips: IpAddress[]; ports: number[] } | undefined {
  const { source, destination } = endpoints ?? {};
  if (!source?.ip || !destination?.ip) return undefined;
  const family = source.ip.family === destination.ip.family ? source.ip.family : 6;
  const ips = [source.ip, destination.ip].map((ip) => new IpAddress(family, ip.word0, ip.word1, ip.word2, ip.word3));
  return { ips, ports: [source.port, destination.port] };
}

export function formatV1(endpoints: Endpoints | undefined): string {
  const ends = commonFamily(endpoints);
  const words = ends ? [`TCP${ends.ips[0].family}`, ...ends.ips, ...ends.ports] : ['UNKNOWN'];
  return `${V1_SIGNATURE}${words.join(' ')}\r\n`;
}

const shortBytes = (value: number): string => String.fromCharCode(value >> 8, value & 0xff);

export function formatField(type: Field, value: string | undefined): string {
  return value ? String.fromCharCode(type) + shortBytes(value.length) + value : '';
}

/** `fields` come from `formatField`. */
export function formatV2(endpoints: Endpoints | undefined, fields = '', withChecksum = false): string {
  const ends = commonFamily(endpoints);
  const kind = ends ? [PROXY, ends.ips[0].family === 4 ? TCP4 : TCP6] : [LOCAL, UNSPECIFIED];
  const addresses = ends
    ? [...ends.ips.map((ip) => ip.toBytes().toString('latin1')), ...ends.ports.map(shortBytes)]
    : [];
  const write = (checksum: string): string => {
    const body = addresses.join('') + formatField(Field.Checksum, checksum) + fields;
    return V2_SIGNATURE + String.fromCharCode(...kind) + shortBytes(body.length) + body;
  };
  return write(withChecksum ? wordBytes(crc32c(write(NO_CHECKSUM))) : '');
}
