import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { binPoints, convertPoints, writeIndex } from '../../../src/index.ts';
import { traceCells } from '../../../src/jobs/index/trace.ts';
import { compilePolygon, polygonOf } from '../../../src/region/polygon/polygon.ts';
import { cellsOf, writeFile } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';
import { serve } from '../../support/server.js';

const SCENE = sample('scene.laz');
/** It reaches into three of the four tiles, and its box into all. */
const TOWN = { polygon: 'POLYGON((500010 4000010, 500150 4000010, 500010 4000150))', resolution: 10, method: 'sum' };
const TOUCHED = ['500000_4000000.laz', '500000_4000100.laz', '500100_4000000.laz'];
const folder = mkdtempSync(join(tmpdir(), 'pointbin-test-'));
const tiles = join(folder, 'my tiles');
let [files, expected] = [];

beforeAll(async () => {
  await convertPoints(SCENE, { output: join(tiles, '{x}_{y}.laz'), tile: 100 });
  files = Object.fromEntries(readdirSync(tiles).map((name) => [`my%20tiles/${name}`, readFileSync(join(tiles, name))]));
  expected = cellsOf(await binPoints(SCENE, TOWN));
});
afterAll(() => rmSync(folder, { recursive: true }));

const tilesIn = (log) => [...new Set(log.flatMap(({ url }) => url.match(/\w+\.laz/) ?? []))].sort();
const collection = (features, more) => JSON.stringify({ type: 'FeatureCollection', features, ...more });

/** As another program would list the tiles: a link and a box. */
function plainIndex(url, properties = {}) {
  const features = Object.keys(files).map((path) => {
    const [x, y] = path.match(/\d{6,}/g).map(Number);
    const ring = [
      [x, y],
      [x + 100, y],
      [x + 100, y + 100],
      [x, y + 100],
      [x, y],
    ];
    const named = { name: path.slice(11), Download_URL: `${url}/${path}`, ...properties };
    return { type: 'Feature', properties: named, geometry: { type: 'Polygon', coordinates: [ring] } };
  });
  return writeFile('plain.geojson', collection(features));
}

describe.each(['geojson', 'vpc', 'gpkg', 'parquet'])('our own .%s', (ending) => {
  it('on a server gives the same grid from only the tiles that a polygon touches', async () => {
    const output = join(folder, `tiles.${ending}`);
    expect(await writeIndex(tiles, { output, exact: ending === 'vpc' })).toMatchObject({ tiles: 4, count: 146_475 });
    const { url, log } = await serve({ ...files, [`tiles.${ending}`]: readFileSync(output) });
    const grid = await binPoints(`${url}/tiles.${ending}`, TOWN);
    expect([cellsOf(grid), grid.crs.epsg, grid.warnings]).toEqual([expected, 32617, []]);
    await convertPoints(`${url}/tiles.${ending}`, { output: join(scratch(), 'town.las'), polygon: TOWN.polygon });
    expect(tilesIn(log)).toEqual(TOUCHED);
  });

  it('is refused when cut short', async () => {
    const output = join(scratch(), `tiles.${ending}`);
    await writeIndex(tiles, { output });
    const cut = writeFile(`cut.${ending}`, readFileSync(output).subarray(0, -200));
    await expect(binPoints(cut)).rejects.toThrow(new RegExp(`cut\\.${ending}: .*(damaged|not valid|cut short)`));
  });
});

