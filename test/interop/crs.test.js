import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseCrs } from '../../src/crs/parse.ts';
import { crsToWkt, sameCrs } from '../../src/crs/resolve.ts';
import { binPoints, readGrid, writeGrid } from '../../src/index.ts';
import { readAll } from '../support/clouds.js';
import { scratch } from '../support/helpers.js';
import { corpus, peer, python } from '../support/peers.js';

const FILES = Object.entries(JSON.parse(readFileSync(corpus('points', 'expected.json'), 'utf8')));

/** Prints whether the GeoTIFF's horizontal CRS is the one in the second file, which GDAL reads by itself. */
const COMPARE = `
import sys, json, struct
from osgeo import gdal, osr
def of_tiff(path): return gdal.Open(path).GetSpatialRef()
def of_text(text):
    crs = osr.SpatialReference(); crs.SetFromUserInput(text); return crs
def of_keys(records):
    shorts = list(struct.unpack('<%dH' % (len(records[34735]) // 2), records[34735]))
    keys = [shorts[at:at + 4] for at in range(4, len(shorts), 4) if shorts[at]]
    if not any(key[0] == 1024 for key in keys): keys.insert(0, [1024, 0, 1, 1])
    directory = struct.pack('<%dH' % (4 + 4 * len(keys)), 1, 1, 0, len(keys), *sum(keys, []))
    fields = [(256, 3, 2, b'\\1\\0'), (257, 3, 2, b'\\1\\0'), (273, 3, 2, b'\\1\\0'), (279, 3, 2, b'\\1\\0'), (34735, 3, 2, directory)]
    fields += [(tag, kind, size, records[tag]) for tag, kind, size in [(34736, 12, 8), (34737, 2, 1)] if len(records.get(tag, b'')) > 4]
    table, heap = struct.pack('<H', len(fields)), b''
    for tag, kind, size, data in fields:
        table += struct.pack('<HHI', tag, kind, len(data) // size)
        table += data.ljust(4, b'\\0') if len(data) <= 4 else struct.pack('<I', 14 + 12 * len(fields) + len(heap))
        heap += data if len(data) > 4 else b''
    gdal.FileFromMemBuffer('/vsimem/keys.tif', b'II*\\0\\10\\0\\0\\0' + table + bytes(4) + heap)
    return of_tiff('/vsimem/keys.tif')
def of_cloud(path, source):
    data = open(path, 'rb').read()
    if source == 'ept.json': return of_text(json.loads(data)['srs']['wkt'])
    if source == 'wkt':
        start = min(at for at in [data.find(word) for word in (b'COMPD_CS[', b'PROJCS[', b'PROJCRS[')] if at >= 0)
        end = 8 + struct.unpack('<H', data[6:8])[0] if data[:4] == b'SPOC' else data.index(b'\\0', start)
        return of_text(data[start:end].decode('latin1').split(',VERTCS[')[0] + (']' if b',VERTCS[' in data[start:end] else ''))
    at, records = struct.unpack('<H', data[94:96])[0], {}
    while at + 54 <= struct.unpack('<I', data[96:100])[0]:
        record, size = struct.unpack('<HH', data[at + 18:at + 22])
        if data[at + 2:at + 17] == b'LASF_Projection': records[record] = data[at + 54:at + 54 + size]
        at += 54 + size
    return of_keys(records)
gdal.PushErrorHandler('CPLQuietErrorHandler')
theirs = of_text(sys.argv[2]) if len(sys.argv) < 4 else of_cloud(*sys.argv[2:])
ours = of_tiff(sys.argv[1]) if sys.argv[1].endswith('.tif') else of_text(sys.argv[1])
for crs in (ours, theirs): crs.StripVertical()
def terms(crs):
    pairs = [term.partition('=') for term in crs.ExportToProj4().split() if not term.startswith(('+towgs84', '+type', '+no_defs'))]
    def short(value):
        try: return '%.8g' % float(value)
        except ValueError: return value
    return sorted(key + short(value) for key, _, value in pairs)
is_same = ours.IsSame(theirs, ['IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES', 'CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS']) or terms(ours) == terms(theirs)
print('same' if is_same and abs(ours.GetLinearUnits() / theirs.GetLinearUnits() - 1) < 1e-9 else ours.ExportToProj4() + ' is not ' + theirs.ExportToProj4(), end='')`;

const REGION = { west: 0, east: 1, south: 0, north: 1, resolution: 1 };
const spelt = (code, form) => peer('gdalsrsinfo', ['--single-line', '-o', form, code]).stdout.trim();

