import { lookup } from 'node:dns/promises';
import { type Address, type IpEndpoint, parseAddress } from '../config/address.ts';
import type { Word } from '../config/model.ts';
import { ConfigError } from './arguments.ts';

/** Reads an address of one of the given kinds, or throws. */
export function readAddress<const Kind extends Address['kind']>(
  { text, place }: Pick<Word, 'text' | 'place'>,
  kinds: readonly Kind[],
): Address & { kind: Kind } {
  const address = parseAddress(text);
  if (address.kind === 'invalid') throw new ConfigError(address.reason, place);
  if (!kinds.some((kind) => kind === address.kind) || address.socketType === 'quic') {
    throw new ConfigError(`the engine does not support an address such as '${text}' here`, place);
  }
  return address as Address & { kind: Kind };
}

/** The literal form of an endpoint's host, through the system's resolver. Undefined if that knows no such name. */
export async function lookUpHost({ host, isName, family }: IpEndpoint): Promise<string | undefined> {
  if (!isName) return host;
  const found = await lookup(host, { family: family ?? 0, verbatim: false }).catch(() => undefined);
  return found?.address;
}
