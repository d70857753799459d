// Lays out the one package that `npm pack` and an install from git give: the command line and all that it needs, at
// the lockfile's versions, under lib/node_modules. Only koffi, which differs by platform, is left for npm to fetch.
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const root = join(import.meta.dirname, '..');
const top = join(root, 'lib/node_modules');
/** npm is installing from git, on the machine that will run the result. */
const inNpmClone = basename(root).startsWith('git-clone');
const NOT_NEEDED_TO_RUN = /\.(d\.[cm]?ts|[cm]?[jt]s\.map|tsbuildinfo)$/;
/** The source of what has been put at each place. @type {Map<string, string>} */
const placed = new Map();

/**
 * Where Node would find `name` from `folder`.
 * @param {string} name
 * @param {string} folder
 * @returns {string | undefined}
 */
function locate(name, folder) {
  const candidate = join(folder, 'node_modules', name);
  if (existsSync(candidate)) return realpathSync(candidate);
  return folder === dirname(folder) ? undefined : locate(name, dirname(folder));
}

/**
 * Copies a package and its dependencies: to the top, or under the package that wants it if another version is there.
 * @param {string} source
 * @param {string[]} scopes the node_modules folders that its user searches, nearest first
 */
function vendor(source, scopes) {
  const manifest = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  const visible = scopes.map((scope) => placed.get(join(scope, manifest.name))).find(Boolean);
  if (visible === source) return;
  const target = join(visible ? scopes[0] : top, manifest.name);
  placed.set(target, source);

  /** @type {string[]} */
  const entries = manifest.name.startsWith('@haproxyctl/') ? ['package.json', ...manifest.files] : ['.'];
  for (const entry of entries.filter((pattern) => !/[!*]/.test(pattern))) {
    const filter = (/** @type {string} */ path) => !NOT_NEEDED_TO_RUN.test(path) && basename(path) !== 'node_modules';
    cpSync(join(source, entry), join(target, entry), { recursive: true, filter });
  }
  for (const name of Object.keys({ ...manifest.dependencies, ...(inNpmClone && manifest.optionalDependencies) })) {
    const dependency = locate(name, source);
    if (dependency) vendor(dependency, [join(target, 'node_modules'), ...(visible ? scopes : [top])]);
  }
}

/**
 * For `npm install -g git+…`, npm prepares its temporary clone with an `npm install` that is global too. That one puts
 * a link to the clone where the package is about to be unpacked, and drops what had been fetched there. So the package
 * brings its own dependencies, and the link is made a folder again.
 */
function undoGlobalLink() {
  const installed = join(process.env.npm_config_global_prefix ?? '', 'lib/node_modules/haproxyctl');
  const isLink = lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !existsSync(installed) || realpathSync(installed) !== realpathSync(root)) return;
  rmSync(installed);
  mkdirSync(installed);
}

rmSync(dirname(top), { recursive: true, force: true });
vendor(join(root, 'packages/cli'), [top]);
if (inNpmClone) undoGlobalLink();
