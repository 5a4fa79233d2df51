// The package as users get it, in an empty folder outside the checkout.
import { spawn } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { writeFile } from '../support/clouds.js';
import { ROOT, sample, scratch } from '../support/helpers.js';
import { peer } from '../support/peers.js';

const PROGRAM = `import { binPoints, type Grid, openPoints, PointbinError, Region, readGrid, writeGrid, writePoints } from 'pointbin';

const region = new Region({ west: 500000, east: 500200, south: 4000000, north: 4000200, resolution: 100 });
const grid = await binPoints(['scene.laz', 'scene.laz', 'scene.laz'], { region, method: ['n'], workers: 2 });
await writeGrid(grid, 'counts.tif');
const stored: Grid = await readGrid('counts.tif');
const { points } = await writePoints(await openPoints('scene.laz', { classFilter: 6 }), 'roofs.laz');
const code = await binPoints('missing.las').catch((error: unknown) => error instanceof PointbinError && error.code);
console.log(stored.bands.n.data.reduce((a, b) => a + b), points.written > 0, code);
`;

/** A repository of the working tree as it is now. Building there leaves the checkout's dist/ alone. */
function repository() {
  const cwd = scratch();
  const files = peer('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
  }).stdout.split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(cwd, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'All files'],
  ])
    peer('git', args, { cwd });
  return cwd;
}

function packed() {
  const cwd = repository();
  peer('npm', ['ci', '--ignore-scripts'], { cwd });
  const { stdout } = peer('npm', ['pack', '--json'], { cwd });
  const [{ filename, unpackedSize }] = JSON.parse(stdout.slice(stdout.search(/^\[/m)));
  expect(unpackedSize).toBeLessThan(10e6);
  return join(cwd, filename);
}

/** The installed viewer serves its page and describes the cloud. */
async function expectServed(cwd) {
  const launcher = join(cwd, 'node_modules', '.bin', 'pointbin');
  const server = spawn(launcher, ['view', 'scene.copc.laz', '--port', '0'], { cwd, env: { PATH: process.env.PATH } });
  onTestFinished(() => void server.kill());
  let printed = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (printed += text));
  const [url] = await vi.waitUntil(() => printed.match(/http:\S+\/(?=\s)/), { timeout: 60_000 });
  expect(await (await fetch(url)).text()).toContain('<canvas');
  const { facts } = await (await fetch(`${url}state`)).json();
  expect(facts.dimensions).toContain('classification');
}

it.each([
  ['npm pack', packed],
  ['a git URL', () => `git+${pathToFileURL(repository())}`],
])('installs from %s, and everything runs', async (_, source) => {
  const cwd = scratch();
  const run = (...args) => peer('npx', ['--no', '--', ...args], { cwd });
  writeFile('package.json', '{"type": "module"}', cwd);
  peer('npm', ['install', source()], { cwd });
  expect(readdirSync(join(cwd, 'node_modules', 'pointbin')).sort()).toEqual([
    'LICENSE',
    'README.md',
    'bin',
    'dist',
    'docs',
    'package.json',
  ]);

  copyFileSync(sample('scene.laz'), join(cwd, 'scene.laz'));
  const { stdout } = run(
    'pointbin',
    'grid',
    ...Array(4).fill('scene.laz'),
    '-o',
    'scene.tif',
    '-o',
    'scene.png',
    '--workers',
    '2',
    '--crs',
    '3857',
    '--json',
  );
  expect(JSON.parse(stdout).points.binned).toBe(4 * 146_475);
  expect(run('g-region', 'n=2', 's=0', 'e=3', 'w=0', '-t').stdout).toBe('0/3/0/2\n');
  expect(run('pointbin', 'view', 'scene.tif', '-o', 'scene.html').stderr).toContain('scene.html');

  run('pointbin', 'dtm', 'scene.laz', '-o', 'terrain.tif', '--classify', 'reset,noise,ground', '--resolution', '1');
  expect(run('r-info', '-r', 'terrain').stdout).toMatch(/^min=20\d\b.*\nmax=2[12]\d\b/);
  run('pointbin', 'convert', 'scene.laz', '-o', 'scene.copc.laz');
  expect(run('pointbin', 'diff', 'scene.laz', 'scene.copc.laz', '--unordered', '--only', 'data').status).toBe(0);
  await expectServed(cwd);

  writeFile('program.ts', PROGRAM, cwd);
  peer(
    join(ROOT, 'node_modules', '.bin', 'tsc'),
    ['--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts'],
    { cwd },
  );
  expect(peer(process.execPath, ['program.js'], { cwd }).stdout).toBe(`${3 * 146_475} true NOT_FOUND\n`);
});
