import { cachedBy, compressedWith } from '../../state/transformations.ts';
import { type FetchTable, plainFetch } from '../definitions.ts';

export const TRANSFORMATIONS: FetchTable = {
  'res.comp': plainFetch('bool', ({ stream }) => stream && compressedWith.get(stream) !== undefined),
  'res.comp_algo': plainFetch('str', ({ stream }) => stream && compressedWith.get(stream)),
  'res.cache_hit': plainFetch('bool', ({ stream }) => stream && cachedBy.get(stream) !== undefined),
  'res.cache_name': plainFetch('str', ({ stream }) => stream && cachedBy.get(stream)),
};
