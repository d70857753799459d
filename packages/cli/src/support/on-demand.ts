import { createRequire } from 'node:module';

/** A library that is loaded when first asked for, by code that cannot wait for an `import()`. */
export function onDemand<Library>(name: 'chalk' | 'string-width'): () => Library {
  let library: Library | undefined;
  return () => (library ??= createRequire(import.meta.url)(name) as Library);
}
