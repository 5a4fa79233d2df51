// Builds dist/lib (the library, the command and the worker) and dist/assets (WebAssembly, browser scripts, tables).
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildFont } from './build-font.js';
import { buildProgram } from './build-program.js';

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

/** The library is ES modules. The command and its workers are scripts; bin/launch.js says why. */
async function buildCode() {
  const outdir = join(root, 'dist', 'lib');
  const shared = { absWorkingDir: root, outdir, bundle: true, platform: 'node', target: 'node20' };
  rmSync(outdir, { recursive: true, force: true });
  await Promise.all([
    build({ ...shared, entryPoints: ['src/index.ts'], format: 'esm', splitting: true, packages: 'external' }),
    buildProgram(shared),
  ]);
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