describe("another program's index", () => {
  it.each(['pdal.geojson', 'pdal.gpkg.gz', 'pdal.parquet'])('%s, from PDAL, is read', async (name) => {
    expect(cellsOf(await binPoints(sample(`features/${name}`), TOWN))).toEqual(expected);
  });

  it('spares the tiles that a job misses', async () => {
    const { url, log } = await serve(files);
    expect(cellsOf(await binPoints(plainIndex(url), TOWN))).toEqual(expected);
    expect(tilesIn(log.splice(0))).toEqual(TOUCHED);
    await binPoints(plainIndex(url, { srs: 'EPSG:32617' }), { bounds: [500_150, 4_000_150, 500_160, 4_000_160] });
    expect(tilesIn(log)).toEqual(['500100_4000100.laz']);
    expect((await binPoints(plainIndex(url))).points.binned).toBe(146_475);
  });

  it('gives the points of a STAC item, and not its overview', async () => {
    const assets = { small: { href: sample('format1.laz'), roles: ['overview'] }, points: { href: SCENE } };
    const item = { type: 'Feature', properties: {}, geometry: null, assets };
    const page = writeFile('page.vpc', collection([item], { links: [{ rel: 'next' }] }));
    expect(await binPoints(page)).toMatchObject({
      points: { binned: 146_475 },
      warnings: [expect.stringContaining('one page of a longer list')],
    });
  });

  it("on a server names no local file, and takes the user's headers to no other server", async () => {
    const other = await serve(files);
    const naming = (location) => collection([{ type: 'Feature', properties: { location }, geometry: null }]);
    const { url } = await serve({
      'local.geojson': naming(`file://${SCENE}`),
      'far.geojson': naming(`${other.url}/${Object.keys(files)[0]}`),
    });
    await expect(binPoints(`${url}/local.geojson`)).rejects.toThrow(/cannot name a local file/);
    await binPoints(`${url}/far.geojson`, { header: ['Authorization: secret'] });
    expect(JSON.stringify(other.log)).toMatch(/^(?!.*secret).*laz/);
  });

  it.each([
    [collection([]), /lists no tiles/],
    [readFileSync(sample('features/towns.geojson')), /feature 1 has no "location"/],
    ['{"type": "Catalog", "links": []}', /is a STAC Catalog/],
    [collection([{ type: 'Feature', properties: { location: 'gone.laz' } }]), /gone\.laz: no such file/],
  ])('is refused: case %#', async (text, message) => {
    await expect(binPoints(writeFile('index.json', text))).rejects.toThrow(message);
  });
});

describe('`pathPrefix`', () => {
  it.each([
    ['s3://b/lidar', ['s3://b/lidar/a b/1.laz', 's3://b/lidar/a c/1.laz']],
    ['https://example.org/', ['https://example.org/a%20b/1.laz', 'https://example.org/a%20c/1.laz']],
  ])('%s takes the place of the common folder', async (pathPrefix, locations) => {
    const root = scratch();
    for (const [name, source] of [
      ['a b', 'format1.laz'],
      ['a c', 'scene.laz'],
    ]) {
      mkdirSync(join(root, name));
      cpSync(sample(source), join(root, name, '1.laz'));
    }
    await writeIndex(join(root, '**'), { output: join(root, 'i.geojson'), pathPrefix });
    const { features } = JSON.parse(readFileSync(join(root, 'i.geojson')));
    expect(features.map(({ properties }) => properties.location)).toEqual(locations);
  });

  it('must hold no secret', async () => {
    const options = { output: join(scratch(), 'i.vpc'), pathPrefix: 'https://me:secret@example.org/' };
    await expect(writeIndex(SCENE, options)).rejects.toThrow(/^(?!.*secret).*no password or query/);
  });
});

describe('an exact outline', () => {
  it('holds the cells that have points, adds only those that join corners, and never touches itself', () => {
    const edges = [0, 1, 2, 3, 4, 5, 6];
    const centres = [(at) => at % 6, (at) => Math.floor(at / 6)].map((of) =>
      Float64Array.from({ length: 36 }, (_, at) => of(at) + 0.5),
    );
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 36, maxLength: 36, max: 1 }), (cells) => {
        fc.pre(cells.includes(1));
        const polygons = traceCells(cells, edges, edges);
        const inside = new Uint8Array(36).fill(1);
        compilePolygon(polygonOf({ polygons, lines: [] }, 'it'))(...centres, 36, inside);
        const joinsTwo = (at) => (inside[at - 1] || inside[at + 1]) && (inside[at - 6] || inside[at + 6]);
        expect([...cells].every((cell, at) => (cell ? inside[at] : !inside[at] || joinsTwo(at)))).toBe(true);
        const vertices = polygons.flat(2).join().match(/\d,\d/g);
        expect(new Set(vertices).size).toBe(vertices.length);
      }),
    );
  });

  it('leaves out a lake', async () => {
    const [tile, output] = ['a.las', 'i.geojson'].map((name) => join(scratch(), name));
    await convertPoints(SCENE, { output: tile, where: 'x < 500050 || x > 500150 || y < 4000050 || y > 4000150' });
    await writeIndex(tile, { output, exact: true });
    const kept = async (input) => (await binPoints(input, { polygon: output })).points.binned;
    const centre = { x: [500_060, 500_100, 500_010], y: [4_000_060, 4_000_100, 4_000_010], z: [0, 0, 0] };
    expect(await kept(centre)).toBe(1);
    // A polygon does not own its south and east edges, where a few points lie.
    expect((await binPoints(tile)).points.binned - (await kept(tile))).toBeLessThan(50);
  });
});
