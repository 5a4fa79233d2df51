import type { ByteSource } from '../base/bytes/byte-source.ts';
import { openBytes } from '../base/bytes/open.ts';
import { spool } from '../base/bytes/stream.ts';
import { PointbinError } from '../base/errors.ts';
import { splitBand } from '../raster/band-choice.ts';
import { openColumns } from './columns/open.ts';
import { type CloudFormat, type Foreign, HEAD_BYTES, identify } from './identify.ts';
import { inputName, isColumns } from './inputs/kinds.ts';
import type { PointInput, PointSource, ReadOptions, SourceContext } from './source.ts';

/** Takes over `bytes`: closing the source closes them. */
type Opener = (bytes: ByteSource, context: SourceContext) => Promise<PointSource>;

const OPENERS: Record<CloudFormat, () => Promise<Opener>> = {
  las: async () => (await import('./las/open.ts')).openLas,
  spoc: async () => (await import('./spoc/open.ts')).openSpoc,
  ept: async () => (await import('./ept/open.ts')).openEpt,
  npy: async () => (await import('./npy/open.ts')).openNpy,
  ply: async () => (await import('./ply/open.ts')).openPly,
  ptx: async () => (await import('./ptx/open.ts')).openPtx,
  e57: async () => (await import('./e57/open.ts')).openE57,
  parquet: async () => (await import('./parquet/open.ts')).openParquet,
  text: async () => (await import('./text/open.ts')).openText,
};

/** Opens one input, whose format is told from its content. */
export async function openSource(given: PointInput, context: SourceContext): Promise<PointSource> {
  const input = typeof given === 'string' ? given : await (await import('./columns/batches.ts')).batchesOrInput(given);
  if (typeof input === 'function') return input();
  if (isColumns(input)) return openColumns(input, inputName(input));
  const { location, band } = typeof input === 'string' ? splitBand(input) : { location: input, band: undefined };
  let bytes = await openBytes(location, context);
  try {
    let kind = identify(await bytes.read(0, HEAD_BYTES));
    if (kind === 'gzip') {
      bytes = (await import('../base/bytes/gzip.ts')).gunzipSource(bytes, context);
      kind = identify(await bytes.read(0, HEAD_BYTES));
    }
    const { skip, dialect } = context.options;
    if (typeof kind === 'object' && kind.isRaster && !dialect && !(kind.isText && skip))
      return await (await import('./cells/open.ts')).openCells(bytes, context, band);
    if (band !== undefined)
      throw new PointbinError('BAD_OPTION', `${bytes.name}: is no raster, and has no band "${band}"`);
    const format = formatOf(kind, bytes.name, context.options);
    if (format !== 'text' && !bytes.seekable) bytes = await spool(bytes, context.tmp);
    const open = await OPENERS[format]();
    return await open(bytes, context);
  } catch (error) {
    await bytes.close();
    throw error;
  }
}

function formatOf(kind: CloudFormat | 'gzip' | Foreign, name: string, options: ReadOptions): CloudFormat {
  if (kind === 'gzip') throw new PointbinError('UNSUPPORTED', `${name}: is gzip inside gzip; unpack it first`);
  // Whoever skips the header of these wants their lines as they stand.
  if (options.skip && (kind === 'ply' || kind === 'ptx')) return 'text';
  if (typeof kind === 'string') return kind;
  // To GRASS, a file without points is no error.
  if (kind.isText && (options.skip || (kind.what === 'empty' && options.dialect))) return 'text';
  const code = kind.what === 'empty' ? 'BAD_DATA' : 'UNSUPPORTED';
  throw new PointbinError(code, `${name}: is ${kind.what}; ${kind.remedy}`);
}
