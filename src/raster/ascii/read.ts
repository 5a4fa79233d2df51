import { createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { chunksOf } from '../../base/bytes/stream.ts';
import { fileError, throwIfAborted } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { readAuxXml } from '../aux-xml.ts';
import type { OpenBeside, RasterBytes } from '../bytes.ts';
import { INT32_NULL } from '../cell-type.ts';
import { legendIn } from '../legend/legend.ts';
import { interpret, nodataRange, overridden, typeOfValues } from '../meaning.ts';
import type { OpenRasterOptions } from '../open-options.ts';
import type { CellType, Raster } from '../raster.ts';
import { crsBeside } from '../sidecar.ts';
import { type AsciiHeader, readAsciiHeader } from './header.ts';
import { parseValue, WordReader } from './words.ts';

/** Each of these overrides the header. */
export interface AsciiOptions extends OpenRasterOptions {
  nullValue?: string;
  multiplier?: number;
  /** Default: int32 if every value is a whole number that fits, else float64. */
  type?: CellType;
}

const BATCH = 2 ** 16;
const SURFER_BLANK = 1.7014e38;

/** Parses all values into `cells` as float64, and says whether int32 would hold them. */
export async function storeValues(
  words: WordReader,
  header: Pick<AsciiHeader, 'region'> & Partial<AsciiHeader>,
  cells: TempFile,
  options: AsciiOptions,
): Promise<boolean> {
  const { nullValue = header.nullValue, multiplier = header.multiplier ?? 1 } = options;
  const nullNumber = (nullValue ? parseValue(nullValue) : undefined) ?? Number.NaN;
  // A float's null may have fewer digits in the header than in the cells.
  const [leastNull, greatestNull] = nodataRange(nullNumber, !Number.isSafeInteger(nullNumber));
  const blankFrom = header.dialect === 'surfer' ? SURFER_BLANK : Number.NaN;
  const { levels, rows, cols, cells: total } = header.region;
  const shape = `${levels > 1 ? `${levels} levels of ` : ''}${rows} rows of ${cols}`;
  const buffer = new Float64Array(Math.min(BATCH, total));
  let areWhole = true;
  for (let done = 0; done < total; done += BATCH) {
    throwIfAborted(options.signal);
    const values = buffer.subarray(0, Math.min(BATCH, total - done));
    const count = await words.readNumbers(values, nullValue);
    if (count < values.length) {
      throw words.error(`ends after ${formatCount(done + count)} values, but ${shape} need ${formatCount(total)}`);
    }
    for (let i = 0; i < count; i++) {
      const isNull = (values[i] <= greatestNull && values[i] >= leastNull) || values[i] >= blankFrom;
      const value = isNull ? Number.NaN : values[i] * multiplier;
      values[i] = value;
      areWhole &&= Number.isNaN(value) || (value === (value | 0) && value !== INT32_NULL);
    }
    cells.append(values);
  }
  if (await words.peek()) options.warn?.(words.error(`values beyond the header's ${shape} were ignored`).message);
  return areWhole;
}

/** Reads an ESRI, GRASS or Surfer ASCII grid from a stream. Its cells wait in a temporary file until it is closed. */
export async function readAsciiGrid(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  options: AsciiOptions = {},
): Promise<Raster> {
  const cells = new TempFile(options.tmp ?? tmpdir());
  const words = new WordReader(chunks, name);
  try {
    const header = await readAsciiHeader(words);
    const areWhole = await storeValues(words, header, cells, options);
    const { region } = header;
    return {
      region,
      isVolume: false,
      crs: null,
      bands: [{ name: 'band1', type: options.type ?? header.type ?? (areWhole ? 'int32' : 'float64') }],
      metadata: {},
      async read(_band, _level, { row, col, rows, cols }, into) {
        for (let i = 0; i < rows; i++) {
          const stored = header.dialect === 'surfer' ? region.rows - 1 - row - i : row + i;
          cells.read(into.subarray(i * cols, (i + 1) * cols), (stored * region.cols + col) * into.BYTES_PER_ELEMENT);
        }
      },
      close: async () => cells.close(),
    };
  } catch (error) {
    cells.close();
    throw fileError(error, name);
  } finally {
    await words.close();
  }
}

export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
}

/** An ASCII grid in a file, with what the .prj and .aux.xml files beside it say. */
export async function readAsciiFile(bytes: RasterBytes, beside: OpenBeside, options: AsciiOptions): Promise<Raster> {
  const { warn = () => undefined } = options;
  const aux = await readAuxXml(beside, warn);
  const crs = (await crsBeside(beside, warn)) ?? crsOfFile(bytes.name, [aux.crsText], warn);
  const stored = await readAsciiGrid(chunksOf(bytes), bytes.name, options).finally(() => bytes.close());
  const [{ name, type }, later = {}] = [stored.bands[0], aux.bands.get(0)];
  // As in GDAL, only the header can name the nodata value.
  const meaning = overridden({ scale: 1, offset: 0 }, { ...later, nodata: undefined });
  return {
    ...stored,
    crs,
    bands: [{ name: later.name ?? name, type: typeOfValues(type, meaning), ...legendIn(later) }],
    async read(band, level, window, into) {
      await stored.read(band, level, window, into);
      interpret(into.subarray(0, window.rows * window.cols), meaning, false);
    },
  };
}
