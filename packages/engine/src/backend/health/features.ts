import type { Feature } from '../../load/loader.ts';
import { serverStates } from './server-states.ts';

export const HEALTH_FEATURES: readonly Feature[] = [serverStates];
