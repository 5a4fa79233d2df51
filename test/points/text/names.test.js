import { expect, test } from 'vitest';
import { readPoints } from '../../support/read-points.js';

const read = (text, options) => readPoints(Buffer.from(text), options);

test.each([
  'Latitude WGS84;Longitude WGS84;Height',
  'Footprint Latitude;Footprint Longitude;Elevation',
  'GPSLatitude;GPSLongitude;GPSAltitude',
  'lat_dd;long_dd;elev_navd88',
  'LAT84;LON84;Ortho Height',
  'decimalLatitude;decimalLongitude;depth',
  'Geogr. Breite;Geogr. Länge;Höhe',
  'Breitengrad;Laengengrad;Tiefe',
  'Latitud;Longitud;Altitud',
  'Latitudine;Longitudine;Quota',
  'Breedtegraad;Lengtegraad;Hoogte',
  'Szerokość geograficzna;Długość geograficzna;Wysokość',
  'Enlem;Boylam;Yükseklik',
  'Широта;Долгота;Высота',
  'Γεωγραφικό πλάτος;Γεωγραφικό μήκος;Υψόμετρο',
  '纬度;经度;高程',
  '緯度(度);経度(度);標高',
  '위도;경도;고도',
  'Vĩ độ;Kinh độ;Độ cao',
  'خط العرض;خط الطول;الارتفاع',
  'Northing NAD83;Easting NAD83;Z NAVD88',
  'Local N (m);Local E (m);Z',
  'X (north);Y (east);Z',
  'X (N);Y (E);H',
  'Y_L93;X_L93;Z_IGN69',
  'Y坐标;X坐标;Z坐标',
  'UTM_N;UTM_E;Elev',
  'Coord. N;Coord. E;Cota',
])('the first column of %s is y', async (header) => {
  const { points, warnings } = await read(`${header}\n54.32204;10.15625;12.5\n`);
  expect({ points, warnings }).toEqual({ points: [[10.15625, 54.32204, 12.5]], warnings: [] });
});

test.each([
  'Lat error;Lon error;Height std;GPS Lat;GPS Lon;GPS Height',
  'Normal Y;Normal X;Normal Z;Global Y;Global X;Global Z',
  'Latitude;Longitude;Ellipsoid height;Northing;Easting;Elevation',
])('the last three columns of %s are the point', async (header) => {
  const { points, warnings } = await read(`${header}\n7;8;9;2;1;3\n`);
  expect({ points, warnings }).toEqual({ points: [[1, 2, 3]], warnings: [] });
});

test.each([
  ['letters after', 'lat,lon,z\n54.25N,10.5E,1\n33.75S,70.125W,2\n'],
  ['letters before, and no header', 'N 54.25;E 10.5;1\nS 33.75;W 70.125;2\n'],
  ['letters in columns of their own', 'lat,NS,lon,EW,z\n54.25,N,10.5,E,1\n33.75,S,70.125,W,2\n'],
  ['letters after a space, and no header', '54.25 N 10.5 E 1\n33.75 S 70.125 W 2\n'],
  ['degree signs', 'lat;lon;z\n54,25°;10,5°;1\n-33,75°;-70,125°;2\n'],
  ['minutes and seconds', `lat,lon,z\n54°15'N,"10°30'00""E",1\n33°45′0″S,70°7'30"W,2\n`],
  ['minutes and seconds among spaces', `54° 15' 0" N 10° 30' 0" E 1\n33° 45' 0" S 70° 7' 30" W 2\n`],
])('reads angles with %s', async (_, text) => {
  const { points, warnings } = await read(text);
  expect(warnings).toEqual([]);
  expect(points).toEqual([
    [10.5, 54.25, 1],
    [-70.125, -33.75, 2],
  ]);
});

test('a UTM zone and a flag are not hemispheres', async () => {
  const { points, header } = await read('32N,575204.5,6019.5,N,12\n33S,575205.5,6019.5,S,13\n');
  expect(header.dimensions).toEqual(['x', 'y', 'z']);
  expect(points[1]).toEqual([575205.5, 6019.5, 13]);
});

test('empty text in a column in memory is no zero', async () => {
  const { points } = await readPoints({ x: ['1', ''], y: [2, 2], z: [3, ' '] });
  expect(points[1]).toEqual([Number.NaN, 2, Number.NaN]);
});
