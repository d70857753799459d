import { each, keywordTable } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { findCache } from './cache/feature.ts';

const settings = keywordTable('proxy', {
  filters: each('filter', (args, site) => {
    const name = args.text('a filter');
    if (name === 'cache') findCache(args, site);
    else if (name !== 'compression') args.fail(`the engine does not support the filter '${name}'`);
    return { name, place: args.setting.place };
  }),
});

/** `filter` lines only give the order of cache and compression. The engine has one order: the cache comes first. */
export const filterOrder: Feature = {
  keywords: [settings],
  configureProxy(site) {
    const { filters } = settings.read(site.proxy.section, site);
    const compression = filters.findIndex(({ name }) => name === 'compression');
    const late = filters.find(({ name }, index) => name === 'cache' && compression >= 0 && index > compression);
    if (late)
      site.loader.error(late.place, 'the engine caches before it compresses', "move it above 'filter compression'");
  },
};
