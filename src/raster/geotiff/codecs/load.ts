import type { Directory } from '../directory.ts';
import { COMPRESSION, PHOTOMETRIC, TAG } from '../tags.ts';
import type { BlockCodec, Decompress } from './codec.ts';
import { inflate, loadZstd, unpackBits } from './lossless.ts';
import { decodeLzw } from './lzw.ts';

const REMEDY = 'convert it with gdal_translate -co COMPRESS=DEFLATE';
const LOWEST_BIT_FIRST = 2;
const OTHER_COMPRESSIONS: Readonly<Record<number, string>> = {
  2: 'CCITT',
  3: 'CCITT',
  4: 'CCITT',
  6: 'the JPEG of TIFF 6.0',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};
/** GDAL turns these into red, green and blue, so their samples are not its values. */
const OTHER_COLOURS: Readonly<Record<number, string>> = {
  5: 'CMYK',
  6: 'YCbCr without JPEG',
  8: 'CIELAB',
  9: 'CIELAB',
};

function ofBytes(decompress: Decompress): BlockCodec {
  return (packed, { rows, rowBytes }) => decompress(packed, rows * rowBytes);
}

const CODECS: Readonly<Record<number, (directory: Directory) => BlockCodec | Promise<BlockCodec>>> = {
  // A copy, since a block is changed in place and the source's bytes may not be.
  [COMPRESSION.none]: () => (packed) => new Uint8Array(packed),
  [COMPRESSION.deflate]: () => ofBytes(inflate),
  [COMPRESSION.oldDeflate]: () => ofBytes(inflate),
  [COMPRESSION.lzw]: () => ofBytes(decodeLzw),
  [COMPRESSION.packBits]: () => ofBytes(unpackBits),
  [COMPRESSION.zstd]: async () => ofBytes(await loadZstd()),
  [COMPRESSION.lzma]: async () => (await import('./xz.ts')).xzCodec(),
  [COMPRESSION.lerc]: async (directory) => (await import('./lerc.ts')).lercCodec(directory),
  [COMPRESSION.jpeg]: async (directory) => (await import('./jpeg.ts')).jpegCodec(directory),
  [COMPRESSION.webp]: async () => (await import('./webp.ts')).webpCodec(),
};

export async function loadCodec(directory: Directory): Promise<BlockCodec> {
  const { file } = directory;
  const compression = directory.whole(TAG.compression, COMPRESSION.none);
  const photometric = directory.whole(TAG.photometric, 0);
  if (!CODECS[compression]) {
    throw file.unsupported(`its compression (${OTHER_COMPRESSIONS[compression] ?? compression}) is not read`, REMEDY);
  }
  if (OTHER_COLOURS[photometric] && !(photometric === PHOTOMETRIC.yCbCr && compression === COMPRESSION.jpeg)) {
    throw file.unsupported(`its colours are ${OTHER_COLOURS[photometric]}`, `${REMEDY} -co PHOTOMETRIC=RGB`);
  }
  if (directory.whole(TAG.fillOrder, 0) === LOWEST_BIT_FIRST) throw file.unsupported('its bits are reversed', REMEDY);
  return CODECS[compression](directory);
}
