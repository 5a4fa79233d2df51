// Each job has several times its budget in data, and several times the allowance too.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { writePoints } from '../../src/index.ts';
import { LAUNCHER, seededRandom } from '../support/helpers.js';

const [BUDGET, ALLOWANCE] = [32, 200];
const [ROWS, ROW] = [100, 60_000];
const folder = mkdtempSync(join(tmpdir(), 'pointbin-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

beforeAll(async () => {
  const random = seededRandom(1);
  const column = (most, least = 0) => new Float64Array(ROW).map(() => least + Math.floor(100 * most * random()) / 100);
  function* rows() {
    for (let row = 0; row < ROWS; row++)
      yield {
        count: ROW,
        columns: { x: column(200, 200 * (row % 10)), y: column(200, 200 * Math.floor(row / 10)), z: column(9) },
      };
  }
  await writePoints(rows(), join(folder, 'points.las'), { scale: 0.01 });
  // On Linux, maxRSS starts at that of the parent.
  const report = `const fs = require('node:fs');
    const own = () => /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
    const kilobytes = () => (process.platform === 'linux' ? own() : process.resourceUsage().maxRSS);
    process.on('exit', () => fs.writeFileSync('peak', String(kilobytes() / 1024)));`;
  writeFileSync(join(folder, 'peak.cjs'), report);
});

function peakOf(line) {
  const args = ['-r', './peak.cjs', LAUNCHER, ...line.split(' '), '--memory', `${BUDGET}`, '--workers', '2'];
  const { status, stderr } = spawnSync(process.execPath, [...args, '--overwrite'], { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return Number(readFileSync(join(folder, 'peak'), 'utf8'));
}

it.each([
  'grid points.las -o fine.tif --resolution 0.4 --method max,median,min,sum --type float64',
  'grid points.las -o based.tif --resolution 50 --base-raster fine.tif:max --method n',
  'convert points.las -o thin.las --thin 0.5',
  'convert points.las -o tiles/{x}_{y}.las --tile 500',
  'convert points.las -o points.copc.laz',
  'grid points.las -o tin.tif --resolution 2 --method tin',
])('%s stays within its budget', (line) => {
  expect(peakOf(line)).toBeLessThan(BUDGET + ALLOWANCE);
});
