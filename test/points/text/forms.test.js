import { describe, expect, test } from 'vitest';
import { readPoints } from '../../support/read-points.js';

const POINTS = [
  [636001.76, 848935.2, 406.26],
  [-12.5, 0.25, 7],
  [3, 1000, -0.125],
];

const table = (separator, write = String, end = '\n') =>
  POINTS.map((row) => row.map(write).join(separator) + end).join('');
const comma = (value) => String(value).replace('.', ',');
const rows = (write) => POINTS.map((point, at) => `${write(...point, at)}\n`).join('');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const read = (text, options) => readPoints(Buffer.from(text), options);

const FORMS = {
  spaces: table(' '),
  commas: table(','),
  semicolons: table(';'),
  tabs: table('\t'),
  pipes: table('|'),
  'runs of spaces': table('', (value) => String(value).padStart(14)),
  'runs of tabs': table('\t\t'),
  'spaces and tabs mixed': rows((x, y, z) => `${x} \t${y} ${z}`),
  'spaces round the commas': table(' , '),
  'a header': `X,Y,Z\n${table(',')}`,
  'a quoted header': `"x";"y";"z"\n${table(';')}`,
  'a header in another order': `Elevation,NORTHING,easting\n${rows((x, y, z) => [z, y, x])}`,
  'latitude before longitude': `id,Lat,Lon,alt\n${rows((x, y, z, at) => [at, y, x, z])}`,
  "CloudCompare's header and count": `//Y,X,Z\n3\n${rows((x, y, z) => [y, x, z])}`,
  'a header in a comment': `# made today\n# columns: y, x, z\n${rows((x, y, z) => `${y} ${x} ${z}`)}`,
  'units in the header': `Y (m) X (m) Z [ft]\n${rows((x, y, z) => `${y} ${x} ${z}`)}`,
  'a row of units': `x,y,z\nm,m,m\n${table(',')}`,
  'names with spaces above aligned columns': `Point ID   X   Y   Z\n${rows((x, y, z, at) => `${at} ${x} ${y} ${z}`)}`,
  'a value in place of z': `lon,lat,temperature\n${table(',')}`,
  'names that say nothing': `a,b,c\n${table(',')}`,
  "R's row names": `"x" "y" "z"\n${rows((x, y, z, at) => `"${at + 1}" ${x} ${y} ${z}`)}`,
  "pandas's index": `,x,y,z\n${rows((x, y, z, at) => [at, x, y, z])}`,
  'a label before the numbers': rows((x, y, z, at) => `"P ${at}, ""north""",${x},${y},${z}`),
  'a title above the header': `Survey of 12 March 2024, lot 7\n2024 3 12\n\nX Y Z\n${table(' ')}`,
  'a title and no header': `Survey 2024, north field\n${table(',')}`,
  'a title padded with empty cells': `Survey;;\n2024;;\n;;\nx;y;z\n${table(';')}`,
  "Excel's separator line": `sep=;\n${table(';')}`,
  'a point count': `3\n${table(' ')}`,
  'a count before each block': rows((x, y, z) => `1\n${x} ${y} ${z}`),
  'a header repeated by joining files': rows((x, y, z) => `\ufeffx,y,z\n${[x, y, z]}`),
  comments: rows((x, y, z) => `# 1 2 3\n  // 4 5 6\n% 7 8 9\n${x} ${y} ${z} # note`),
  'comments after commas': rows((x, y, z) => `${[x, y, z]} # note`),
  'blank lines': table(' ', String, '\n\n  \t\n'),
  'rows of empty cells': `,,\n${table(',', String, '\n,,\n"","",""\n')}`,
  'trailing separators': `x;y;z;\n${table(';', String, ';\n')}`,
  'a leading separator': rows((x, y, z) => `|${x}|${y}|${z}|`),
  'a stray extra value': `X,Y,Z\n${table(',').replace('\n', ',27\n')}`,
  'quoted numbers': table(',', (value) => `"${value}"`),
  'decimal commas and semicolons': table(';', comma),
  'decimal commas and spaces': table(' ', comma),
  'decimal commas and tabs': table('\t', comma),
  'quoted decimal commas': table(',', (value) => `"${comma(value)}"`),
  'grouped thousands': table('\t', (value) => value.toLocaleString('en-US')),
  'thousands grouped by points': table(';', (value) => value.toLocaleString('de-DE')),
  'thousands grouped by spaces': table(';', (value) => value.toLocaleString('fr-FR')),
  exponents: table(' ', (value) => value.toExponential()),
  "NumPy's exponents": table(' ', (value) => value.toExponential(18).toUpperCase()),
  "Fortran's exponents": table(' ', (value) => value.toExponential().replace('e', 'D')),
  'plus signs and bare points': '+636001.76 +848935.20 406.26\n-12.5 .25 7.\n003 1e3 -.125\n',
  'a typographic minus': table(' ').replaceAll('-', '\u2212'),
  'a byte-order mark': `\ufeff${table(',')}`,
  'a byte-order mark and a header': `\ufeff"Y",X,Z\n${rows((x, y, z) => [y, x, z])}`,
  'UTF-16': utf16(`\ufeffx\ty\tHöhe\r\n${table('\t', String, '\r\n')}`),
  'UTF-16, big-endian': utf16(`\ufeff${table(',')}`).swap16(),
  'UTF-16 without a mark': utf16(table(' ')),
  'UTF-16 labels that hold the bytes of a line end': utf16(`\ufeff${rows((x, y, z) => `上\u0a0d,${[x, y, z]}`)}`),
  'a legacy code page': Buffer.from(
    `Höhe;Rechtswert;Hochwert;Straße\n${rows((x, y, z) => `${z};${x};${y};é`)}`,
    'latin1',
  ),
  'a Markdown fence': `\`\`\`csv\nx,y,z\n${table(',')}\`\`\`\n`,
  'a NUL in a label': `x,y,z,label\n${rows((x, y, z, at) => [x, y, z, at ? 'kerb' : 'a\0b'])}`,
  'full-width digits': table(',').replace(/[\d.]/g, (digit) => String.fromCharCode(digit.charCodeAt(0) + 0xfee0)),
  'a trailing minus': table(';', (value) => (value < 0 ? `${-value}-` : value)),
  "R's row numbers under X": `X,lat,lon,z\n${rows((x, y, z, at) => [at + 1, y, x, z])}`,
  'a comment that names only the axes': `# y x z\n${rows((x, y, z) => `${y} ${x} ${z} 7 8`)}`,
  "COLMAP's list of points": `#   POINT3D_ID, X, Y, Z, ERROR, TRACK[] as (IMAGE_ID, POINT2D_IDX)\n${rows((x, y, z, at) => `${at * 7} ${x} ${y} ${z} 0.5 1 2 3 4`)}`,
  'a line break in a last cell': `x,y,z,note\n${rows((x, y, z) => [x, y, z, '"gate,\n\n9,9,9,""a""\nleaning"'])}`,
  'a line break in a first cell': `note;x;y;z\r\n${rows((x, y, z) => `"a\r\nb";${x};${y};${z}`)}`,
  'a line break in a name': `"Northing\n(m)","Easting\n(m)",z\n${rows((x, y, z) => [y, x, z])}`,
  'a quote that never closes': `x,y,z,note\n${rows((x, y, z, at) => [x, y, z, at ? 'kerb' : '"gate'])}`,
  'quotes that each open a cell': `x,y,z,note\n${rows((x, y, z) => [x, y, z, '"gate'])}`,
  'ditto marks': `x,y,z,note\n${rows((x, y, z, at) => [x, y, z, at ? '"' : 'kerb'])}`,
  inches: `x,y,z,note\n${rows((x, y, z) => [x, y, z, 'pipe 12"'])}`,
  CRLF: table(' ', String, '\r\n'),
  CR: `x,y,z\r${table(',', String, '\r')}`,
  'no last line end': table(' ').trim(),
  'the end mark of DOS': `${table(' ')}\x1a`,
};

