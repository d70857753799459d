import { clock } from '../../io/clock.ts';
import { type Arguments, didYouMean } from '../../load/arguments.ts';
import { keywordTable, last } from '../../load/keywords.ts';
import type { Feature, Site } from '../../load/loader.ts';
import { REQUEST, RESPONSE, streamAction } from '../../rules/action.ts';
import { crc32 } from '../../sample/hashes.ts';
import type { Command } from '../cli/command.ts';
import { pointerText } from '../pointers.ts';
import { blocksOf, Cache } from './cache.ts';
import { useCache } from './lookup.ts';
import { storeInCache } from './storing.ts';

const MEGABYTE = 1024 * 1024;

class Caches {
  readonly byName = new Map<string, Cache>();
}

const settings = keywordTable('cache', {
  totalSize: last('total-max-size', (args) => args.integer(1, 4095) * MEGABYTE),
  maxObjectSize: last('max-object-size', (args) => args.integer(1)),
  maxAge: last('max-age', (args) => args.time('s'), 60_000),
  processVary: last('process-vary', (args) => args.oneOf(['on', 'off']) === 'on', false),
  maxVariants: last('max-secondary-entries', (args) => args.integer(1), 10),
});

export function findCache(args: Arguments, { runtime }: Site): Cache {
  const { byName } = runtime.unit(Caches);
  const name = args.text('a cache');
  return byName.get(name) ?? args.fail(`there is no cache '${name}'`, didYouMean(name, byName.keys()));
}

const showCache: Command = {
  name: 'show cache',
  usage: '',
  help: 'list the caches and what they hold',
  level: 'admin',
  *run({ runtime }) {
    let id = 0;
    for (const { name, freeBlocks, entries } of runtime.unit(Caches).byName.values()) {
      yield `${pointerText(id++)}: ${name} (shctx:${pointerText(id++)}, available blocks:${freeBlocks})\n`;
      for (const entry of [...entries].filter(({ expiresAt }) => expiresAt > clock.now)) {
        const variant = crc32(`${entry.referer ?? ''}${entry.codings}`) >>> 0;
        const identity = `hash:${crc32(entry.key) >>> 0} vary:0x${variant.toString(16).padStart(16, '0')}`;
        const expire = Math.ceil((entry.expiresAt - clock.now) / 1000);
        yield `${pointerText(id++)} ${identity} size:${entry.size} (${blocksOf(entry)} blocks), refcount:0, expire:${expire}\n`;
      }
    }
  },
};

/** It must be loaded before the rules that name its caches. */
export const cache: Feature = {
  keywords: [settings],
  commands: [showCache],
  actions: [
    streamAction('cache-use', [REQUEST], ({ args, site }) => {
      const found = findCache(args, site);
      return (stream) => useCache(found, stream, site.proxy);
    }),
    streamAction('cache-store', [RESPONSE], ({ args, site }) => {
      const found = findCache(args, site);
      return (stream) => storeInCache(found, stream);
    }),
  ],
  configure(site) {
    const { runtime, loader } = site;
    for (const section of loader.claimSections('cache')) {
      const { name, place } = section;
      const { totalSize = 0, maxObjectSize = totalSize / 256, ...limits } = settings.read(section, site);
      runtime.unit(Caches).byName.set(name, new Cache(name, { totalSize, maxObjectSize, ...limits }, runtime));
      if (totalSize === 0) loader.error(place, `cache '${name}' has no size`, "add 'total-max-size', in megabytes");
      else if (maxObjectSize > totalSize / 2) loader.error(place, "'max-object-size' may be half of the cache at most");
    }
  },
};
