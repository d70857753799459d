import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// By name, since a module lies at one depth in the sources and at another in the bundle.
const ROOT = dirname(createRequire(import.meta.url).resolve('@haproxyctl/cli/package.json'));

/** The path of a file that ships with this package. */
export function packageFile(path: string): string {
  return join(ROOT, path);
}
