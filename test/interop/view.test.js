// Drives the page of `pointbin view` in Chromium. What it should read comes from GDAL.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { isNoteOfDriver, launchChromium } from '../support/browser.js';
import { pointbinOk, sample, scratch } from '../support/helpers.js';
import { corpus, peer, python } from '../support/peers.js';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const ready = (page) => page.waitForSelector('#band[aria-busy=false]');
const drawn = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** Opens the page of an input. The test fails if it logs anything, throws, or requests anything but itself. */
async function open(input) {
  const path = join(scratch(), 'page.html');
  pointbinOk(['view', input, '-o', path]);
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true });
  const faults = [];
  page.on('console', (message) => isNoteOfDriver(message) || faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => request.url() === url || request.url().startsWith('blob:') || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  if (await page.isVisible('#tabs')) await page.click('#tabs [value=grid]');
  await ready(page);
  return page;
}

function bin(command, ...options) {
  const path = join(scratch(), 'scene.tif');
  pointbinOk([command, sample('scene.laz'), '-o', path, ...options]);
  return path;
}

/** A float32 GeoTIFF made by GDAL from a NumPy expression, with cells of size 1 and its north-west corner at 0, 0. */
function gdalRaster(name, expression, description = '') {
  const path = join(scratch(), name);
  const script = `
import sys, numpy as np
from osgeo import gdal
cells = ${expression}
file = gdal.GetDriverByName('GTiff').Create(sys.argv[1], cells.shape[1], cells.shape[0], 1, gdal.GDT_Float32)
file.SetGeoTransform([0, 1, 0, 0, 0, -1])
file.GetRasterBand(1).SetDescription(sys.argv[2])
file.GetRasterBand(1).WriteArray(cells)
file = None`;
  python(script, [path, description]);
  return path;
}

/** The value of every band at a place. */
function gdalValues(path, { x, y }) {
  const { stdout } = peer('gdallocationinfo', ['-valonly', '-geoloc', path, String(x), String(y)]);
  return stdout.trim().split('\n').map(Number);
}

/** Moves the mouse to this many pixels right of and below the middle of a canvas. */
async function point(page, canvas, right, down) {
  const { x, y, width, height } = await page.locator(canvas).boundingBox();
  await page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 2 });
}

async function hover(page, right, down) {
  await point(page, '#map', right, down);
  const [x, y, text] = await page.locator('footer output').allTextContents();
  return { x: Number(x), y: Number(y), text, value: Number.parseFloat(text) };
}

async function drag(page, canvas, right, down) {
  await point(page, canvas, 0, 0);
  await page.mouse.down();
  await point(page, canvas, right, down);
  await page.mouse.up();
}

async function pickBand(page, label) {
  await page.selectOption('#band', { label });
  await ready(page);
}

async function picture(page, canvas) {
  await drawn(page);
  return page.locator(canvas).evaluate((element) => element.toDataURL());
}

const SPOTS = [
  [-201, -173],
  [12, 30],
  [190, -88],
  [-77, 215],
  [143, 161],
];

