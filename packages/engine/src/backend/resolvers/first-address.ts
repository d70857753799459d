import { quoted } from '../../config/text.ts';
import { IpAddress } from '../../io/ip.ts';
import { type Arguments, ConfigError } from '../../load/arguments.ts';
import { lookUpHost, readAddress } from '../../load/endpoints.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { Admin, Health, type Server } from '../../state/server.ts';
import { inheritState } from '../health/server-states.ts';

type Method = 'last' | 'libc' | 'none' | IpAddress;

/** The address that a state file has for a server. */
export class LastAddress {
  ip: IpAddress | undefined = undefined;
}

function readMethods(args: Arguments): Method[] {
  return args
    .text('a list of methods')
    .split(',')
    .map((text) => {
      if (text === 'last' || text === 'libc' || text === 'none') return text;
      return (
        IpAddress.parse(text) ?? args.fail(`'init-addr' expects last, libc, none or an address, not ${quoted(text)}`)
      );
    });
}

const settings = keywordTable('server', { methods: last('init-addr', readMethods) });

async function tryMethod(server: Server, method: Exclude<Method, 'none'>): Promise<IpAddress | undefined> {
  if (method === 'last') return server.findUnit(LastAddress)?.ip;
  if (method !== 'libc') return method;
  const written = readAddress(server.line.address, ['ip']);
  return IpAddress.parse((await lookUpHost({ ...written, host: server.hostname, isName: true })) ?? '');
}

async function findAddress(server: Server, methods: readonly Method[], { runtime, loader }: Site): Promise<void> {
  const { place } = server.line.address;
  for (const method of methods) {
    if (method === 'none') break;
    const ip = await tryMethod(server, method);
    if (ip) return server.update({ ip });
  }
  const complaint = `could not resolve the address '${server.hostname}'`;
  if (!methods.includes('none') && !runtime.overrides.ignoreUnresolved)
    throw new ConfigError(complaint, place, "add 'init-addr last,libc,none'");
  if (methods.includes('libc')) loader.warn(place, `${complaint}, so '${server.fullName}' starts in maintenance`);
  server.update({ admin: server.state.admin | Admin.Unresolved, health: Health.Stopped });
  inheritState(server);
}

/** `init-addr`: the address with which a server that has a name starts. */
export const firstAddresses: Feature = {
  keywords: [settings],
  configureServer(server, site) {
    const { methods = ['last', 'libc'] } = settings.read(server.line, site);
    if (!server.hostname || server.dynamic || site.proxy.disabled || !site.runtime.isMainThread) return;
    site.loader.beforeStart(() => findAddress(server, methods, site));
  },
};
