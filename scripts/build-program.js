// Builds the command and its workers as a few scripts, which bin/launch.js loads with their code caches. Every thread of
// every job loads "usual", so that holds only what a plain grid of LAS or LAZ needs. The others load when imported from.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';

/** A script has these files, and what they import statically that no script before it has. "rest" has all others. */
const SCRIPTS = {
  usual: [
    'program',
    'worker',
    'cli/main',
    'cli/grid',
    'binning/finish-task',
    'binning/locate-task',
    'points/batch-task',
    'points/inputs/copies',
    'points/las/open',
    'points/laz/decode',
    'points/laz/pairs',
    'points/laz/parts',
    'raster/geotiff/write',
  ],
  text: ['jobs/bin/guess', 'jobs/grids/from-cells', 'points/text/decode', 'points/text/open'],
  info: ['cli/info'],
  convert: ['cli/convert', 'points/las/write/writer'],
  rest: [],
};
const ENTRY = 'src/program.ts';

/** Packages that few jobs need stay out of the scripts. */
const LOADED_AS_THEY_ARE = [
  'proj4',
  'sql.js',
  '@bokuweb/zstd-wasm',
  'lerc',
  'xz-decompress',
  '@cwasm/webp',
  'tinyglobby',
];
/** These too; but they are ES modules, which a script cannot load, so each becomes a script of its own. */
const LOADED_APART = /^(geotiff|pako|hyparquet|hyparquet-writer|aws4fetch)$/;

/** Commander loads this, and with it much of Node, for subcommands that are programs. We have none. */
const withoutChildProcesses = {
  name: 'without-child-processes',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'empty' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

function apart(found) {
  return {
    name: 'apart',
    setup({ onResolve }) {
      onResolve({ filter: LOADED_APART }, ({ path }) => {
        found.add(path);
        // The script is given the `require` of bin/launch.js.
        return { path: `../dist/lib/${path}.cjs`, external: true };
      });
    },
  };
}

/**
 * Each source file is in one script, so that its classes and caches exist once. A script exports a function for each of
 * its files that another imports, and there that file is replaced by a call of `importFrom`.
 */
function linking(root, name, { scriptOf, namesIn }) {
  const namesOf = (file) => `{ ${namesIn.get(file).join(', ')} }`;
  const offered = [...namesIn.keys()].filter((file) => scriptOf(file) === name);
  const modules = {
    script: () => `module.exports = { ${offered.map((file) => `'${file}': () => require('offer:${file}')`)} };`,
    offer: (file) => `import ${namesOf(file)} from './${file}'; module.exports = ${namesOf(file)};`,
    // Constants, as the getters of a CommonJS module would slow the loops that use them.
    'import-statement': (file) => `export const ${namesOf(file)} = importFrom('${scriptOf(file)}', '${file}');`,
    'dynamic-import': (file) => `module.exports = importFrom('${scriptOf(file)}', '${file}');`,
  };
  return {
    name: 'linking',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^(script|offer):/ }, ({ path }) => ({ namespace: 'made', path }));
      onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir, kind }) => {
        const file = relative(root, join(resolveDir, path)).split(sep).join('/');
        return scriptOf(file) === name ? undefined : { namespace: 'made', path: `${kind}:${file}` };
      });
      onLoad({ filter: /./, namespace: 'made' }, ({ path }) => {
        const [kind, file] = path.split(':');
        return { contents: modules[kind](file), resolveDir: root };
      });
    },
  };
}

/** Which script each source file is in, and the exports of those that are imported across. */
async function divide(options) {
  const { inputs } = (await build({ ...options, entryPoints: [ENTRY], metafile: true })).metafile;
  const importsOf = (file) => inputs[file].imports.filter(({ path }) => path.startsWith('src/'));
  const homes = new Map();
  const settle = (file, name) => {
    if (homes.has(file)) return;
    homes.set(file, name);
    for (const { path, kind } of importsOf(file)) if (kind !== 'dynamic-import') settle(path, name);
  };
  for (const [name, files] of Object.entries(SCRIPTS)) for (const file of files) settle(`src/${file}.ts`, name);
  const scriptOf = (file) => homes.get(file) ?? 'rest';
  const crossing = Object.keys(inputs).flatMap((file) =>
    importsOf(file).flatMap(({ path }) => (scriptOf(path) === scriptOf(file) ? [] : path)),
  );
  const { absWorkingDir, outdir } = options;
  const entryPoints = [...new Set([ENTRY, ...crossing])];
  const { outputs } = (await build({ absWorkingDir, outdir, entryPoints, format: 'esm', write: false, metafile: true }))
    .metafile;
  return { scriptOf, namesIn: new Map(Object.values(outputs).map(({ entryPoint, exports }) => [entryPoint, exports])) };
}

/** `shared` are the options of esbuild that the library is built with too. */
export async function buildProgram(shared) {
  const { absWorkingDir: root, outdir } = shared;
  const packages = new Set();
  const options = {
    ...shared,
    format: 'cjs',
    external: LOADED_AS_THEY_ARE,
    define: { 'import.meta.url': 'moduleUrl' },
    plugins: [withoutChildProcesses, apart(packages)],
    write: false,
  };
  const division = await divide(options);
  for (const name of Object.keys(SCRIPTS)) {
    const { outputFiles } = await build({
      ...options,
      entryPoints: { [name]: 'script:' },
      supported: { 'dynamic-import': false },
      minify: true,
      banner: { js: "(function (module, require, moduleUrl, importFrom) {'use strict';" },
      footer: { js: '})' },
      lineLimit: 200,
      plugins: [...options.plugins, linking(root, name, division)],
    });
    // esbuild escapes strings but not regular expressions, and a script in ASCII loads in half the time.
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    writeFileSync(join(outdir, `${name}.js`), outputFiles[0].text.replace(/[\x80-\uffff]/g, escaped));
  }
  const entryPoints = Object.fromEntries([...packages].map((name) => [name, name]));
  await build({ ...shared, entryPoints, format: 'cjs', outExtension: { '.js': '.cjs' }, minify: true });
  execFileSync(process.execPath, [join(root, 'scripts', 'build-code-cache.js')], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
