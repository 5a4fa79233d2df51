import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { withRun } from '../../../src/base/run.ts';
import { writeRasterOutputs } from '../../../src/jobs/grids/outputs.ts';
import { Canvas } from '../../../src/picture/png/canvas.ts';
import { drawText, fitText, textWidth } from '../../../src/picture/png/font.ts';
import { LABEL } from '../../../src/picture/png/typography.ts';
import { scratch } from '../../support/helpers.js';
import { rasterOf, sparseRaster } from '../../support/pictures.js';

// The ends of viridis, and the colours of three classes, as 0xRRGGBBAA.
const [LOWEST, HIGHEST] = [0x440154ff, 0xfde725ff];
const [GROUND, BUILDING, WATER] = [0xb98b56ff, 0xd9432fff, 0x2f7fd6ff];
const TRANSPARENT = 0;

/** The PNG of a raster. `patch` gives the area of a colour and the first pixel of its longest run. */
async function draw(raster) {
  const [path] = await withRun({}, (run) => writeRasterOutputs(raster, [join(scratch(), 'out.png')], {}, run));
  const { width, height, data } = decode(readFileSync(path), { checkCrc: true });
  const pixels = new DataView(data.buffer, data.byteOffset);
  const patch = (colour) => {
    const found = { area: 0, length: 0 };
    for (let i = 0, length = 0; i < width * height; i++) {
      length = pixels.getUint32(i * 4) === colour ? length + 1 : 0;
      if (length > 0) found.area++;
      if (length > found.length)
        Object.assign(found, { length, x: (i + 1 - length) % width, y: Math.floor(i / width) });
    }
    return found;
  };
  return { width, height, patch };
}

it('enlarges a tiny grid to crisp squares, north up, with nulls transparent', async () => {
  const { patch } = await draw(rasterOf({ cols: 2, rows: 2 }, { n: [0, NaN, 5, 10] }));
  const [northWest, northEast, southEast] = [LOWEST, TRANSPARENT, HIGHEST].map(patch);
  expect(northEast).toEqual({ area: 500 * 500, length: 500, x: northWest.x + 500, y: northWest.y });
  expect(southEast).toMatchObject({ length: 500, x: northEast.x, y: northEast.y + 500 });
});

it('draws classes in their colours, with a swatch for those that occur', async () => {
  const { patch } = await draw(rasterOf({ cols: 4, rows: 1 }, { classification_mode: [2, 2, 2, 6] }));
  expect([GROUND, BUILDING, WATER].map((colour) => patch(colour).area)).toEqual([
    3 * 250 ** 2 + 400,
    250 ** 2 + 400,
    0,
  ]);
});

it('shades elevations, and nothing else', async () => {
  // A step up towards the east. The legend's first colour covers the low half, but for the foot of a shaded step.
  const step = Array.from({ length: 800 }, (_, i) => (i % 40 < 20 ? 0 : 1));
  const low = async (name, colour) => (await draw(rasterOf({ cols: 40, rows: 20 }, { [name]: step }))).patch(colour);
  expect((await low('max', 0x295171ff)).length).toBe(19 * 25);
  expect((await low('stddev', LOWEST)).length).toBe(20 * 25);
});

it('gives each band a map of its own in one file', async () => {
  const { patch } = await draw(rasterOf({ cols: 2, rows: 1 }, { n: [1, NaN], sum: [NaN, 2], mean: [NaN, NaN] }));
  expect(patch(TRANSPARENT).area).toBe(4 * 300 ** 2);
});

it('reduces a grid of a million million cells without reading its empty tiles', async () => {
  const raster = sparseRaster(1_000_000, { row: 7, col: 7, value: 1 }, NaN);
  const { width, height, patch } = await draw(raster);
  expect(Math.max(width, height)).toBeLessThan(2000);
  expect(patch(TRANSPARENT).area).toBe(1600 ** 2 - 1);
  expect(raster.cellsRead).toBe(256 ** 2);
});

it('keeps a strip one cell high visible', async () => {
  const { width, patch } = await draw(rasterOf({ cols: 100_000, rows: 1 }, { n: new Float64Array(100_000).fill(NaN) }));
  const { area, length } = patch(TRANSPARENT);
  expect(width).toBeLessThan(2000);
  expect(area / length).toBe(24);
});

it('shows a volume from above and from two sides, with the top level uppermost', async () => {
  // One column of two voxels, of which only the lower is occupied: the upper half of each side view is empty.
  const { patch, height } = await draw(rasterOf({ cols: 1, rows: 1, levels: 2 }, { class_mode: [6, NaN] }));
  expect(patch(TRANSPARENT).area).toBe(2 * 520 * 260);
  expect(patch(BUILDING).area).toBe(520 ** 2 + 2 * 520 * 260 + 3 * 400);
  expect(height - patch(TRANSPARENT).y).toBeGreaterThan(520);
});

describe('type', () => {
  const inkOf = (text) => {
    const canvas = new Canvas({ width: 60, height: 30 });
    drawText(canvas, text, LABEL, 2, 15);
    return canvas.pixels.join();
  };

  it('covers pixels by the area of a shape, less its holes', () => {
    const canvas = new Canvas({ width: 3, height: 1 });
    canvas.fillShape(
      [
        [0.5, 0, 3, 0, 3, 1, 0.5, 1],
        [2, 0, 2, 1, 2.75, 1, 2.75, 0],
      ],
      0,
    );
    expect([0, 4, 8].map((at) => canvas.pixels[at])).toEqual([128, 0, 191]);
  });

  it('has accented, Greek and Cyrillic letters, and a question mark for the rest', () => {
    expect(new Set(['e', 'é', 'ě', 'λ', 'ж', '?'].map(inkOf)).size).toBe(6);
    expect(inkOf('林')).toBe(inkOf('?'));
  });

  it('cuts long text to fit', () => {
    const fitted = fitText('W'.repeat(100_000), LABEL, 200);
    expect(fitted).toMatch(/^W+…$/);
    expect(textWidth(fitted, LABEL)).toBeLessThanOrEqual(200);
  });
});
