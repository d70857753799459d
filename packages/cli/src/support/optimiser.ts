import { setFlagsFromString } from 'node:v8';

/**
 * For work that runs through much code and is over in a second. Node 20 would optimise hundreds of functions that are
 * done before their new code is ready, which costs as much processor time as the work itself. Later releases wait
 * longer by themselves, and do not know this flag. Call it after the imports: it voids the cache of Node's own modules.
 */
export function optimiseOnlyHotCode(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=1000000');
}
