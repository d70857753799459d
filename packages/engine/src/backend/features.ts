import type { Feature } from '../load/loader.ts';
import { balancing } from './balancing.ts';
import { HEALTH_FEATURES } from './health/features.ts';
import { outgoing } from './outgoing.ts';
import { cookiePersistence } from './persistence/cookies.ts';
import { persistenceRules, rdpPersistence } from './persistence/rules.ts';
import { stickRules } from './persistence/stick.ts';
import { retries } from './retries.ts';
import { serverRedirects } from './server-redirects.ts';

/** The kinds of persistence stand in the order in which they get to choose a server. */
export const SERVER_CHOICE_FEATURES: readonly Feature[] = [
  outgoing,
  serverRedirects,
  persistenceRules,
  cookiePersistence,
  rdpPersistence,
  stickRules,
  balancing,
];

export const BACKEND_FEATURES: readonly Feature[] = [retries, ...SERVER_CHOICE_FEATURES, ...HEALTH_FEATURES];
