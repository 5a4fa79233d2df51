import { createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { fileError, throwIfAborted } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import { INT32_NULL } from '../cell-type.ts';
import type { OpenRasterOptions } from '../open-options.ts';
import type { CellType, Raster } from '../raster.ts';
import { sidecarCrs } from '../sidecar.ts';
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
  const nullNumber = nullValue ? parseValue(nullValue) : undefined;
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
      const value = values[i] === nullNumber || values[i] >= blankFrom ? Number.NaN : values[i] * multiplier;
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

/** An ASCII grid in a file, with the CRS of the .prj file beside it. */
export async function openAsciiGrid(path: string, options: AsciiOptions = {}): Promise<Raster> {
  const crs = sidecarCrs(path, options.warn ?? (() => undefined));
  return { ...(await readAsciiGrid(fileChunks(path), path, options)), crs };
}
