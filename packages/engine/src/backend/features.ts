import type { Feature } from '../load/loader.ts';
import { balancing } from './balancing.ts';
import { retries } from './retries.ts';

export const BACKEND_FEATURES: readonly Feature[] = [balancing, retries];
