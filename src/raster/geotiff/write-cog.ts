import type { OutputFile } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import { directoriesSize, encodeDirectories, encodeHeader, even, type Fields } from './encode-directory.ts';
import { imageFields, metadataFields } from './fields.ts';
import { type StoredTiles, storeTiles, type TileIndex, type TileLayout } from './store-tiles.ts';
import { BIG, CLASSIC, type Flavour, LARGEST_CLASSIC_FILE } from './tags.ts';

/** Follows the header, and is how GDAL knows a COG. */
const PROMISES = `LAYOUT=IFDS_BEFORE_DATA
BLOCK_ORDER=ROW_MAJOR
BLOCK_LEADER=SIZE_AS_UINT4
BLOCK_TRAILER=LAST_4_BYTES_REPEATED
KNOWN_INCOMPATIBLE_EDITION=NO
 `;
const PREAMBLE = `GDAL_STRUCTURAL_METADATA_SIZE=${String(PROMISES.length).padStart(6, '0')} bytes\n${PROMISES}`;
/** The size of the leader before a tile, and of the trailer after it. */
const FRAME = 4;
const TILES_PER_CHECKPOINT = 256;

/**
 * A COG has its directories first, then the overviews from the smallest, then the full image. Tiles are made in
 * another order, so they wait in a temporary file.
 */
export async function writeCog(layout: TileLayout, place: Fields, file: OutputFile, run: Run): Promise<void> {
  const waiting = new TempFile(run.tmp);
  try {
    const stored = await storeTiles(layout, (bytes) => waiting.append(bytes), run);
    const described = { ...place, ...metadataFields(layout, stored.statistics) };
    const directories = (flavour: Flavour): Fields[] =>
      stored.indexes.map((_, image) => ({
        ...(image === 0 && described),
        ...imageFields(layout, image, stored, flavour),
      }));
    const start = (flavour: Flavour): number => even(flavour.header + PREAMBLE.length);
    const firstTile = (flavour: Flavour): number => start(flavour) + directoriesSize(directories(flavour), flavour);
    const flavour = framedSize(stored) + firstTile(CLASSIC) <= LARGEST_CLASSIC_FILE ? CLASSIC : BIG;

    file.write(encodeHeader(flavour, start(flavour)));
    file.write(PREAMBLE);
    file.write(new Uint8Array(1), firstTile(flavour) - 1);
    for (const index of stored.indexes.toReversed()) await moveTiles(index, waiting, file, run);
    for (const { bytes, position } of encodeDirectories(directories(flavour), flavour, start(flavour))) {
      file.write(bytes, position);
    }
  } finally {
    waiting.close();
  }
}

function framedSize({ indexes }: StoredTiles): number {
  let total = 0;
  for (const { sizes } of indexes) for (const size of sizes) if (size > 0) total += size + 2 * FRAME;
  return total;
}

/** Appends an image's tiles to the file, and points its index at them. */
async function moveTiles({ offsets, sizes }: TileIndex, waiting: TempFile, file: OutputFile, run: Run): Promise<void> {
  for (let i = 0, moved = 0; i < sizes.length; i++) {
    const size = sizes[i];
    if (size === 0) continue;
    const framed = Buffer.allocUnsafe(size + 2 * FRAME);
    framed.writeUInt32LE(size);
    waiting.read(framed.subarray(FRAME, FRAME + size), offsets[i]);
    framed.copyWithin(FRAME + size, size, FRAME + size);
    offsets[i] = file.size + FRAME;
    file.write(framed);
    if (++moved % TILES_PER_CHECKPOINT === 0) await run.checkpoint();
  }
}
