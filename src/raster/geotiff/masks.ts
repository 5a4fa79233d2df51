// The ways in which GDAL marks nulls besides a nodata value: a mask in the file or beside it, and an alpha band.
import type { BlockCache } from '../block-cache.ts';
import type { OpenBeside } from '../bytes.ts';
import { Directory } from './directory.ts';
import { TiffImage } from './image.ts';
import { isTiff, SUBFILE, TAG } from './tags.ts';
import { TiffFile } from './tiff-file.ts';

/** How far down the chain of directories to look. The chain of a damaged file may be a loop. */
const MOST_DIRECTORIES = 64;

async function innerMask(first: Directory, image: TiffImage, cache: BlockCache): Promise<TiffImage | undefined> {
  let directory = await first.next();
  for (let seen = 1; directory && seen < MOST_DIRECTORIES; seen++) {
    if (directory.whole(TAG.subfileType, 0) === SUBFILE.mask) {
      const mask = await TiffImage.open(directory, cache);
      if (mask.rows === image.rows && mask.cols === image.cols) return mask;
    }
    directory = await directory.next();
  }
  return undefined;
}

async function maskBeside(beside: OpenBeside, image: TiffImage, cache: BlockCache): Promise<TiffImage | undefined> {
  const bytes = await beside(...['.msk', '.MSK'].map((ending) => (path: string) => path + ending));
  if (!bytes) return undefined;
  let kept: TiffImage | undefined;
  try {
    const start = await bytes.read(0, 4);
    // A server may answer any address with some page, or with the raster itself.
    if (bytes.url && !isTiff(start)) return undefined;
    if (!isTiff(start)) throw image.file.broken(`its mask ${bytes.name} is not a TIFF`);
    const directory = await Directory.first(new TiffFile(bytes, start));
    const mask = await TiffImage.open(directory, cache);
    if (!directory.text(TAG.gdalMetadata)?.includes('INTERNAL_MASK_FLAGS')) return undefined;
    if (mask.rows !== image.rows || mask.cols !== image.cols) {
      throw mask.file.unsupported(
        `is not of the size of ${image.file.name}`,
        'delete it if it was for an earlier file',
      );
    }
    kept = mask;
    return mask;
  } finally {
    if (!kept) await bytes.close();
  }
}

/** An image in which zero marks a null. It has one sample for all bands, or one for each. */
export async function openMask(
  first: Directory,
  image: TiffImage,
  beside: OpenBeside,
  cache: BlockCache,
): Promise<TiffImage | undefined> {
  return (await innerMask(first, image, cache)) ?? maskBeside(beside, image, cache);
}