describe('with no options, reads the same points from', () => {
  test.each(Object.entries(FORMS))('%s', async (_, text) => {
    const { points, warnings } = await read(text);
    expect({ points, warnings }).toEqual({ points: POINTS, warnings: [] });
  });
});

describe('columns', () => {
  test('become dimensions under standard names or their own, and labels are left out', async () => {
    const { header, points } = await read('Name,Amplitude,X,Y,Z,Class,GpsTime\na,5,1,2,3,2.000,9.5\n', {
      dimensions: 'all',
    });
    expect(header.dimensions).toEqual(['x', 'y', 'z', 'classification', 'gps_time', 'Amplitude']);
    expect(points).toEqual([[1, 2, 3, 2, 9.5, 5]]);
  });

  test('without a header go by number, and in a .pts file by custom', async () => {
    expect((await read('1 2 3 4 5\n')).header.dimensions).toEqual(['x', 'y', 'z', 'column4', 'column5']);
    const pts = await read('1\n1 2 3 -40 5 6 7\n');
    expect(pts.header.dimensions).toEqual(['x', 'y', 'z', 'intensity', 'red', 'green', 'blue']);
  });

  test('that a short row lacks are NaN', async () => {
    const { points } = await read('x y z i\n1 2 3 4\n5 6 7\n', { dimensions: ['i'] });
    expect(points).toEqual([[4], [Number.NaN]]);
  });
});

