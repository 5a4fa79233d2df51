// The viewer of points, in real Chromium.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { writePoints, writeView } from '../../src/index.ts';
import { isNoteOfDriver, launchChromium } from '../support/browser.js';
import { sample, scratch } from '../support/helpers.js';
import { positionsOf, startViewer } from '../support/viewer.js';

const [WEST, SOUTH, SIDE, STEP] = [500_000, 4_000_000, 1200, 0.5];
/** A roof of 20 by 10 about 300, 300, whose east edge is 5 higher than its west edge. */
const isRoof = (x, y) => Math.abs(x - 300) <= 10 && Math.abs(y - 300) <= 5;
const heightAt = (x, y) => (isRoof(x, y) ? 110 + (x - 290) / 4 : 100 + ((x + y) % 2) / 4);

const folder = mkdtempSync(join(tmpdir(), 'pointbin-test-'));
const COPC = join(folder, 'town.copc.laz');
let browser;

beforeAll(async () => {
  function* rows() {
    const xs = Array.from({ length: SIDE }, (_, at) => at * STEP);
    for (let y = 0; y < SIDE * STEP; y += STEP) {
      const columns = {
        x: xs.map((x) => WEST + x),
        y: xs.map(() => SOUTH + y),
        z: xs.map((x) => heightAt(x, y)),
        intensity: xs.map((x) => 2 * (x + y)),
        classification: xs.map((x) => (isRoof(x, y) ? 6 : 2)),
      };
      yield { count: SIDE, columns };
    }
  }
  await writePoints(rows(), COPC, { crs: 'EPSG:32617' });
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

async function settled(page) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.waitForSelector('#points[aria-busy=false]', { timeout: 120_000 });
}

/** `page.nodes` gathers the paths that it asks for. The test fails if the page throws. */
async function open(url, { from = browser, isQuiet = true, prepare } = {}) {
  const page = await from.newPage({ viewport: { width: 1000, height: 700 } });
  const [faults, nodes] = [[], []];
  page.on('console', (message) => isQuiet && !isNoteOfDriver(message) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().includes('/node?') && nodes.push(new URL(request.url())));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(url);
  return Object.assign(page, { nodes: () => nodes.map(({ searchParams }) => searchParams.get('path')) });
}

/** Straight down on a place, with about `distance / 1.2` from the top of the canvas to its bottom. */
const above = (x, y, distance) => `#at=${WEST + x},${SOUTH + y},100&from=0,90,${distance}&flat=1`;

async function overRoof() {
  const page = await open((await startViewer(COPC)).url + above(300, 300, 40));
  await settled(page);
  const { x: left, y: top, width, height } = await page.locator('#points').boundingBox();
  const scale = (1.2 * height) / 40;
  const click = (x, y) => page.mouse.click(left + width / 2 + (x - 300) * scale, top + height / 2 - (y - 300) * scale);
  const result = async () => {
    await page.waitForSelector('#result .values');
    const cells = await page.locator('#result .values > div').allTextContents();
    return Object.fromEntries(cells.flatMap((name, at) => (at % 2 ? [] : [[name, cells[at + 1]]])));
  };
  return { page, click, result };
}

/** The share of the canvas that is far from the colour of its corner. */
async function covered(page) {
  const { data, channels, width } = decode(await page.locator('#points').screenshot());
  const corner = (10 * width - 10) * channels;
  let count = 0;
  for (let at = 0; at < data.length; at += channels)
    count += Math.abs(data[at] - data[corner]) + Math.abs(data[at + 1] - data[corner + 1]) > 60;
  return count / (data.length / channels);
}

it('draws the cloud, and nothing of a class that is switched off', async () => {
  const page = await open((await startViewer(COPC)).url);
  await settled(page);
  expect(await covered(page)).toBeGreaterThan(0.2);
  await page.locator('#classes input').first().uncheck();
  await settled(page);
  expect(await covered(page)).toBeLessThan(0.06);
  await page.waitForURL(/hide=2/);
});

it('fetches deeper nodes on zooming in, and none outside the view', async () => {
  const viewer = await startViewer(COPC);
  const page = await open(viewer.url + above(300, 300, 4000));
  await settled(page);
  const depthOf = (paths) => Math.max(...paths.map((path) => path.split(',').length));
  const coarse = page.nodes();
  await page.goto(viewer.url + above(60, 60, 60));
  await settled(page);
  const fine = page.nodes().slice(coarse.length);
  expect(depthOf(fine)).toBeGreaterThan(depthOf(coarse) + 1);
  for (const path of fine) {
    const gaps = positionsOf(await viewer.packet('node', { path })).map(([x, y]) =>
      Math.max(Math.abs(x - WEST - 60), Math.abs(y - SOUTH - 60)),
    );
    expect(gaps.reduce((a, b) => Math.min(a, b))).toBeLessThan(32);
  }
});

it("gives a clicked point's own values", async () => {
  const { click, result } = await overRoof();
  await click(303.5, 298);
  expect(await result()).toMatchObject({
    x: expect.stringMatching(/^500303\.50*$/),
    y: expect.stringMatching(/^4000298(\.0*)?$/),
    z: '113.375',
    intensity: '1203',
    classification: '6 Building',
  });
});

it('measures a roof', async () => {
  const { page, click, result } = await overRoof();
  await page.click('#tools [value=measure]');
  await click(290, 300);
  await click(310, 300);
  const figures = Object.values(await result()).map(Number.parseFloat);
  expect(figures).toEqual([20.616, 20, 5, 14]);
});

it('exports a section at full density, and gives a box as bounds', async () => {
  const { page, click } = await overRoof();
  await page.click('#tools [value=section]');
  await click(289.75, 300);
  await click(310.25, 300);
  await page.fill('#width', '1.4');
  await page.dispatchEvent('#width', 'change');
  await settled(page);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#section-save')]);
  const [, ...lines] = readFileSync(await download.path(), 'utf8')
    .trimEnd()
    .split('\n');
  expect(lines).toHaveLength(41 * 3);

  const other = await overRoof();
  await other.page.click('#tools [value=box]');
  await other.click(290, 295);
  await other.click(310, 305);
  const edges = (await other.page.textContent('#result .code')).match(/[\d.]+/g).map((edge) => Math.round(edge));
  expect(edges).toEqual([WEST + 290, SOUTH + 295, WEST + 310, SOUTH + 305]);
});

it('keeps its cache in its bound on a tour', async () => {
  const viewer = await startViewer(COPC);
  const page = await open(viewer.url + above(75, 75, 90));
  await page.selectOption('#budget', '250000');
  const sizes = [];
  for (const y of [75, 300, 525]) {
    for (const x of [75, 300, 525]) {
      await page.goto(viewer.url + above(x, y, 200));
      await settled(page);
      sizes.push(
        (await page.textContent('#status'))
          .match(/cache (\d+) of (\d+)/)
          .slice(1)
          .map(Number),
      );
    }
  }
  const counts = await Promise.all([...new Set(page.nodes())].map((path) => viewer.packet('node', { path })));
  expect(counts.reduce((sum, { count }) => sum + count, 0)).toBeGreaterThan(1_000_000);
  expect(Math.max(...sizes.map(([used]) => used))).toBeLessThanOrEqual(sizes[0][1]);
});

it('says what is wrong: a node, the server, or WebGL', async () => {
  const viewer = await startViewer(COPC);
  const prepare = (page) => page.route(/node\?path=0%2C/, (route) => route.fulfill({ status: 500, body: '<b>torn' }));
  const page = await open(viewer.url, { isQuiet: false, prepare });
  await page.waitForSelector('#trouble:has-text("Some points cannot be loaded: <b>torn")');

  const bare = await launchChromium(['--disable-3d-apis']);
  onTestFinished(() => bare.close());
  const blind = await open(viewer.url, { from: bare, isQuiet: false });
  expect(await blind.textContent('#trouble:visible')).toContain('no WebGL');

  await viewer.close();
  await page.waitForSelector('#trouble:has-text("The server does not answer")');
});

it('writes a page that draws its points without a network', async () => {
  const output = join(scratch(), 'page.html');
  await writeView(sample('scene.laz'), { output });
  const page = await open(pathToFileURL(output).href, { prepare: (fresh) => fresh.context().setOffline(true) });
  await settled(page);
  expect(await covered(page)).toBeGreaterThan(0.1);
});
