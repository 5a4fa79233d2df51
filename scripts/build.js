// Builds dist/lib (the library, the command and the worker) and dist/assets (WebAssembly, browser scripts, tables).
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildFont } from './build-font.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const assets = join(root, 'dist', 'assets');

/** Each `src/…/NAME/KIND` folder is a program of its own, built into an asset called NAME. */
function programs(kind) {
  return readdirSync(join(root, 'src'), { recursive: true })
    .filter((path) => basename(path) === kind)
    .map((path) => ({ folder: join(root, 'src', path), name: basename(dirname(path)) }));
}

function isStale(output, folder) {
  const sources = readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
  return !existsSync(output) || sources.some((file) => statSync(file).mtimeMs > statSync(output).mtimeMs);
}

/** A program whose asconfig.json has `targets` is built once for each, into NAME-TARGET.wasm. */
async function buildAssembly({ folder, name }) {
  const config = join(folder, 'asconfig.json');
  const { targets } = JSON.parse(readFileSync(config, 'utf8'));
  for (const target of Object.keys(targets ?? { release: {} })) {
    const output = join(assets, targets ? `${name}-${target}.wasm` : `${name}.wasm`);
    if (!isStale(output, folder)) continue;
    const { default: asc } = await import('assemblyscript/asc');
    const options = ['--config', config, '--target', target, '--outFile', output];
    const { error, stderr } = await asc.main([join(folder, 'index.ts'), ...options]);
    if (error) throw new Error(stderr.toString());
  }
}

function buildBrowserScript({ folder, name }) {
  return build({ entryPoints: [join(folder, 'index.ts')], outfile: join(assets, `${name}.js`), bundle: true });
}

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

/** Packages that few jobs need stay out of the command's script, which every thread of every job loads. */
const LOADED_AS_THEY_ARE = ['proj4', 'sql.js', '@bokuweb/zstd-wasm', 'lerc', 'xz-decompress', '@cwasm/webp'];
/** These too; but they are ES modules, which a script cannot load, so each becomes a script of its own. */
const LOADED_APART = /^(geotiff|pako|hyparquet|hyparquet-writer|aws4fetch)$/;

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

/** The library is ES modules. The command and its workers are one script; bin/launch.js says why. */
async function buildCode() {
  const outdir = join(root, 'dist', 'lib');
  const shared = { absWorkingDir: root, outdir, bundle: true, platform: 'node', target: 'node20' };
  const packages = new Set();
  rmSync(outdir, { recursive: true, force: true });
  await Promise.all([
    build({ ...shared, entryPoints: ['src/index.ts'], format: 'esm', splitting: true, packages: 'external' }),
    build({
      ...shared,
      entryPoints: ['src/program.ts'],
      format: 'cjs',
      external: LOADED_AS_THEY_ARE,
      define: { 'import.meta.url': 'moduleUrl' },
      supported: { 'dynamic-import': false },
      minify: true,
      banner: { js: "(function (module, require, moduleUrl) {'use strict';" },
      footer: { js: '})' },
      lineLimit: 200,
      plugins: [withoutChildProcesses, apart(packages)],
    }),
  ]);
  const entryPoints = Object.fromEntries([...packages].map((name) => [name, name]));
  await build({ ...shared, entryPoints, format: 'cjs', outExtension: { '.js': '.cjs' }, minify: true });
  // esbuild escapes strings but not regular expressions, and a script in ASCII loads in half the time.
  const program = join(outdir, 'program.js');
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(program, readFileSync(program, 'utf8').replace(/[\x80-\uffff]/g, escaped));
  execFileSync(process.execPath, [join(root, 'scripts', 'build-code-cache.js')], { stdio: 'inherit' });
}

export async function setup() {
  mkdirSync(assets, { recursive: true });
  for (const program of programs('assembly')) await buildAssembly(program);
  if (isStale(join(assets, 'font.json'), join(root, 'scripts'))) buildFont(join(assets, 'font.json'));
  const tables = join(root, 'src', 'crs', 'tables');
  if (isStale(join(assets, 'epsg', 'systems.txt'), tables)) cpSync(tables, join(assets, 'epsg'), { recursive: true });
  await Promise.all(programs('browser').map(buildBrowserScript));
  await buildCode();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await setup();