test.each(['', 'NaN', 'nan', '-nan', 'NA', 'N/A', '#N/A', '#DIV/0!', '#VALUE!', 'null', '""', 'inf'])(
  'the value "%s" is NaN',
  async (value) => {
    const { points } = await read(`1,2,${value}\n${value},2,3\n4,5,6\n`);
    expect(points).toEqual([
      [1, 2, Number.NaN],
      [Number.NaN, 2, 3],
      [4, 5, 6],
    ]);
  },
);

test.each(['x,y,z\n', '# nothing\n', '0\n', '\n\n'])('%j has no points', async (text) => {
  expect((await read(text)).points).toEqual([]);
});

describe('options override detection:', () => {
  test.each([
    ['separator', '1:2:3\n', { separator: ':' }],
    ['separator by name', 'a,b 1 2 3\n', { separator: 'space' }],
    ['columns in order', 'x y z w\n9 2 1 3\n', { columns: ['-', 'y', 'x', 'z'] }],
    ['columns by number', '9 2 1 3\n', { columns: { X: 3, y: 2, z: 4 } }],
    ['one column beside a header', 'x,y,a,b\n1,2,9,3\n', { columns: { z: 4 } }],
    ['skip', '7 8 9\n\n# c\n7 8 9\n1 2 3\n', { skip: 4 }],
    ['decimal', '1,000;2,000;3\n', { decimal: ',' }],
  ])('%s', async (_, text, options) => {
    expect((await read(text, options)).points).toEqual([[1, 2, 3]]);
  });

  test('a decimal point makes commas group thousands', async () => {
    expect((await read('1,000;2,000;3\n', { decimal: '.' })).points).toEqual([[1000, 2000, 3]]);
  });
});

describe('refuses', () => {
  test.each([
    ['letters after a number', '1 2 3\n1 2 12abc\n', /line 2: "12abc" in column 3 is not a number.*`ignoreBroken`/],
    ['a broken first line', '1 2 12abc\n1 2 3\n4 5 6\n', /line 1: "12abc"/],
    ['a broken first x', 'abc,2,3\n1,2,3\n', /line 1: "abc"/],
    ['junk under the header', 'x,y,z\noops\n1,2,3\n', /line 2: "oops" has 1 column where 3/],
    ['a comma among points', '1.5 2.5 3.5\n1.5 2.5 1,5\n', /line 2: "1,5".*`decimal/],
    ['a short line', '1 2 3\r\n\r\n1 2\r\n', /line 3: "1 2" has 2 columns where 3 are needed/],
    ['two columns', '1,2\n3,4\n', /line 1: .* has 2 columns/],
    ['prose', 'Dear reader,\nhello.\n', /line 1: /],
    ['commas in both roles', '636001,76,848935,20,406,26\n', /both separators and decimal marks.*`decimal/],
    ['commas in both roles under a header', 'x,y,z\n1,5,2,25,3\n', /line 2: .*both separators/],
    ['commas that may group thousands', '1,234\t5,678\t90\n', /"1,234" could be a decimal mark or group.*`decimal/],
    ['several candidates for z', 'x,y,a,b\n1,2,3,4\n', /line 1: cannot tell which column is z.*`columns`/],
    ['ranges and angles', 'Range,Azimuth,Elevation\n1,2,3\n', /"Range" is no x or y/],
    ['a number in brackets', 'x,y,z\n1,2,3\n1,2,(3.5)\n', /line 3: .*write a minus/],
    ['quotes round several points', 'x,y,z,a\n1,2,3,"b\n4,5,6,c\n7,8,9,12"\n', /line 2: a quote opens here/],
    ['a latitude under "lon"', 'lon,lat,z\n54.3N,10.1E,1\n', /"54.3N" in column 1 is not a longitude/],
    ["NMEA's degrees and minutes", 'lat,ns,lon,ew,z\n5419.32,N,01009.37,E,1\n', /is not a longitude/],
    ['names that do not fit', 'Point no X Y Z\n1 2 3 4\n', /5 names for 4 columns.*`columns`/],
  ])('%s', async (_, text, message) => {
    await expect(read(text)).rejects.toMatchObject({ code: 'BAD_DATA', message: expect.stringMatching(message) });
  });

  test.each([{ skip: -1 }, { decimal: ';' }, { separator: 'ab' }, { columns: { x: 0 } }, { columns: ['x', 'X'] }])(
    'the option %j',
    async (options) => {
      await expect(read('1 2 3\n', options)).rejects.toMatchObject({ code: 'BAD_OPTION' });
    },
  );
});

test.each([
  ['point numbers', '1,5.5,6.5,7.5\n2,5.1,6.1,7.1\n3,5.2,6.2,7.2\n', /point number.*`columns`/],
  ['unknown names', 'a,b,c,d\n1,2,3,4\n', /columns 1, 2, 3 are read as x, y, z.*`columns`/],
  ['point numbers with gaps', '7,5.5,6.5,7.5\n19,5.1,6.1,7.1\n', /point number/],
  ['a point number in place of z', 'id,x,y\n1,5.5,6.5\n', /column 1 looks like a point number/],
  ["a scanner's rows and columns", '0 0 5.5 6.5 7.5 9\n0 1 5.1 6.1 7.1 9\n', /row and column/],
  ['degrees under unknown names', 'Ledred,Hydred,z\n52.41532,-4.08291,7\n', /may be latitude and longitude/],
  ['two latitudes', 'Ship lat,Ship lon,Beam lat,Beam lon,z\n1,2,3,4,5\n', /"Ship lon" is read as x, but "Beam lon"/],
  ['three decimals after every comma', '1,234;5,678;9,012\n', /read as a decimal mark.*`decimal/],
])('warns of its guess for %s', async (_, text, message) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(message)]);
});

