import type { ByteSource } from '../base/bytes/byte-source.ts';
import { openBytes } from '../base/bytes/open.ts';
import { spool } from '../base/bytes/stream.ts';
import { PointbinError } from '../base/errors.ts';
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
  text: async () => (await import('./text/open.ts')).openText,
};

/** Opens one input, whose format is told from its content. */
export async function openSource(given: PointInput, context: SourceContext): Promise<PointSource> {
  const input = typeof given === 'string' ? given : await (await import('./columns/batches.ts')).batchesOrInput(given);
  if (typeof input === 'function') return input();
  if (isColumns(input)) return openColumns(input, inputName(input));
  let bytes = await openBytes(input, context);
  try {
    let kind = identify(await bytes.read(0, HEAD_BYTES));
    if (kind === 'gzip') {
      bytes = (await import('../base/bytes/gzip.ts')).gunzipSource(bytes, context);
      kind = identify(await bytes.read(0, HEAD_BYTES));
    }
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
  if (typeof kind === 'string') return kind;
  // To GRASS, a file without points is no error.
  if (kind.isText && (options.skip || (kind.what === 'empty' && options.dialect))) return 'text';
  const code = kind.what === 'empty' ? 'BAD_DATA' : 'UNSUPPORTED';
  throw new PointbinError(code, `${name}: is ${kind.what}; ${kind.remedy}`);
}
