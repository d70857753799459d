// Holds the direction of imports: between packages, and between the layers inside each one.
// A package's layers.json lists its folders from the bottom up. Code may load its own layer and those below it.
// Inside a package a type may be named from any layer, since that loads nothing.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const PACKAGES = ['logfmt', 'engine', 'cli'];
const IMPORT = /^(?:import|export)\s+(type\s)?(?:[^;'"]*?\sfrom\s+)?'([^']+)'|\bimport\('([^']+)'\)/gm;
const root = join(import.meta.dirname, '..');

/**
 * @param {string} name
 * @returns {string[]}
 */
function checkPackage(name) {
  const source = join(root, 'packages', name, 'src');
  /** @type {string[]} */
  const layers = JSON.parse(readFileSync(join(source, '..', 'layers.json'), 'utf8'));
  /** Files directly under src/ are entry points, and stand above every layer. @param {string} file */
  const rankOf = (file) => (file.includes(sep) ? layers.indexOf(file.split(sep)[0]) : layers.length);
  const faults = [];
  for (const file of readdirSync(source, { recursive: true, encoding: 'utf8' })) {
    if (!/\.tsx?$/.test(file)) continue;
    const place = relative(root, join(source, file));
    if (rankOf(file) < 0) faults.push(`${place}: its folder is missing from layers.json`);
    for (const [, typeOnly, stated, dynamic] of readFileSync(join(source, file), 'utf8').matchAll(IMPORT)) {
      const specifier = stated ?? dynamic;
      const other = /^@haproxyctl\/([^/]+)/.exec(specifier)?.[1];
      const target = join(dirname(file), specifier);
      if (other) {
        if (PACKAGES.indexOf(other) >= PACKAGES.indexOf(name)) faults.push(`${place}: ${name} may not import ${other}`);
      } else if (!specifier.startsWith('.')) {
        if (name === 'logfmt') faults.push(`${place}: logfmt has no I/O and no dependency, but imports ${specifier}`);
      } else if (target.startsWith('..')) {
        faults.push(`${place}: ${specifier} lies outside the package's source`);
      } else if (!typeOnly && rankOf(target) > rankOf(file)) {
        faults.push(`${place}: ${specifier} belongs to a higher layer`);
      }
    }
  }
  return faults;
}

const faults = PACKAGES.flatMap(checkPackage);
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log('Imports point one way.');
