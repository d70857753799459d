import type { Address } from '../config/address.ts';
import type { Place, Word } from '../config/model.ts';
import { toText } from '../config/text.ts';
import { ConfigError } from '../load/arguments.ts';
import { lookUpHost, readAddress } from '../load/endpoints.ts';
import type { Site } from '../load/loader.ts';
import { SocketAddress } from './address.ts';
import { IpAddress } from './ip.ts';

export function unixAddress(address: Address & { path: string }, word: Word, { runtime }: Site): SocketAddress {
  if (address.kind !== 'unix') return SocketAddress.unix(`\0${toText(address.path)}`);
  return SocketAddress.unix(runtime.pathOf({ text: address.path, place: word.place }));
}

/**
 * Reads a fixed address from the config, and gives it to `use`: at once, or before the start if it holds a name.
 * Without `defaultPort`, it must state a port.
 */
export function withAddress(word: Word, site: Site, use: (address: SocketAddress) => void, defaultPort?: number): void {
  const address = readAddress(word, ['ip', 'unix', 'abns']);
  if (address.kind !== 'ip') {
    use(unixAddress(address, word, site));
    return;
  }
  const port = address.port ?? defaultPort;
  if (port === undefined) throw new ConfigError(`'${word.text}' has no port`, word.place);
  const found = (host: string | undefined): void => {
    const ip = IpAddress.parse(host ?? '');
    if (!ip) throw new ConfigError(`could not resolve the address '${address.host}'`, word.place);
    use(new SocketAddress(ip, port));
  };
  if (address.isName) site.loader.beforeStart(async () => found(await lookUpHost(address)));
  else found(address.host);
}

/** Stops the start on the one driver that cannot set socket options, for an option that is more than tuning. */
export function needNativeDriver(keyword: string, place: Place, { runtime }: Site): void {
  runtime.onStart(() => {
    if (runtime.driver.name !== 'node') return;
    throw new ConfigError(`'${keyword}' needs one of the native drivers, which only Linux has`, place);
  });
}