describe('the CRS of our GeoTIFF', () => {
  const placed = FILES.filter(([, { epsg, crs }]) => epsg || crs?.source === 'wkt' || crs?.geoKeys?.[3072]);

  it.each(placed)('is, to GDAL, that of %s', async (name, { crs, pointCount }) => {
    const [input, output] = [corpus('points', name), join(scratch(), 'out.tif')];
    await binPoints(input, { output, ...(pointCount === 0 && { region: REGION }) });
    expect([python(COMPARE, [output, input, crs.source]).stdout, peer('gdalinfo', [output]).stderr]).toEqual([
      'same',
      '',
    ]);
    expect(sameCrs((await readGrid(output)).crs, (await binPoints(input, { region: REGION })).crs)).toBe(true);
  });

  it.each([
    '+proj=aea +lat_1=29 +lat_2=45 +lat_0=23 +lon_0=-96 +x_0=1 +y_0=2 +datum=NAD83 +units=us-ft',
    '+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=-45 +datum=WGS84',
    '+proj=stere +lat_0=90 +k=0.99 +lon_0=5 +datum=WGS84',
    '+proj=omerc +no_uoff +lat_0=4 +lonc=102 +alpha=323 +gamma=322 +k=0.99 +x_0=5 +y_0=6 +ellps=GRS80',
    '+proj=somerc +lat_0=46.9 +lon_0=7.4 +x_0=6 +y_0=2 +ellps=bessel +towgs84=674,15,405',
    '+proj=merc +lat_ts=10 +lon_0=3 +datum=WGS84 +units=km',
    '+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.9998 +ellps=clrk80ign +pm=paris',
    '+proj=utm +zone=33 +south +ellps=intl',
    '+proj=moll +lon_0=10 +datum=WGS84',
    '+proj=longlat +ellps=airy',
  ])('and our WKT are, to GDAL, %s', async (crs) => {
    const [path] = await writeGrid({ region: REGION, crs, bands: { a: [1] } }, join(scratch(), 'out.tif'));
    expect([path, crsToWkt(parseCrs(crs))].map((ours) => python(COMPARE, [ours, crs]).stdout)).toEqual([
      'same',
      'same',
    ]);
    expect(sameCrs((await readGrid(path)).crs, parseCrs(crs))).toBe(true);
  });
});

describe('spellings', () => {
  const codes = [
    32617, 26917, 2263, 27700, 2056, 28992, 3857, 4326, 2154, 3035, 3413, 6543, 5070, 2193, 25832, 5514,
  ].map((code) => `EPSG:${code}`);

  it.each(codes)('of %s are one CRS, and no other', (code) => {
    for (const form of ['wkt1', 'wkt2', 'wkt_esri', 'proj4']) {
      const crs = parseCrs(spelt(code, form));
      expect(
        codes.filter((other) => sameCrs(crs, parseCrs(other))),
        form,
      ).toEqual([code]);
    }
  });
});

describe('reprojection agrees with gdaltransform', () => {
  it.each([
    [4326, 32617, -80.5, 36.2, 0.01],
    [4269, 2263, -73.9, 40.7, 0.01],
    [26917, 26918, 740000, 4100000, 0.01],
    [4326, 3857, 11, 48, 0.01],
    [4326, 3413, -40, 72, 0.01],
    [4258, 3035, 11, 48, 0.01],
    [4267, 26715, -93.5, 44, 0.01],
    [4277, 27700, -1.5, 52.5, 0.01],
    [4150, 2056, 8, 47, 0.01],
    [4156, 5514, 15, 50, 0.01],
    [4148, 2053, 28.5, -26, 0.01],
    [4326, 27700, -1.5, 52.5, 3],
    [4326, 2056, 8, 47, 3],
    [4326, 28992, 5.1, 52.1, 3],
    [27700, 3857, 430000, 290000, 3],
  ])('from %i to %i', async (from, to, x, y, metres) => {
    const [inputCrs, crs] = [`EPSG:${from}`, `EPSG:${to}`];
    const [theirX, theirY] = peer('gdaltransform', ['-s_srs', inputCrs, '-t_srs', crs], { input: `${x} ${y}\n` })
      .stdout.split(' ')
      .map(Number);
    const ours = await readAll({ x: [x], y: [y], z: [0] }, { inputCrs, crs });
    expect(Math.hypot(ours.x[0] - theirX, ours.y[0] - theirY)).toBeLessThan(metres);
  });
});
