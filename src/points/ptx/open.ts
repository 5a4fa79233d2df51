// Leica's PTX: scans one after another, each ten lines of header and then a line for each place in its grid.
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { detectEncoding, type Encoding } from '../../base/encoding.ts';
import { PointbinError } from '../../base/errors.ts';
import { AXES, inStandardOrder } from '../dimensions.ts';
import { usableCount } from '../records/count.ts';
import { NORMALS, type Pose, RAW_INTENSITY, SCAN_NUMBER } from '../scanner.ts';
import type { PointSource, SourceContext } from '../source.ts';
import { BLANKS, splitFields } from '../text/fields.ts';
import type { Layout } from '../text/layout.ts';
import { parseNumber } from '../text/numbers.ts';
import { excerpt } from '../text/read-line.ts';
import { RowCursor } from '../text/rows.ts';
import type { PtxPart } from './decode.ts';

/** Columns and rows; the scanner's place and three axes; the matrix. */
const HEADER_WIDTHS = [1, 1, 3, 3, 3, 3, 4, 4, 4, 4];
const COLOURS = ['red', 'green', 'blue'];
/** What follows x, y and z, by the number of columns. */
const COLUMNS: Readonly<Record<number, readonly string[]>> = {
  3: [],
  4: [RAW_INTENSITY],
  6: COLOURS,
  7: [RAW_INTENSITY, ...COLOURS],
  10: [RAW_INTENSITY, ...COLOURS, ...NORMALS],
};
const ANY_STYLE = { decimal: undefined, grouped: false };
const SHORTEST_ROW = '0 0 0\n'.length;

interface ScanHeader {
  readonly count: number;
  readonly pose: Pose;
}

function damaged(name: string, line: number, problem: string): PointbinError {
  return new PointbinError('BAD_DATA', `${name}: line ${line}: ${problem}; export the PTX file again`);
}

function numbersIn(text: string): number[] {
  return splitFields(text, BLANKS).map((field) => parseNumber(field, ANY_STYLE) ?? Number.NaN);
}

async function readScanHeader(cursor: RowCursor, name: string): Promise<ScanHeader | undefined> {
  const rows: number[][] = [];
  for (const width of HEADER_WIDTHS) {
    const row = await cursor.next();
    if (!row && rows.length === 0) return undefined;
    if (!row) throw damaged(name, cursor.line, 'the file ends inside the header of a scan');
    const numbers = numbersIn(row.text);
    const fits = (value: number): boolean =>
      width > 1 ? Number.isFinite(value) : Number.isSafeInteger(value) && value >= 0;
    if (numbers.length !== width || !numbers.every(fits)) {
      const wanted = width > 1 ? `${width} numbers` : 'a count of columns or rows';
      throw damaged(name, row.number, `${excerpt(row.text)} stands where the header of a scan has ${wanted}`);
    }
    rows.push(numbers);
  }
  // A point is a row vector, so the matrix is the transpose of the usual one.
  const matrix = rows.slice(6);
  if (matrix.some((row, at) => Math.abs(row[3] - (at === 3 ? 1 : 0)) > 1e-6))
    throw damaged(name, cursor.line - 1, 'the last column of the matrix is not 0, 0, 0, 1');
  return { count: rows[0][0] * rows[1][0], pose: [0, 1, 2].flatMap((axis) => matrix.map((row) => row[axis])) };
}

/** A place without a return may have fewer columns, and a scan often starts with the sky, so a return is sought. */
async function layoutOfScan(
  bytes: ByteSource,
  encoding: Encoding,
  from: RowCursor,
  count: number,
): Promise<Omit<Layout, 'ignoreBroken'>> {
  const cursor = new RowCursor(bytes, encoding, { offset: from.offset, number: from.line });
  let widest = { text: '0 0 0', width: 3, number: 0 };
  for (let seen = 0; seen < count; ) {
    const row = await cursor.next();
    if (!row) break;
    const numbers = numbersIn(row.text);
    if (numbers.length >= widest.width) widest = { ...row, width: numbers.length };
    if (numbers.slice(0, 3).some((value) => value !== 0)) break;
    seen += 1 + (await cursor.skip(Math.min(seen >> 6, count - seen - 1)));
  }
  const others = COLUMNS[widest.width];
  if (!others)
    throw damaged(bytes.name, widest.number, `${excerpt(widest.text)} has ${widest.width} columns, not 4, 7 or 10`);
  const fields = new Map([...AXES, ...others].map((dimension, at) => [dimension, at]));
  const decimal = widest.text.includes(',') ? ',' : '.';
  const leastFields = others.includes(RAW_INTENSITY) ? 4 : 3;
  return {
    encoding,
    separators: BLANKS,
    decimal,
    grouped: false,
    fields,
    leastFields,
    hasCounts: false,
    isGrass: false,
  };
}

export async function openPtx(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name, size } = bytes;
  const encoding = detectEncoding(await bytes.read(0, 2));
  const start = (): RowCursor => new RowCursor(bytes, encoding, { offset: 0, number: 1 });
  const first = start();
  const count = (await readScanHeader(first, name))?.count ?? 0;
  const stored = [...(await layoutOfScan(bytes, encoding, first, count)).fields.keys()];
  const dimensions = inStandardOrder([
    ...stored,
    SCAN_NUMBER,
    ...(stored.includes(RAW_INTENSITY) ? ['intensity'] : []),
  ]);

  async function* parts(): AsyncGenerator<PtxPart> {
    const cursor = start();
    for (
      let scan = 1, header = await readScanHeader(cursor, name);
      header;
      scan++, header = await readScanHeader(cursor, name)
    ) {
      const ignoreBroken = context.options.ignoreBroken ?? false;
      const layout = { ...(await layoutOfScan(bytes, encoding, cursor, header.count)), ignoreBroken };
      const unknown = [...layout.fields.keys()].filter((dimension) => !dimensions.includes(dimension));
      if (unknown.length > 0)
        context.warn(`${name}: ${unknown.join(', ')} of later scans are not read, as the first has none`);
      const rows = cursor.parts(header.count, layout);
      let next = await rows.next();
      for (; !next.done; next = await rows.next()) yield { ...next.value, decoder: 'ptx', scan, pose: header.pose };
      usableCount(`${name}: scan ${scan}`, header.count, next.value, context);
    }
  }

  return {
    name,
    header: { format: 'ptx', version: null, count: null, bounds: null, crs: null, dimensions },
    size,
    estimatedCount: Math.round(
      Math.min(Math.max(count, (size as number) / (12 * stored.length)), (size as number) / SHORTEST_ROW),
    ),
    rereadable: true,
    parts,
    close: () => bytes.close(),
  };
}
