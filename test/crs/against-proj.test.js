import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { toCrs } from '../../src/crs/parse.ts';
import { sameCrs } from '../../src/crs/resolve.ts';
import { binPoints, convertPoints, describeInputs, writeIndex } from '../../src/index.ts';
import { cellsOf, expectCells, readAll, writeFile } from '../support/clouds.js';
import { scratch } from '../support/helpers.js';
import { asShift, casesIn, landing, PROJ_FOLDER, sweep } from '../support/proj.js';

const recorded = (name) => readFileSync(join(PROJ_FOLDER, name));
const gridsOf = (kind) => join(PROJ_FOLDER, 'grids', kind);

it.each([
  ['changes of datum', casesIn(recorded('shifts.jsonl'))],
  ['projections', casesIn(recorded('projections.jsonl')).map(asShift)],
])("%s land where PROJ's do, or say why not", async (_, cases) => {
  const { wrong, share } = await sweep(cases);
  expect(wrong).toEqual([]);
  expect(share).toBeGreaterThan(0.95);
});

it('every spelling of a CRS is that CRS, and not the next', () => {
  const cases = casesIn(gunzipSync(recorded('spellings.jsonl.gz')));
  const misread = cases.flatMap(({ code, texts }, at) => {
    const [own, next] = [code, cases[(at + 1) % cases.length].code].map((one) => toCrs(`EPSG:${one}`));
    const isRight = (text) => sameCrs(toCrs(text), own) && !sameCrs(toCrs(text), next);
    return Object.entries(texts).flatMap(([spelling, text]) => (isRight(text) ? [] : `${code} ${spelling}`));
  });
  expect(misread).toEqual([]);
});

describe.each(['old', 'new'])('with grids in the %s formats', (kind) => {
  it.each(casesIn(recorded(`pairs-${kind}.jsonl`)))('$from goes to $to', async ({ from, to, point, answer }) => {
    const ours = await landing(point, from, to, gridsOf(kind));
    const tolerances = /4326\+|4979/.test(to) ? [1e-8, 1e-8, 1e-3] : [1e-3, 1e-3, 1e-3];
    for (const axis of [0, 1, 2]) expect(Math.abs(ours.point[axis] - answer[axis])).toBeLessThan(tolerances[axis]);
  });
});

describe('a grid', () => {
  const GERMAN = [[3_560_000, 5_900_000], 'EPSG:31467', 'EPSG:25832'];

  it('is named where it is used, and where it is missing', async () => {
    const { transformations } = await landing(...GERMAN, gridsOf('old'));
    expect(transformations).toMatchObject([{ id: 'EPSG:15948', accuracy: 0.9 }]);
    expect((await landing(...GERMAN)).warnings.join()).toContain('BETA2007');
    await expect(landing([10, 50, 9], 'EPSG:4979', 'EPSG:4326+5773')).rejects.toThrow('egm96_15');
  });

  it('leaves no point beyond it unshifted in silence', async () => {
    await expect(landing([30, 50, 9], 'EPSG:4979', 'EPSG:4326+5773', gridsOf('old'))).rejects.toThrow('egm96_15');
  });

  it('that is cut short is an error', async () => {
    const folder = scratch();
    writeFile('BETA2007.gsb', recorded('grids/old/BETA2007.gsb').subarray(0, 600), folder);
    await expect(landing(...GERMAN, folder)).rejects.toThrow('BETA2007.gsb');
  });
});

it.each([
  [[1, 2], 'EPSG:999999', 'EPSG:4326', '999999'],
  [[10, 95], 'EPSG:4326', 'EPSG:32632', '95'],
  [[0, 90], 'EPSG:4326', 'EPSG:3857', '90'],
])('%j from %s to %s is an error', async (point, from, to, named) => {
  await expect(landing(point, from, to)).rejects.toThrow(named);
});

describe('heights', () => {
  async function tile(z, inputCrs, name = 'a.las') {
    const output = join(scratch(), name);
    await convertPoints({ x: [500_001], y: [4_000_001], z: [z] }, { inputCrs, output });
    return output;
  }

  it('in metres and feet are refused together, unless they are converted', async () => {
    const tiles = [await tile(100, 'EPSG:26917+5703'), await tile(328.08, 'EPSG:26917+6360')];
    await expect(binPoints(tiles, { resolution: 10 })).rejects.toThrow(/has heights in .* but/);
    expectCells(cellsOf(await binPoints(tiles, { resolution: 10, crs: 'EPSG:26917+5703' })), [99.9995], 1e-6);
  });

  it('keep their values and their label under a horizontal CRS, and lose the label when scaled', async () => {
    const [input, output] = [await tile(328.08, 'EPSG:26917+6360'), join(scratch(), 'b.las')];
    await convertPoints(input, { output, crs: 'EPSG:26918' });
    expect([(await readAll(output)).z, (await describeInputs(output))[0].crs.wkt]).toEqual([
      [328.08],
      expect.stringContaining('6360'),
    ]);
    await convertPoints(input, { output, zscale: 1200 / 3937, overwrite: true });
    expect((await describeInputs(output))[0].crs.wkt).not.toContain('6360');
  });
});

describe('across the antimeridian', () => {
  const FIJI = { x: [179.95, 179.99, -179.99, -179.93], y: [-17, -17.01, -17.02, -17.03], z: [1, 2, 3, 4] };
  const inputCrs = 'EPSG:4326';

  it('a grid is as narrow as the points', async () => {
    const { region, points } = await binPoints(FIJI, { inputCrs, resolution: 0.01 });
    expect([region.cols < 20, points.binned]).toEqual([true, 4]);
  });

  it('"utm" is the zone of the centre', async () => {
    expect((await binPoints(FIJI, { inputCrs, crs: 'utm', resolution: 1000 })).crs.epsg).toBe(32701);
  });

  it('an index finds its tile', async () => {
    const [tile, index] = ['a.las', 'tiles.geojson'].map((name) => join(scratch(), name));
    await convertPoints(FIJI, { inputCrs, crs: 'EPSG:32760', output: tile });
    await writeIndex(tile, { output: index, crs: inputCrs });
    const longitudes = JSON.parse(readFileSync(index))
      .features[0].geometry.coordinates.flat(9)
      .filter((_, at) => at % 2 === 0);
    expect(Math.min(...longitudes.map(Math.abs))).toBeGreaterThan(179.9);
    expect((await binPoints(index, { crs: inputCrs, resolution: 0.01 })).points.binned).toBe(4);
  });
});
