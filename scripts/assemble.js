// Lays out the one package that `npm pack` and an install from git give: the three built packages under
// lib/node_modules, where they find each other by name, and everything else among the root's dependencies.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
rmSync(join(root, 'lib'), { recursive: true, force: true });

for (const name of ['logfmt', 'engine', 'cli']) {
  const source = join(root, 'packages', name);
  /** @type {{ files: string[] }} */
  const { files } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  for (const entry of ['package.json', ...files.filter((pattern) => !/[!*]/.test(pattern))]) {
    cpSync(join(source, entry), join(root, 'lib/node_modules/@haproxyctl', name, entry), {
      recursive: true,
      // The program needs no types. Those come with the packages themselves.
      filter: (path) => !/\.(d\.ts|tsbuildinfo)$/.test(path),
    });
  }
}
