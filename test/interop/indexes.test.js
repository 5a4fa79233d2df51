import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { binPoints, convertPoints, writeIndex } from '../../src/index.ts';
import { cellsOf } from '../support/clouds.js';
import { sample } from '../support/helpers.js';
import { conda, python } from '../support/peers.js';

const cwd = mkdtempSync(join(tmpdir(), 'pointbin-test-'));
const tiles = join(cwd, 'tiles');
const run = (program, ...args) => conda('pdal', program, args, { cwd }).stdout;
let count;

// A triangle, which is 20,000 m², in ten tiles.
beforeAll(async () => {
  const options = { output: join(tiles, '{x}_{y}.laz'), tile: 50, where: 'x - 500000 + y - 4000000 < 199.9' };
  count = (await convertPoints(sample('scene.laz'), options)).points.written;
});
afterAll(() => rmSync(cwd, { recursive: true }));

describe('our index', () => {
  it.each(['geojson', 'vpc', 'gpkg', 'parquet'])(
    '.%s has valid outlines in the right place, to OGR',
    async (ending) => {
      await writeIndex(tiles, { output: join(cwd, `ours.${ending}`), exact: true });
      run(
        'ogr2ogr',
        '-t_srs',
        'EPSG:32617',
        '-nln',
        't',
        '-lco',
        'GEOMETRY_NAME=geometry',
        `${ending}.sqlite`,
        `ours.${ending}`,
      );
      const sql = `SELECT sum(ST_IsValid(geometry)), sum("${ending === 'vpc' ? 'pc:count' : 'count'}"), sum(ST_Area(geometry)), min(ST_MinX(geometry)), min(ST_MinY(geometry)) FROM t`;
      const text = run('ogrinfo', '-q', `${ending}.sqlite`, '-dialect', 'indirect_sqlite', '-sql', sql);
      const [valid, points, area, west, south] = text.match(/(?<= = ).*/g).map(Number);
      expect([valid, points, Math.round(west), Math.round(south)]).toEqual([10, count, 500_000, 4_000_000]);
      expect(area).toBeGreaterThan(19_950);
      expect(area).toBeLessThan(20_800);
    },
  );

  it(".gpkg passes GDAL's validator, and PDAL merges from it", async () => {
    await writeIndex(tiles, { output: join(cwd, 'valid.gpkg') });
    python(
      'import sys; from osgeo_utils.samples.validate_gpkg import check; check(sys.argv[1], extra_checks=True)',
      ['valid.gpkg'],
      { cwd },
    );
    run(
      'pdal',
      'tindex',
      'merge',
      '--tindex',
      'valid.gpkg',
      '--lyr_name',
      'tiles',
      '--t_srs',
      'EPSG:32617',
      '--filespec',
      'all.las',
    );
    expect(JSON.parse(run('pdal', 'info', '--summary', 'all.las')).summary.num_points).toBe(count);
  });

  it('.vpc is a list of items to pystac', async () => {
    await writeIndex(tiles, { output: join(cwd, 'items.vpc') });
    const script = `
import json, os, pystac
items = pystac.ItemCollection.from_file('items.vpc')
print(json.dumps([sum(item.ext.pc.count for item in items), len({item.id for item in items}),
  all(os.path.exists(item.assets['data'].href) for item in items), items[0].ext.proj.code, items[0].ext.pc.schemas[0].name]))`;
    expect(JSON.parse(run('python', '-c', script))).toEqual([count, 10, true, 'EPSG:32617', 'X']);
  });
});

describe("PDAL's index", () => {
  // PDAL refuses to put a CRS of over 254 characters in a shapefile, so OGR copies its GeoPackage.
  it('as a shapefile loses no point', async () => {
    run('pdal', 'tindex', 'create', '--tindex', 'copied.gpkg', '-f', 'GPKG', '--glob', 'tiles/*.laz');
    run('ogr2ogr', 'pdal.shp', 'copied.gpkg');
    expect(await binPoints(join(cwd, 'pdal.shp'))).toMatchObject({ points: { binned: count }, crs: { epsg: 32617 } });
  });
  it.each([
    ['GPKG', 'pdal.gpkg', []],

    ['GeoJSON', 'pdal.geojson', ['--fast_boundary']],
    ['Parquet', 'pdal.parquet', ['--t_srs', 'EPSG:3857', '--write_absolute_path']],
  ])('as %s loses no point, even at the corners of tiles', async (driver, name, flags) => {
    run('pdal', 'tindex', 'create', '--tindex', name, '-f', driver, '--glob', 'tiles/*.laz', ...flags);
    const index = join(cwd, name);
    expect(await binPoints(index)).toMatchObject({ points: { binned: count }, crs: { epsg: 32617 }, warnings: [] });
    for (const [x, y] of readdirSync(tiles).map((tile) => tile.match(/\d+/g).map(Number))) {
      const options = { bounds: [x - 1, y - 1, x + 1, y + 1], resolution: 1, method: 'n' };
      expect(cellsOf(await binPoints(index, options))).toEqual(cellsOf(await binPoints(tiles, options)));
    }
  });
});