test('a last row of totals is no point, and is said to be left out', async () => {
  const { points, warnings } = await read('name,x,y,z\nSum,1,2,3\nb,4,5,6\nTotal,5,7,9\n\n');
  expect(points).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"Total,5,7,9", is taken for a summary/)]);
});

test.each([
  ['OBJ', '# made\nv 1 2 3\nv 4 5 6\nv 7 8 9\nf 1 2 3\n'],
  ['OFF', 'OFF\n3 1 0\n1 2 3\n4 5 6\n7 8 9\n3 0 1 2\n'],
  ['STL', 'solid a\n facet normal 0 0 1\n  outer loop\n   vertex 1 2 3\n'],
  ['VTK', '# vtk DataFile Version 3.0\na\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n1 2 3 4 5 6\n'],
  ['PCD', '# by us\nVERSION .7\nFIELDS x y z\nSIZE 4 4 4\nDATA ascii\n1 2 3\n'],
  ['NMEA', '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n'],
])('%s is not taken for a table of points', async (format, text) => {
  await expect(read(text)).rejects.toMatchObject({ code: 'UNSUPPORTED', message: expect.stringContaining(format) });
});

describe('the GRASS dialect', () => {
  const grass = (text, options) => read(text, { dialect: 'grass', columns: { x: 1, y: 2, z: 3 }, ...options });

  test.each([
    ['splits at pipes by default', '1|2|3|a,b 4 5 6\n', {}],
    ['keeps the empty fields between spaces', '1  2  3\n', { separator: 'space', columns: { x: 1, y: 3, z: 5 } }],
    ['takes a set of separators', '1,2;3\n', { separator: ',;' }],
    ['knows no quotes', '"a|b"|1|2|3\n', { columns: { x: 3, y: 4, z: 5 } }],
    ['trims a line first', '\t1\t2\t3\n', { separator: 'tab' }],
    ['goes by number under a comment', '# y x z\n1 2 3\n', {}],
    ['goes by number under a skipped header', 'y,x,z\n1,2,3\n', { separator: 'comma', skip: 1 }],
    ['reads runs of spaces, where GRASS stops', '  1   2\t3\n', { separator: 'space' }],
    ['reads commas unasked, where GRASS stops', '\ufeff"1","2","3"\n', {}],
    ['follows a header, where GRASS stops', 'y,x,z\n2,1,3\n', { separator: 'comma' }],
  ])('%s', async (_, text, options) => {
    expect((await grass(text, options)).points).toEqual([[1, 2, 3]]);
  });

  test('reads a later line that GRASS would stop at', async () => {
    const { points } = await grass(`${'1 2 3\n'.repeat(400)}4  5  6\n  # note\n`, { separator: 'space' });
    expect(points.slice(399)).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]);
  });

  test('gives z and a value from one column as separate arrays', async () => {
    const options = { columns: { x: 1, y: 2, z: 3, value: 3 }, dimensions: ['z', 'value'] };
    expect((await grass('1|2|3\n', options)).points).toEqual([[3, 3]]);
  });

  test('needs the value column, and names -i', async () => {
    const columns = { x: 1, y: 2, z: 3, value: 4 };
    await expect(grass('1|2|3|4\n1|2|3\n', { columns })).rejects.toThrow(/line 2: .* 4 are needed.* -i$/);
    expect((await grass('1|2|3|4\n1|2|3\n', { columns, ignoreBroken: true })).points).toEqual([[1, 2, 3]]);
  });

  test('finds no points in an empty file', async () => {
    expect((await grass('')).points).toEqual([]);
  });
});
