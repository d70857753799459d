import { type Address, parseAddress } from '../address.ts';
import type { Word } from '../model.ts';
import { quoted } from '../text.ts';
import type { Context } from './context.ts';

export interface AddressUse {
  readonly needsPort?: boolean;
  /** Takes 0, which asks for any free port. */
  readonly portZero?: boolean;
  readonly datagrams?: boolean;
  /** Refuses a range of ports. */
  readonly onePort?: boolean;
}

const NEWER_PREFIXES: Record<string, string> = { quic: '2.6', rhttp: '3.0', abnsz: '3.2', mptcp: '3.2' };

/** Returns the address if it is sound and known. No name is looked up. */
export function checkAddress(context: Context, word: Word, use: AddressUse): Address | undefined {
  if (word.unset) return undefined;
  // Once quotes are resolved, HAProxy still expands variables in an address, even where they stood unquoted.
  if (word.text.includes('$')) return undefined;
  const sound = /^([^/].*:\d+)[^\d:\]-][^:\]]*$/.exec(word.text)?.[1];
  const stem = sound === undefined ? undefined : parseAddress(sound);
  if (sound && stem?.kind === 'ip') {
    context.findings.warning(
      'bad-address',
      word,
      `HAProxy ignores what follows the port in ${quoted(word.text)}`,
      `write ${quoted(sound)}`,
    );
  }
  const address = stem?.kind === 'ip' ? stem : parseAddress(word.text);
  const fault = address.kind === 'invalid' ? address.reason : faultOf(address, use);
  if (fault) {
    const isBarePort = use.needsPort && /^\d+$/.test(word.text);
    const hint = isBarePort ? `write ':${word.text}' for that port on every address` : undefined;
    context.findings.error('bad-address', word, `bad address ${quoted(word.text)}: ${fault}`, hint);
  }
  const [, prefix] = /^(quic|rhttp|abnsz|mptcp)[46]?@/.exec(word.text) ?? [];
  if (prefix && !context.isAtLeast(NEWER_PREFIXES[prefix])) {
    context.findings.error(
      'unavailable-keyword',
      word,
      `'${prefix}' addresses need HAProxy ${NEWER_PREFIXES[prefix]} or later`,
    );
  }
  return address.kind === 'invalid' || fault ? undefined : address;
}

function faultOf(address: Address, { needsPort, portZero, datagrams, onePort }: AddressUse): string | undefined {
  if (address.socketType === 'dgram' && !datagrams) return 'datagram sockets cannot be used here';
  if (address.kind !== 'ip') return undefined;
  const parts = /^[\d.]+$/.test(address.host) ? address.host.split('.') : [];
  const isTooLarge = parts.length === 4 && parts.some((part) => Number(part) > 255);
  if (isTooLarge || parts.includes('')) return 'it is not an IPv4 address';
  if (needsPort && !address.port && !(portZero && address.port === 0)) return 'it needs a port from 1 to 65535';
  return onePort && address.port !== address.lastPort ? 'a range of ports cannot be used here' : undefined;
}
