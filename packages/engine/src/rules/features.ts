import type { Feature } from '../load/loader.ts';
import { routing } from './routing.ts';

export const RULE_FEATURES: readonly Feature[] = [routing];
