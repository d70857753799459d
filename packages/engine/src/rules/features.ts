import type { Feature } from '../load/loader.ts';
import { errorPages } from './error-pages.ts';
import { forwarding } from './forwarding.ts';
import { monitoring } from './monitoring.ts';
import { routing } from './routing.ts';
import { ruleSets } from './rule-sets.ts';
import { screening } from './screening.ts';

export const RULE_FEATURES: readonly Feature[] = [errorPages, monitoring, ruleSets, screening, routing, forwarding];
