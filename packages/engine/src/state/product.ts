import { createRequire } from 'node:module';

/** The release of HAProxy that the engine behaves as, and so names to tools that choose by version. */
export const REFERENCE = { version: '2.6.12', date: '2023/03/28' } as const;

export const ENGINE_VERSION: string = createRequire(import.meta.url)('@haproxyctl/engine/package.json').version;
