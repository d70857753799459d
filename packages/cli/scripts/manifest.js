// Writes oclif's manifest, which spares each run from loading every command just to learn its name and flags.
import { existsSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const file = join(root, 'oclif.manifest.json');
const inputs = [join(root, 'package.json'), join(root, 'dist', '.tsbuildinfo')];
const fresh = existsSync(file) && inputs.every((input) => statSync(input).mtimeMs < statSync(file).mtimeMs);

if (!fresh) {
  const { Plugin, settings } = await import('@oclif/core');
  settings.enableAutoTranspile = false;
  const plugin = new Plugin({ root, type: 'core', ignoreManifest: true, errorOnManifestCreate: true });
  await plugin.load();
  // The classes are found among the compiled modules, and run from the bundle.
  for (const command of Object.values(plugin.manifest.commands)) {
    command.relativePath = ['bundle', `command-${command.id.replaceAll(':', '-')}.js`];
  }
  writeFileSync(`${file}.${process.pid}`, JSON.stringify(plugin.manifest));
  renameSync(`${file}.${process.pid}`, file);
}
