import type { Feature } from '../../load/loader.ts';
import { checks } from './checks.ts';
import { observing } from './observing.ts';
import { serverStates } from './server-states.ts';

export const HEALTH_FEATURES: readonly Feature[] = [serverStates, checks, observing];
