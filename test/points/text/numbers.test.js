import { expect, test } from 'vitest';
import { createTextDecoder } from '../../../src/points/text/decode.ts';
import { isComment } from '../../../src/points/text/fields.ts';
import { joinRow } from '../../../src/points/text/quotes.ts';
import { readLine } from '../../../src/points/text/read-line.ts';
import { seededRandom } from '../../support/helpers.js';
import { readPoints } from '../../support/read-points.js';

const random = seededRandom(7);
const below = (limit) => Math.floor(random() * limit);
const pick = (choices) => choices[below(choices.length)];
const digits = (count) => Array.from({ length: count }, () => below(10)).join('');
const anyDouble = () => (random() - 0.5) * 10 ** (below(60) - 30);

async function expectExact(texts) {
  const { points } = await readPoints(Buffer.from(texts.map((text) => `0.5 0 ${text}\n`).join('')), {
    dimensions: ['z'],
  });
  expect(points.length).toBe(texts.length);
  expect(texts.filter((text, at) => !Object.is(points[at][0], Number(text)))).toEqual([]);
}

test.each([
  ['fixed decimals', () => `${pick(['', '-'])}${digits(1 + below(9))}.${digits(below(9))}`],
  ['one shape', () => `${digits(7)}.${digits(3)}`],
  ['one shape of 16 digits', () => `${digits(7)}.${digits(9)}`],
  ['long digit strings', () => `${digits(below(25))}.${digits(1 + below(25))}`],
  ['the shortest form of a double', () => String(anyDouble())],
  ['19 digits and an exponent', () => anyDouble().toExponential(18)],
  ['any exponent', () => `${digits(1 + below(20))}e${below(600) - 330}`],
  [
    'ties and their neighbours',
    () => `${(2n ** 53n + BigInt(below(2 ** 30))) * 2n ** BigInt(below(12)) + BigInt(below(3) - 1)}`,
  ],
  ['fractions beside a tie', () => `${2 ** 52 + below(2 ** 30)}.${pick(['5', '49999999', '50000001', '499', '501'])}`],
])('gives the double that Number() does for %s', async (_, make) => {
  await expectExact(Array.from({ length: 10_000 }, make));
});

test('gives the double that Number() does at the edges', async () => {
  await expectExact([
    '-0',
    '-0.00',
    '0e99',
    '5e-324',
    '1.7976931348623157e308',
    '1e23',
    '1e22',
    '9007199254740993',
    '1e-00005',
  ]);
});

const ODD_FIELDS = [
  '',
  ' ',
  'nan',
  'NA',
  'nab',
  'null',
  '-',
  '.',
  '1e',
  '1e5',
  '1.2.3',
  '1,5',
  '"4"',
  '" 4 "',
  '""',
  '"4',
  "'4'",
];
const MORE_ODD_FIELDS = [
  '"a,b"',
  '"a""b c"',
  '4"',
  '#',
  '#N/A',
  '// 1',
  '/',
  '1 2',
  '\t',
  'é',
  '+1',
  '--1',
  '1-',
  '7 # c',
  '#REF!',
  '#Remark',
  '```',
];

function rowsOf(lines, separators) {
  const rows = [];
  for (let at = 0; at < lines.length; at++) {
    let ahead = at;
    const row = joinRow(lines[at], () => (isComment(lines[at]) ? undefined : lines[++ahead]), separators);
    if (!row.isDoubtful) rows.push(row.text);
    at += row.joined;
  }
  return rows;
}

test.each([
  [' ', '.', undefined],
  [',', '.', undefined],
  [',', ',', undefined],
  [';', ',', undefined],
  ['\t', undefined, undefined],
  [' ', '.', ' '],
  ['\t', '.', '\t'],
  ['|', '.', '|'],
])(
  'the fast path agrees with the rules for separator %j, mark %j and GRASS separator %j',
  (separators, decimal, literal) => {
    const decode = createTextDecoder();
    for (const wanted of [
      [0, 1, 2],
      [3, 1, 2],
    ]) {
      const fields = new Map(['x', 'y', 'z'].map((axis, at) => [axis, wanted[at]]));
      const leastFields = Math.max(...wanted) + 1;
      const layout = { encoding: 'utf-8', separators, decimal, literal, fields, leastFields, ignoreBroken: true };
      const field = () =>
        below(6) ? `${digits(2)}${decimal ?? ''}${digits(1)}` : pick([...ODD_FIELDS, ...MORE_ODD_FIELDS]);
      const line = () => Array.from({ length: pick([1, 3, 4, 4, 4, 5]) }, field).join(separators);
      const lines = Array.from({ length: 1500 }, line).flatMap((text) => Array(pick([1, 1, 4])).fill(text));
      const part = { name: 'lines', layout, bytes: Buffer.from(lines.join('\r\n')) };
      const { count, columns } = decode(part, { dimensions: ['x', 'y', 'z'] });
      const expected = (literal ? lines : rowsOf(lines, separators))
        .map((text) => [text, readLine(text, wanted, layout)])
        .filter(([, row]) => Array.isArray(row));
      const differs = ([, row], at) => row.some((value, axis) => !Object.is(value, columns[axis][at]));
      expect(expected.find(differs)).toBeUndefined();
      expect(count).toBe(expected.length);
    }
  },
);
