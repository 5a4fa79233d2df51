import { type ByteSource, partBytes } from '../../base/bytes/byte-source.ts';
import { memorySource } from '../../base/bytes/local.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import { standardName } from '../dimensions.ts';
import { countPresent } from '../las/claims.ts';
import { readLasHeader } from '../las/header.ts';
import { lasParts } from '../las/parts.ts';
import { type RecordLayout, withUniqueNames } from '../records/layout.ts';
import { recordParts } from '../records/parts.ts';
import { MOST_POINTS_IN_PART, type Part, type SourceContext } from '../source.ts';
import { LARGEST_TILE } from './files.ts';
import type { EptMetadata } from './metadata.ts';
import type { ZstandardPart } from './zstandard.ts';

/** The parts of a tile that the hierarchy says has `count` points. */
export function tileParts(
  tile: ByteSource,
  count: number,
  { dataType, layout }: EptMetadata,
  context: SourceContext,
): AsyncIterable<Part> {
  if (dataType === 'laszip') return laszipParts(tile, count, context);
  return dataType === 'binary' ? binaryParts(tile, count, layout) : zstandardParts(tile, count, layout);
}

/** A whole LAZ file, with its own scale, offset and point format. */
async function* laszipParts(tile: ByteSource, count: number, context: SourceContext): AsyncGenerator<Part> {
  const las = await readLasHeader(tile, context.warn);
  const held = await countPresent(tile, las, context);
  if (held !== count) {
    const problem = `the hierarchy counts ${plural(count, 'point')}, but the tile holds ${formatCount(held)}`;
    context.warn(`${tile.name}: ${problem}; using those, though the set may be half written`);
  }
  // Its extra bytes must go by the names that the schema's dimensions were given.
  const fields = withUniqueNames(
    las.layout.fields.map((field) => ({ ...field, name: standardName(field.name) ?? field.name })),
  );
  yield* lasParts(tile, { ...las, count: held, layout: { ...las.layout, fields } }, context);
}

function binaryParts(tile: ByteSource, count: number, layout: RecordLayout): AsyncIterable<Part> {
  if (tile.size === count * layout.recordLength) return recordParts(tile, 0, count, layout);
  const present = formatCount(Math.floor((tile.size as number) / layout.recordLength));
  const problem = `the hierarchy counts ${plural(count, 'point')}, but its ${tile.size} bytes hold ${present}`;
  throw new PointbinError('BAD_DATA', `${tile.name}: ${problem}; fetch it again`);
}

async function* zstandardParts(tile: ByteSource, count: number, layout: RecordLayout): AsyncGenerator<Part> {
  const { name } = tile;
  const packedSize = tile.size as number;
  const size = count * layout.recordLength;
  if (Math.max(size, packedSize) > LARGEST_TILE) {
    throw new PointbinError('LIMIT', `${name}: ${plural(count, 'point')} are too many for one tile; rebuild the EPT`);
  }
  if (count <= MOST_POINTS_IN_PART) {
    const part: ZstandardPart = {
      decoder: 'zstandard',
      name,
      count,
      layout,
      bytes: await partBytes(tile, 0, packedSize),
    };
    yield part;
    return;
  }
  const { decompress } = await import('./zstandard.ts');
  yield* recordParts(memorySource(name, decompress(await tile.read(0, packedSize), size, name)), 0, count, layout);
}
