import type { Word } from '../config/model.ts';
import { ConfigError, didYouMean } from '../load/arguments.ts';
import { keywordTable, last } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import type { Proxy } from '../state/proxy.ts';

function findBackend({ text, place }: Word, { proxy, runtime }: Site): Proxy {
  const backend = runtime.findBackend(text);
  const names = runtime.proxies.filter(({ isBackend }) => isBackend).map(({ name }) => name);
  if (!backend) throw new ConfigError(`there is no backend '${text}'`, place, didYouMean(text, names));
  if (proxy.mode === 'http' && backend.mode === 'tcp') {
    throw new ConfigError(`'${proxy.name}' is in HTTP mode, but backend '${text}' is in TCP mode`, place);
  }
  return backend;
}

const settings = keywordTable('proxy', {
  fallback: last('default_backend', (args, site) => findBackend(args.word('a backend'), site)),
});

export const routing: Feature = {
  keywords: [settings],
  configureProxy(site) {
    site.proxy.defaultBackend = settings.read(site.proxy.section, site).fallback;
  },
};
