// Joins the compiled modules of logfmt and the engine into a few files, which their packages export. Node spends about
// a millisecond on loading each module, and every command would pay for hundreds of them.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { build } from 'rolldown';

const BESIDE = /new URL\('(\.\/[\w-]+\.js)', import\.meta\.url\)/g;

/**
 * The scripts that modules start as threads or processes. Each is found beside the module, and so needs a file there.
 * @param {string} dist
 * @returns {[name: string, path: string][]}
 */
function startedScripts(dist) {
  const modules = readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.js'));
  return modules.flatMap((file) =>
    [...readFileSync(join(dist, file), 'utf8').matchAll(BESIDE)].map(
      ([, path]) => /** @type {[string, string]} */ ([basename(path, '.js'), join(dist, dirname(file), path)]),
    ),
  );
}

const folder = process.argv[2];
/** @type {{ exports: Record<string, { types: string, default: string }> }} */
const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const exported = Object.values(exports)
  .filter((entry) => entry.types)
  .map((entry) => [basename(entry.default, '.js'), join(folder, entry.types.replace(/\.d\.ts$/, '.js'))]);

rmSync(join(folder, 'bundle'), { recursive: true, force: true });
await build({
  input: Object.fromEntries([...exported, ...startedScripts(join(folder, 'dist'))]),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  platform: 'node',
  output: { dir: join(folder, 'bundle') },
});
