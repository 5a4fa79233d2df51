// Runs a few small jobs, and saves the code that V8 compiled for them.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import launcher from '../bin/launch.js';

const sample = (name) => fileURLToPath(new URL(`../data/${name}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'pointbin-build-'));
const text = join(folder, 'points.txt');
writeFileSync(text, '1.5 2.5 3.5\n4.5 5.5 6.5\n');
const tiles = join(folder, 'tiles');
mkdirSync(tiles);
for (const name of ['format6.laz', 'scene.laz']) copyFileSync(sample(name), join(tiles, name));
const run = (...words) => launcher.main([...words, '--overwrite', '--quiet']);
const [raster, cloud] = [join(folder, 'out.tif'), join(folder, 'out.laz')];

/** Saves the cache of the last script loaded, before other jobs add what its own would have to load in vain. */
function saveCache(name) {
  const [last, { files, saveCache: save }] = [...launcher.scripts].at(-1);
  const needed = [...launcher.imported].filter((file) => file in files);
  if (last !== name) throw new Error(`add what is needed of ${needed} to "${name}" in scripts/build-program.js`);
  save();
}

for (const input of [sample('format1.las'), sample('format3.laz'), tiles]) {
  await run('grid', input, '-o', raster, '--resolution', '1');
}
await run('grid', sample('format6.laz'), '-o', raster, '--method', 'max,p95');
saveCache('usual');
await run('grid', text, '-o', raster);
saveCache('text');
await launcher.main(['info', sample('format1.las'), sample('format6.laz')]);
saveCache('info');
await run('convert', sample('format1.las'), '-o', cloud);
for (const options of [[], ['--class-filter', '2']]) await run('convert', tiles, '-o', cloud, ...options);
saveCache('convert');
await run('dtm', sample('scene.laz'), '-o', raster);
saveCache('rest');
rmSync(folder, { recursive: true });
