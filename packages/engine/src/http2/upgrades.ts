import { listItems } from '../http/framing.ts';
import type { Head } from '../http/head.ts';
import { isToken } from '../http/head-parser.ts';

// Rules and HTTP/1 peers know an upgrade as a GET and a 101. HTTP/2 has an extended CONNECT and a 200 (RFC 8441).

/** RFC 6455, 1.3. */
const WEBSOCKET_GUID = '258EAFA5-E914-47DA-95CA-C5AB0DC85B11';

/** A tunnel that spoke HTTP/2 to the server would carry requests past every rule. */
const isAllowed = (protocol: string): boolean => isToken(protocol) && !/^h2c?$/i.test(protocol);
const isWebSocket = (protocol: string | undefined): boolean => protocol?.toLowerCase() === 'websocket';

/** Makes a request ask for `protocol` in HTTP/1's way, and says whether that could be done. */
export function askForUpgrade(head: Head, protocol: string): boolean {
  if (!isAllowed(protocol) || !head.append('upgrade', protocol) || !head.append('connection', 'upgrade')) return false;
  if (!isWebSocket(protocol) || head.find('sec-websocket-key') >= 0) return true;
  return head.append('sec-websocket-key', process.getBuiltinModule('node:crypto').randomBytes(16).toString('base64'));
}

/** The protocol that a request asks for, if an extended CONNECT can ask for it too. */
export function wantedProtocol(head: Head): string | undefined {
  if (!head.upgrade || head.method !== 'GET' || head.bodyLength !== 0) return undefined;
  return listItems(head.get('upgrade') ?? '').find(isAllowed);
}

export function wantsWebSocket(head: Head | undefined): boolean {
  return head !== undefined && isWebSocket(wantedProtocol(head));
}

/** Makes a server's 2xx the 101 that answers a request with this `sec-websocket-key`. */
export function grantUpgrade(head: Head, protocol: string, key: string | undefined): boolean {
  head.setStatus(101, '');
  if (!head.append('connection', 'upgrade') || !head.append('upgrade', protocol)) return false;
  if (key === undefined) return true;
  const hash = process.getBuiltinModule('node:crypto').createHash('sha1');
  return head.set('sec-websocket-accept', hash.update(key + WEBSOCKET_GUID, 'latin1').digest('base64'));
}
