// Joins the modules of a package into a few files, which it exports and runs. Node spends about a millisecond on
// loading each module, and every command would pay for hundreds of them. It starts from the sources, where enums and
// constants can still be inlined.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { build } from 'rolldown';

const BESIDE = /new URL\('(\.\/[\w-]+)\.js', import\.meta\.url\)/g;
/** The one library that every command waits for. It goes into the bundle, with all that it imports. */
const INLINED = '@oclif/core';
/** oclif loads these at once, and needs them only for plugins, rc files, a version check and writing the manifest. */
const LEFT_OUT = /^(minimatch|tinyglobby|lilconfig|semver)$/;
/** What nearly every command loads. One file is read faster than the twenty into which it would be split. */
const SHARED = [
  {
    name: 'client',
    test: /cli.src.(runtime.(?!config-socket)|settings|shell.(arguments|manifest|reporter)|output.(print|table))/,
  },
  { name: 'oclif', test: /cli.src.shell.(base-command|socket-command|flags)/ },
];

/** @param {string} folder */
function modulesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => /\.tsx?$/.test(file));
}

/**
 * The scripts that modules start as threads or processes. Each is found beside the module, and so needs a file there.
 * @param {string} source
 */
function startedScripts(source) {
  return modulesIn(source).flatMap((file) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(BESIDE)].map(([, path]) => [
      basename(path),
      join(source, dirname(file), `${path}.ts`),
    ]),
  );
}

/**
 * The program and each of its commands, under the names that bin/run.js and oclif's manifest load.
 * @param {string} source
 */
function commands(source) {
  const classes = modulesIn(join(source, 'commands')).map((file) => [
    `command-${file.slice(0, -'.ts'.length).replace(/[\\/]/g, '-')}`,
    join(source, 'commands', file),
  ]);
  return [['main', join(source, 'main.ts')], ...classes];
}

/**
 * The licences of the libraries that these modules belong to.
 * @param {string[]} modules
 */
function licences(modules) {
  const libraries = new Set(modules.flatMap((path) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...libraries].sort().map((library) => {
    const { name, version, license } = JSON.parse(readFileSync(join(library, 'package.json'), 'utf8'));
    const file = readdirSync(library).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(library, file), 'utf8') : ''}`;
  });
}

const folder = resolve(process.argv[2]);
const [source, bundle] = [join(folder, 'src'), join(folder, 'bundle')];
/** @type {{ exports: Record<string, { types?: string, default: string }>, oclif?: object }} */
const { exports, oclif } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const exported = Object.values(exports).flatMap(({ types, default: path }) =>
  types ? [[basename(path, '.js'), join(source, types.replace(/^\.\/dist\/(.*)\.d\.ts$/, '$1.ts'))]] : [],
);

rmSync(bundle, { recursive: true, force: true });
const { output } = await build({
  input: Object.fromEntries([...exported, ...startedScripts(source), ...(oclif ? commands(source) : [])]),
  // oclif looks for TypeScript only to run sources that are not compiled.
  external: (id, importer) =>
    importer?.startsWith(source) ? !/^[.\0]/.test(id) && !isAbsolute(id) && id !== INLINED : id === 'typescript',
  platform: 'node',
  tsconfig: join(folder, 'tsconfig.json'),
  transform: { define: { __dirname: 'import.meta.dirname' } },
  optimization: { inlineConst: { mode: 'all', pass: 2 } },
  plugins: [
    {
      name: 'leave-out',
      resolveId: { filter: { id: LEFT_OUT }, handler: () => '\0nothing.cjs' },
      load: { filter: { id: /^\0nothing/ }, handler: () => 'module.exports = {};' },
    },
  ],
  // Without its comments and spaces, oclif is a third less for Node to read.
  output: {
    dir: bundle,
    codeSplitting: { groups: SHARED },
    minify: oclif ? { mangle: false, compress: false } : 'dce-only',
  },
});
const notices = licences(output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : [])));
if (notices.length > 0) writeFileSync(join(bundle, 'LICENSES.txt'), notices.join('\n\n'));
