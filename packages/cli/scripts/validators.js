// Has ajv compile each schema to a module. Compiling one at run time would double the start of a one-shot command.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

for (const name of readdirSync(join(root, 'schemas'))) {
  const [source, target] = [join(root, 'schemas', name), join(root, 'bundle', name.replace(/json$/, 'cjs'))];
  if ((statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0) > statSync(source).mtimeMs) continue;
  const { Ajv } = await import('ajv');
  const { default: standalone } = await import('ajv/dist/standalone/index.js');
  const ajv = new Ajv({ allowUnionTypes: true, validateSchema: false, code: { source: true } });
  writeFileSync(target, standalone.default(ajv, ajv.compile(JSON.parse(readFileSync(source, 'utf8')))));
}
