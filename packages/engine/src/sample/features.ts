import type { Feature } from '../load/loader.ts';
import { stickTableFeature } from '../state/stick-table/registry.ts';
import { captureFeature } from './captures.ts';
import { aclFeature } from './condition.ts';
import { userlistFeature } from './userlist.ts';
import { variableFeature } from './variable-keywords.ts';

/** What expressions refer to, each before whatever may name it. They come after the proxies and before all rules. */
export const SAMPLE_FEATURES: readonly Feature[] = [
  userlistFeature,
  stickTableFeature,
  variableFeature,
  captureFeature,
  aclFeature,
];
