import { quoted } from '../../config/text.ts';
import { type Arguments, ConfigError } from '../../load/arguments.ts';
import { each, keywordTable, last } from '../../load/keywords.ts';
import type { Feature } from '../../load/loader.ts';
import { blaming } from '../../sample/expression.ts';
import { type Network, parseNetwork } from '../../sample/pattern/network.ts';
import { Admin, Health } from '../../state/server.ts';
import { NamedServer } from './named-server.ts';
import { canonical, isDomainName } from './nameserver.ts';
import { Resolvers } from './sections.ts';
import { Service } from './service.ts';
import { Watches } from './watches.ts';

const OPTIONS = ['allow-dup-ip', 'prevent-dup-ip', 'ignore-weight'];

function readOptions(args: Arguments): string[] {
  const options = args.text('options').split(',');
  const unknown = options.find((option) => !OPTIONS.includes(option));
  return unknown === undefined
    ? options
    : args.fail(`'resolve-opts' expects ${OPTIONS.join(', ')}, not ${quoted(unknown)}`);
}

function readNetworks(args: Arguments): Network[] {
  const { text, place } = args.word('networks');
  return blaming(place, () => text.split(',').map((network) => parseNetwork(network, false)));
}

const settings = keywordTable('server', {
  section: last('resolvers', (args) => args.word("a 'resolvers' section")),
  family: last('resolve-prefer', (args): 4 | 6 => (args.oneOf(['ipv4', 'ipv6']) === 'ipv4' ? 4 : 6), 6 as const),
  networks: last('resolve-net', readNetworks, []),
  options: each('resolve-opts', readOptions),
});

/** A backend's services, by SRV name. */
class Services {
  readonly byName = new Map<string, Service>();
}

/** Servers whose addresses follow the DNS while the engine runs. */
export const serverNames: Feature = {
  keywords: [settings],
  configure({ runtime }) {
    runtime.unit(Watches);
  },
  configureServer(server, site) {
    const { proxy, runtime } = site;
    const { section, family, networks, options } = settings.read(server.line, site);
    const name = server.hostname;
    const isService = name.startsWith('_');
    const { place } = server.line.address;
    if (isService && !section) throw new ConfigError(`the SRV name ${quoted(name)} needs 'resolvers'`, place);
    if (!section || proxy.disabled) return;
    if (name && !isDomainName(name)) throw new ConfigError(`${quoted(name)} is not a valid domain name`, place);
    const resolver = runtime.unit(Resolvers).find(section, site);
    const allowsDuplicates = options.flat().findLast((option) => option.endsWith('dup-ip')) === 'allow-dup-ip';
    const ignoresWeight = options.flat().includes('ignore-weight');
    const named = server.attach(
      new NamedServer(server, resolver, { family, networks, allowsDuplicates, ignoresWeight }),
    );
    server.pin();
    if (!isService) {
      if (name) named.watch();
      return;
    }
    named.service = name;
    server.hostname = '';
    server.mapsPorts = false;
    server.initialize({ admin: server.state.admin | Admin.Unresolved, health: Health.Stopped });
    const { byName } = proxy.unit(Services);
    const service = byName.get(name) ?? new Service();
    if (service.slots.length === 0)
      runtime.unit(Watches).add(resolver, { name: canonical(name), type: 'SRV' }, service);
    byName.set(name, service);
    service.slots.push(named);
  },
};
