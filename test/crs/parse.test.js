import { describe, expect, it } from 'vitest';
import { crsOfFile, parseCrs } from '../../src/crs/parse.ts';
import { crsToText, crsToWkt, describeCrs, sameCrs } from '../../src/crs/resolve.ts';
import { binPoints } from '../../src/index.ts';
import { writeFile } from '../support/clouds.js';

const GEOGCS =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';
const UTM = `PROJCS["z17",${GEOGCS},PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",-81],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],UNIT["metre",1]`;

describe('one CRS', () => {
  it.each([
    '32617',
    'epsg:32617',
    'urn:ogc:def:crs:EPSG::32617',
    'EPSG:32617+5703',
    '+proj=utm +zone=17 +datum=WGS84',
    `${UTM}]`,
    UTM,
  ])('is also spelt %s', (text) => {
    const others = ['EPSG:32617', 'EPSG:32618', 'EPSG:26917', 'EPSG:4326', '+proj=utm +zone=17 +datum=WGS84 +units=ft'];
    expect(others.filter((other) => sameCrs(parseCrs(text), parseCrs(other)))).toEqual(['EPSG:32617']);
  });

  it('comes from a file', () => expect(parseCrs(writeFile('a.prj', `\ufeff${UTM}]\r\n`)).unit).toBe('metre'));

  it.each(['EPSG:2263', 'EPSG:27700', 'EPSG:3857', 'EPSG:4267', '+proj=laea +lat_0=5 +ellps=intl +towgs84=1,2,3'])(
    '%s survives as text and as WKT',
    (text) => {
      const crs = parseCrs(text);
      expect([crsToText(crs), crsToWkt(crs)].map((spelt) => sameCrs(parseCrs(spelt), crs))).toEqual([true, true]);
    },
  );
});

describe("a file's CRS", () => {
  const read = (...spellings) => crsOfFile('a.las', spellings, () => undefined);

  it('has the code of its horizontal part, and of no other', () => {
    const compound = `COMPD_CS["both",${UTM},AUTHORITY["EPSG","32617"]],VERT_CS["h",UNIT["foot",0.3048],AUTHORITY["EPSG","8228"]]]`;
    expect([read(compound), read(`${UTM}]`)]).toMatchObject([{ epsg: 32617, unit: 'metre' }, { epsg: null }]);
  });

  it('takes its unit key over the unit of its code', () => {
    const crs = read({ 3072: 26995, 3076: 9003 });
    expect([describeCrs(crs), sameCrs(crs, parseCrs('26995')), sameCrs(crs, parseCrs('2255'))]).toEqual([
      'EPSG:26995 (US survey foot)',
      false,
      true,
    ]);
  });

  it('is the first spelling that says where it is', () => {
    expect(read('junk', { 3076: 9002 }, { 3072: 2949, 3076: 65535 })).toMatchObject({ epsg: 2949, unit: 'metre' });
  });
});

it.each([
  [6053, 'DATUM["Greenland Reference 1996 ensemble"'],
  [25832, 'DATUM["European Terrestrial Reference System 1989"'],
  ['25832+5799', 'VERT_DATUM["Dansk Vertikal Reference 1990 ensemble"'],
])('names the ensemble of EPSG:%s as PROJ knows it in WKT 1', (code, datum) =>
  expect(crsToWkt(parseCrs(`EPSG:${code}`))).toContain(datum),
);

it('refuses to reproject from a projection that lacks its parameters', async () => {
  const job = binPoints({ x: [1], y: [2], z: [3] }, { inputCrs: '+proj=omerc +datum=WGS84', crs: 'EPSG:4326' });
  await expect(job).rejects.toMatchObject({ code: 'CRS', message: expect.stringMatching(/check the parameters/) });
});
