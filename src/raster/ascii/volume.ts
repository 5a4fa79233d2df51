import { tmpdir } from 'node:os';
import { fileError, PointbinError } from '../../base/errors.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import { Region } from '../../region/region.ts';
import type { Raster } from '../raster.ts';
import { type AsciiOptions, storeValues } from './read.ts';
import { parseValue, WordReader } from './words.ts';

const NUMBER_KEYS = ['north', 'south', 'east', 'west', 'top', 'bottom', 'rows', 'cols', 'levels'] as const;
const KEYS: readonly string[] = ['version', 'order', ...NUMBER_KEYS];

/** Takes the keys in any order and case, with or without a space after the colon. */
async function readHeader(words: WordReader): Promise<{ region: Region; southFirst: boolean; topFirst: boolean }> {
  const entries = new Map<string, string>();
  for (let word = await words.peek(); word && /^[a-z]+:/i.test(word); word = await words.peek()) {
    const [typed, attached] = word.split(':');
    await words.next();
    const [key, value] = [typed.toLowerCase(), attached || (await words.next())?.replaceAll('"', '') || ''];
    if (!KEYS.includes(key) || entries.has(key))
      throw words.error(`"${typed}:" is not expected; the keys are ${KEYS.join(', ')}`);
    const isNumber = NUMBER_KEYS.some((name) => name === key);
    if (isNumber && !Number.isFinite(parseValue(value)))
      throw words.error(`${key} takes a number, not "${value.slice(0, 40)}"`);
    if (key === 'order' && !/^(ns|sn)(bt|tb)$/i.test(value))
      throw words.error(`the order is nsbt, snbt, nstb or sntb, not "${value.slice(0, 40)}"`);
    entries.set(key, value.toLowerCase());
  }
  const missing = NUMBER_KEYS.find((key) => !entries.has(key));
  if (missing)
    throw words.error(`the header has no "${missing}:"; a 3D ASCII file starts with ${NUMBER_KEYS.join(', ')}`);
  const numbers = Object.fromEntries(NUMBER_KEYS.map((key) => [key, Number(entries.get(key))]));
  const order = entries.get('order') ?? 'nsbt';
  try {
    const region = new Region(numbers as Record<(typeof NUMBER_KEYS)[number], number>);
    return { region, southFirst: order.startsWith('sn'), topFirst: order.endsWith('tb') };
  } catch (error) {
    throw error instanceof PointbinError ? words.error(error.message) : error;
  }
}

/** Reads GRASS's 3D ASCII from a stream. The voxels wait in a temporary file until the volume is closed. */
export async function readVolumeText(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  options: AsciiOptions = {},
): Promise<Raster> {
  const voxels = new TempFile(options.tmp ?? tmpdir());
  const words = new WordReader(chunks, name);
  try {
    const { region, southFirst, topFirst } = await readHeader(words);
    await storeValues(words, { region, nullValue: '*' }, voxels, options);
    return {
      region,
      isVolume: true,
      crs: null,
      bands: [{ name: 'band1', type: options.type ?? 'float64' }],
      metadata: {},
      async read(_, level, { row, col, rows, cols }, into) {
        const first = (topFirst ? region.levels - 1 - level : level) * region.rows;
        for (let i = 0; i < rows; i++) {
          const stored = first + (southFirst ? region.rows - 1 - row - i : row + i);
          voxels.read(into.subarray(i * cols, (i + 1) * cols), (stored * region.cols + col) * into.BYTES_PER_ELEMENT);
        }
      },
      close: async () => voxels.close(),
    };
  } catch (error) {
    voxels.close();
    throw fileError(error, name);
  } finally {
    await words.close();
  }
}
