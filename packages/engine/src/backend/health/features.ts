import type { Feature } from '../../load/loader.ts';
import { firstAddresses } from '../resolvers/first-address.ts';
import { serverNames } from '../resolvers/server-names.ts';
import { checks } from './checks.ts';
import { observing } from './observing.ts';
import { serverStates } from './server-states.ts';
import { stateFiles } from './state-files.ts';

/** A state file overrides what those before it have set up. */
export const HEALTH_FEATURES: readonly Feature[] = [
  serverStates,
  checks,
  observing,
  serverNames,
  firstAddresses,
  stateFiles,
];
