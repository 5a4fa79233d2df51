import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, mergeShares, readGrid, voxelize } from '../../src/index.ts';
import { expectAsGdal, fixture, gdalAnswers } from '../raster/fixtures.js';
import { cellsOf, expectCells } from '../support/clouds.js';
import { pointbinOk, sample, scratch } from '../support/helpers.js';
import { conda, peer, python } from '../support/peers.js';

/** All bands as GDAL reads them, with NaN for nodata. */
function gdalCells(path) {
  const raw = join(scratch(), 'cells.raw');
  const script = `import sys, numpy; from osgeo import gdal
file = gdal.Open(sys.argv[1]); bands = [file.GetRasterBand(at + 1) for at in range(file.RasterCount)]
numpy.array([numpy.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray().astype(float), numpy.nan) for band in bands]).tofile(sys.argv[2])`;
  python(script, [path, raw]);
  return [...new Float64Array(new Uint8Array(readFileSync(raw)).buffer)];
}

function gdalInfo(path) {
  const { stdout, stderr } = peer('gdalinfo', ['-json', path]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const SCENE = sample('scene.laz');

describe('GDAL reads our', () => {
  it.each([
    ['float32', 'Float32', 'NaN'],
    ['float64', 'Float64', 'NaN'],
    ['int32', 'Int32', -(2 ** 31)],
  ])('%s GeoTIFF', async (type, gdalType, noDataValue) => {
    const [output, options] = [join(scratch(), 'out.tif'), { resolution: 0.4, method: ['max', 'p95', 'n'], type }];
    await binPoints(SCENE, { ...options, output });
    const { geoTransform, bands, coordinateSystem } = gdalInfo(output);
    expect([geoTransform, coordinateSystem.wkt]).toEqual([
      [500_000, 0.4, 0, 4_000_200, 0, -0.4],
      expect.stringContaining('ID["EPSG",32617]'),
    ]);
    expect(bands).toMatchObject(
      options.method.map((description) => ({ description, type: gdalType, noDataValue, maximum: expect.any(Number) })),
    );
    const grid = await binPoints(SCENE, options);
    expectCells(
      gdalCells(output),
      grid.names.flatMap((name) => cellsOf(grid, name)),
    );
  });

  it('ASCII grid, with its CRS', async () => {
    const output = join(scratch(), 'out.asc');
    await binPoints(SCENE, { resolution: 0.5, output });
    expect(gdalInfo(output).coordinateSystem.wkt).toContain('32617');
    expectCells(gdalCells(output), cellsOf(await binPoints(SCENE, { resolution: 0.5, type: 'float32' })));
  });

  it('volume, as bands named by their heights', async () => {
    const [output, options] = [
      join(scratch(), 'out.tif'),
      { resolution: 5, zbounds: [200, 260], zresolution: 20, method: 'n' },
    ];
    await voxelize(SCENE, { ...options, output });
    expect(gdalInfo(output).bands.map(({ description }) => description)).toEqual([
      'z 200 to 220',
      'z 220 to 240',
      'z 240 to 260',
    ]);
    expectCells(gdalCells(output), cellsOf(await voxelize(SCENE, options)));
  });

  it('Cloud Optimized GeoTIFF, from grid and from merge, and its validator passes them', async () => {
    const [direct, merged, shares] = [join(scratch(), 'a.tif'), join(scratch(), 'b.tif'), scratch()];
    const options = ['--resolution', '0.15', '--method', 'max,n'];
    pointbinOk(['grid', SCENE, ...options, '-o', direct, '--cog']);
    for (const index of [1, 2])
      pointbinOk(['grid', SCENE, ...options, '-o', join(shares, `${index}.tif`), '--subset', `${index}/2`]);
    await mergeShares(shares, { output: merged, cog: true });
    const validate =
      'import sys; from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate; print(validate(sys.argv[1], full_check=True)[:2])';
    expect([direct, merged].map((path) => python(validate, [path]).stdout)).toEqual(['([], [])\n', '([], [])\n']);
    const { bands, metadata } = gdalInfo(direct);
    expect([bands[0].overviews.length, metadata[''].command, metadata[''].TIFFTAG_SOFTWARE]).toEqual([
      3,
      expect.stringContaining('--cog'),
      expect.stringMatching(/^pointbin \d/),
    ]);
    expectCells(gdalCells(merged), gdalCells(direct));
  });
});

describe('GDAL edits one tile in place, and no other changes,', () => {
  it.each([2048, 40_000])('in a grid of %d cells a side', async (side) => {
    const output = join(scratch(), 'out.tif');
    await binPoints({ x: [0.5], y: [0.5], z: [7] }, { bounds: [0, 0, side, side], resolution: 1, output });
    const script = `import sys, numpy; from osgeo import gdal
file = gdal.Open(sys.argv[1], gdal.GA_Update); file.GetRasterBand(1).WriteArray(numpy.zeros((256, 256)), 256, 256); file = None
cells = gdal.Open(sys.argv[1]).ReadAsArray(0, 0, 1024, 1024); print((cells == 0).sum(), numpy.isnan(cells).sum())`;
    expect(python(script, [output]).stdout).toBe(`${256 ** 2} ${1024 ** 2 - 256 ** 2}\n`);
  });
});

describe('a copy by GDAL keeps our metadata, which does not count where it is no longer true:', () => {
  const copy = (from, options) => {
    const to = join(scratch(), 'copy.tif');
    peer('gdal_translate', [...options.split(' '), from, to]);
    return readGrid(to);
  };

  it('the type of a count that was scaled', async () => {
    const output = join(scratch(), 'out.tif');
    await binPoints({ x: [0.5], y: [0.5], z: [7] }, { resolution: 1, method: 'n,max', output });
    expect(cellsOf(await copy(output, '-scale 0 1 0 0.25'))).toEqual([0.25]);
  });

  it('the heights of levels that were put in another order', async () => {
    const output = join(scratch(), 'out.tif');
    await voxelize(SCENE, { resolution: 50, zbounds: [200, 260], zresolution: 30, output });
    const copies = [await copy(output, '-b 1 -b 2'), await copy(output, '-b 2 -b 1')];
    expect(copies.map(({ isVolume }) => isVolume)).toEqual([true, false]);
  });
});

describe("we read GDAL's", () => {
  it('fixtures, made anew by this GDAL', async () => {
    const folder = scratch();
    python(readFileSync(fixture('make.py'), 'utf8'), [folder]);
    for (const [name, answer] of Object.entries(gdalAnswers(folder)))
      expectAsGdal(await readGrid(join(folder, name)), answer);
  });

  it.each(['LERC', 'LERC_ZSTD', 'LZMA'])('%s with nulls in two bands, from the latest GDAL', async (codec) => {
    const [ours, theirs] = [join(scratch(), 'ours.tif'), join(scratch(), 'theirs.tif')];
    await binPoints(SCENE, { resolution: 0.625, method: 'max,z_stddev,n', output: ours });
    conda('pdal', 'gdal_translate', ['-of', 'COG', '-co', `COMPRESS=${codec}`, ours, theirs]);
    const grid = await readGrid(theirs);
    expectCells(
      grid.names.flatMap((name) => cellsOf(grid, name)),
      gdalCells(ours),
    );
  });

  it.each([
    '-ot Byte -a_nodata 0',
    '-ot Int16 -a_nodata -9999 -co COMPRESS=LZW -co PREDICTOR=2',
    '-ot UInt16 -a_nodata 65535 -co COMPRESS=PACKBITS -co ENDIANNESS=BIG',
    '-ot UInt32 -a_nodata 0 -co COMPRESS=ZSTD -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48',
    '-ot Int64 -a_nodata 0 -co COMPRESS=DEFLATE -co PREDICTOR=2',
    '-ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 -co INTERLEAVE=PIXEL -co BIGTIFF=YES',
    '-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -mo AREA_OR_POINT=Point',
    '-of COG',
    '-of AAIGrid -b 1 -ot Int32 -a_nodata -9999',
  ])('%s', async (options) => {
    const [ours, theirs] = [
      join(scratch(), 'ours.tif'),
      join(scratch(), options.includes('AAI') ? 'theirs.asc' : 'theirs.tif'),
    ];
    await binPoints(SCENE, { resolution: 0.625, method: 'max,min', output: ours });
    peer('gdal_translate', [...options.split(' '), ours, theirs]);
    const grid = await readGrid(theirs);
    expect([grid.region.west, grid.region.north, grid.region.xresolution, grid.crs.unit]).toEqual([
      500_000,
      4_000_200,
      0.625,
      'metre',
    ]);
    expectCells(
      grid.names.flatMap((name) => cellsOf(grid, name)),
      gdalCells(theirs),
    );
  });
});
