// Changes GDAL's metadata in a TIFF and nothing else, so that its cells, type, compression and overviews stay.
import { closeSync, fsyncSync, openSync } from 'node:fs';
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { onFile } from '../../base/errors.ts';
import { writeFully } from '../../base/io.ts';
import { openRasterBytes } from '../bytes.ts';
import { Directory } from './directory.ts';
import { even, type Placed } from './encode-directory.ts';
import { CLASSIC, FIELD_TYPE, isTiff, LARGEST_CLASSIC_FILE, TAG } from './tags.ts';
import { TiffFile } from './tiff-file.ts';

function encodeUnsigned({ little }: TiffFile, value: number, size: number): Uint8Array {
  const bytes = new Uint8Array(8);
  dataViewOf(bytes).setBigUint64(0, BigInt(value), little);
  return little ? bytes.subarray(0, size) : bytes.subarray(8 - size);
}

/** What to append, and last the one small write that makes it count: a kill before that leaves the file as it was. */
async function planWrites(file: TiffFile, text: Uint8Array): Promise<Placed[]> {
  const { header, word, fieldCount, field } = file.flavour;
  const start = file.unsigned(await file.bytes(header - word, word), 0, word);
  const count = file.unsigned(await file.bytes(start, fieldCount), 0, fieldCount);
  const table = await file.bytes(start + fieldCount, count * field + word);
  const tags = Array.from({ length: count }, (_, at) => file.unsigned(table, at * field, 2));
  const end = even(file.source.size);
  if (file.flavour === CLASSIC && end + text.length + 2 * table.length > LARGEST_CLASSIC_FILE) {
    throw file.unsupported('is too near 4 GB to grow', 'copy it with gdal_translate -co BIGTIFF=YES');
  }
  const parts = [
    [TAG.gdalMetadata, 2],
    [FIELD_TYPE.ascii, 2],
    [text.length, word],
    [end, word],
  ];
  const entry = Buffer.concat(parts.map(([value, size]) => encodeUnsigned(file, value, size)));
  const appended = { position: end, bytes: text };
  const at = tags.indexOf(TAG.gdalMetadata);
  if (at >= 0) return [appended, { position: start + fieldCount + at * field, bytes: entry }];

  const [cut, moved] = [tags.filter((tag) => tag < TAG.gdalMetadata).length * field, even(end + text.length)];
  const longer = [encodeUnsigned(file, count + 1, fieldCount), table.subarray(0, cut), entry, table.subarray(cut)];
  const pointer = { position: header - word, bytes: encodeUnsigned(file, moved, word) };
  return [appended, { position: moved, bytes: Buffer.concat(longer) }, pointer];
}

/** `change` is given the XML that is there, if any. */
export async function editMetadata(path: string, change: (xml: string) => string): Promise<void> {
  const source = await openRasterBytes(path, {});
  let writes: Placed[];
  try {
    const start = await source.read(0, 4);
    const file = new TiffFile(source, start);
    if (!isTiff(start) || source.path === undefined) {
      throw file.unsupported(
        'only a GeoTIFF keeps labels, colours and a title',
        'make one with r-in-ascii, or unpack it',
      );
    }
    const directory = await (await Directory.first(file)).load();
    writes = await planWrites(file, Buffer.from(`${change(directory.text(TAG.gdalMetadata) ?? '')}\0`));
  } finally {
    await source.close();
  }
  onFile(path, () => {
    const fd = openSync(path, 'r+');
    try {
      for (const { position, bytes } of writes) {
        writeFully(fd, bytes, position);
        fsyncSync(fd);
      }
    } finally {
      closeSync(fd);
    }
  });
}