describe('the page of a raster', () => {
  it('reads what GDAL reads under the cursor, in every band', async () => {
    const methods = ['max', 'n', 'classification_mode', 'gps_time_max'];
    const path = bin('grid', '--resolution', '2', '--method', methods.join());
    const page = await open(path);
    expect(await page.locator('#band option').count()).toBe(4);
    for (const [band, method] of methods.entries()) {
      await page.selectOption('#band', { index: band });
      await ready(page);
      for (const spot of SPOTS) {
        const place = await hover(page, ...spot);
        const expected = gdalValues(path, place)[band];
        if (method === 'max') expect(Math.fround(place.value)).toBe(Math.fround(expected));
        else expect(place.value).toBeCloseTo(expected, 6);
      }
    }
  });

  it('draws under the cursor the cell that it reads, north up, and names classes', async () => {
    const page = await open(gdalRaster('c.tif', 'np.array([[2, 6], [9, np.nan]])', 'classification_mode'));
    await drawn(page);
    const colourAt = (right, down) =>
      page.locator('#map').evaluate(
        (canvas, [dx, dy]) => {
          const copy = new OffscreenCanvas(1, 1).getContext('2d');
          copy.drawImage(canvas, -Math.round(canvas.width / 2 + dx), -Math.round(canvas.height / 2 + dy));
          const { data } = copy.getImageData(0, 0, 1, 1);
          return `rgb(${data.slice(0, 3).join(', ')})`;
        },
        [right, down],
      );
    for (const [right, down, text] of [
      [-5, -5, '2 Ground'],
      [5, -5, '6 Building'],
      [-5, 5, '9 Water'],
    ]) {
      const swatch = page.locator('#legend .class', { hasText: text }).locator('.swatch');
      expect((await hover(page, right, down)).text).toBe(text);
      expect(await swatch.evaluate((element) => element.style.background)).toBe(await colourAt(right, down));
    }
    expect((await hover(page, 5, 5)).text).toBe('null');
    expect((await hover(page, -520, 0)).text).toBe('–');
  });

  it('pans with a drag, zooms about the cursor, and fits again', async () => {
    const page = await open(gdalRaster('a.tif', 'np.arange(10000).reshape(100, 100)'));
    const [middle, aside] = [await hover(page, 0, 0), await hover(page, 100, 0)];
    expect([middle.x, middle.y]).toEqual([expect.closeTo(50, 0), expect.closeTo(-50, 0)]);

    await page.mouse.wheel(0, -300);
    await drawn(page);
    expect((await hover(page, 100, 0)).x).toBeCloseTo(aside.x, 1);
    const zoomed = await hover(page, 0, 0);
    expect(aside.x - zoomed.x).toBeCloseTo((aside.x - middle.x) / 2, 1);

    await drag(page, '#map', 60, -40);
    expect(await hover(page, 60, -40)).toEqual(zoomed);
    await page.click('#map-reset');
    expect(await hover(page, 0, 0)).toEqual(middle);
  });

  it('has a histogram and a legend that follow the limits', async () => {
    const page = await open(gdalRaster('a.tif', 'np.repeat(np.arange(1, 5), [10, 20, 30, 40]).reshape(10, 10)'));
    const counts = () => page.locator('.histogram .bar').evaluateAll((bars) => bars.map(({ title }) => title));
    expect(await counts()).toEqual(['10', '20', '30', '40']);
    expect(await page.locator('#legend .tick').allTextContents()).toEqual(['1', '2', '3', '4']);
    const before = await picture(page, '#map');
    await page.fill('#low', '3');
    expect(await counts()).toEqual(['30', '40']);
    expect(await picture(page, '#map')).not.toBe(before);
  });

  it('says that a large raster was reduced, and reads the means of its blocks', async () => {
    const page = await open(gdalRaster('large.tif', 'np.tile(np.arange(3000), (2000, 1))'));
    expect(await page.textContent('#notes')).toBe('Reduced: each value shown is the mean of 2 × 2 cells.');
    const { x, value } = await hover(page, 123, 45);
    expect(value).toBe(2 * Math.floor(x / 2) + 0.5);
  });

  it('keeps file and band names as text', async () => {
    const [file, band] = ['a <b>&amp; "c" $&.tif', '</script><!-- <i>height</i>'];
    const page = await open(gdalRaster(file, 'np.ones((2, 2))', band));
    expect([await page.title(), await page.textContent('h1')]).toEqual([file, file]);
    expect(await page.textContent('#band option')).toBe(band);
  });

  it('opens a raster without data', async () => {
    const page = await open(gdalRaster('null.tif', 'np.full((20, 20), np.nan)'));
    expect(await page.textContent('#legend')).toBe('No data');
  });
});

describe('the page of a volume', () => {
  const volume = () =>
    bin('voxel', '--resolution', '10', '--zresolution', '5', '--zbounds', '205,260', '--method', 'n');

  it('changes the level with the slider', async () => {
    const path = volume();
    const page = await open(path);
    const pictures = new Set();
    for (const level of [1, 3, 5]) {
      await page.fill('#level', String(level));
      expect(await page.textContent('#level-label')).toBe(
        `${level + 1} of 11: z ${205 + 5 * level} to ${210 + 5 * level}`,
      );
      for (const spot of SPOTS) {
        const place = await hover(page, ...spot);
        expect(place.value).toBe(gdalValues(path, place)[level]);
      }
      pictures.add(await picture(page, '#map'));
    }
    expect(pictures.size).toBe(3);
  });

  it('shows the profile of the clicked column', async () => {
    const path = volume();
    const page = await open(path);
    const place = await hover(page, -120, 130);
    await page.mouse.down();
    await page.mouse.up();
    const titles = await page.locator('#profile .level').evaluateAll((levels) => levels.map(({ title }) => title));
    expect(titles).toEqual(gdalValues(path, place).map((n, i) => `z ${205 + 5 * i} to ${210 + 5 * i}: ${n}`));
  });

  it('orbits the voxels that reach the threshold', async () => {
    const path = volume();
    const page = await open(path);
    const script =
      'import sys; from osgeo import gdal; print((gdal.Open(sys.argv[1]).ReadAsArray() >= int(sys.argv[2])).sum())';
    const expected = (least) => `${Number(python(script, [path, least]).stdout).toLocaleString('en')} voxels shown`;
    expect(await page.textContent('#voxel-count')).toBe(expected('1'));
    const first = await picture(page, '#orbit');

    await drag(page, '#orbit', 150, 30);
    expect(await picture(page, '#orbit')).not.toBe(first);
    await page.click('#orbit-reset');
    expect(await picture(page, '#orbit')).toBe(first);

    await page.fill('#threshold', '100');
    expect(await page.textContent('#voxel-count')).toBe(expected('100'));
    expect(await picture(page, '#orbit')).not.toBe(first);
    await page.fill('#threshold-slider', '50');
    expect(await page.textContent('#voxel-count')).toBe(expected('50'));
  });
});

it('bins a real point cloud into a surface first', async () => {
  const page = await open(corpus('points', 'laz', 'Topography.laz'));
  const { min, max } = JSON.parse(readFileSync(corpus('points', 'expected.json'), 'utf8'))['laz/Topography.laz'];
  expect(await page.textContent('#notes')).toMatch(/^A quick surface/);
  expect(Number((await page.textContent('.extremes')).split('max')[1])).toBeCloseTo(max[2], 1);
  const { x } = await hover(page, 0, 0);
  expect(Math.abs(x - (min[0] + max[0]) / 2)).toBeLessThan(3);
  await pickBand(page, 'classification_mode');
  expect(await page.textContent('#legend')).toContain('2 Ground');
});
