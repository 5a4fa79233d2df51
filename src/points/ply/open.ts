import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { inStandardOrder } from '../dimensions.ts';
import { dimensionsOfColumns } from '../field-names.ts';
import { packedLayout } from '../records/pack.ts';
import type { PointSource, SourceContext } from '../source.ts';
import { asciiVertices } from './ascii.ts';
import { binaryVertices } from './binary.ts';
import { readPlyHeader } from './header.ts';

const COLOURS: Readonly<Record<string, string>> = { r: 'red', g: 'green', b: 'blue' };

/** CloudCompare puts "scalar_" before the name of each of its fields. */
function plainNames(names: readonly string[]): string[] {
  const hasLetters = Object.keys(COLOURS).every((letter) => names.includes(letter));
  return names.map((name) => {
    const plain =
      hasLetters && Object.hasOwn(COLOURS, name)
        ? COLOURS[name]
        : name.replace(/^scalar_(?=.)|^diffuse_(?=red|green|blue)/i, '');
    return names.includes(plain) ? name : plain;
  });
}

export async function openPly(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name, size } = bytes;
  const header = await readPlyHeader(bytes);
  const vertex = header.elements.find((element) => /^(vertex|vertices|points?)$/i.test(element.name));
  if (!vertex)
    throw new PointbinError('BAD_DATA', `${name}: the PLY header has no "vertex" element; give a file of points`);
  const scalars = vertex.properties.filter(({ lengthType }) => !lengthType);
  const dimensions = dimensionsOfColumns(plainNames(scalars.map((property) => property.name)), name, context);
  const isAscii = header.format === 'ascii';
  // Text may have more digits than the type that it declares.
  const layout = packedLayout(
    scalars.map(({ type }, at) => ({
      name: dimensions[at],
      type: type === 'float16' || (isAscii && type === 'float32') ? 'float64' : type,
    })),
  );
  const isBigEndian = header.format === 'binary_big_endian';
  const stored = packedLayout(scalars.map(({ type }, at) => ({ name: dimensions[at], type, isBigEndian })));
  const { count, parts } = isAscii
    ? { count: vertex.count, parts: () => asciiVertices(bytes, header, vertex, dimensions, context) }
    : await binaryVertices(bytes, header, vertex, stored, context);
  const spellings = header.comments.map((comment) => /^crs:? +(.+)/i.exec(comment)?.[1]);
  return {
    name,
    header: {
      format: 'ply',
      version: '1.0',
      count,
      bounds: null,
      crs: crsOfFile(name, spellings, context.warn),
      dimensions: inStandardOrder(dimensions),
    },
    layout,
    size,
    estimatedCount: Math.min(count, size as number),
    rereadable: true,
    parts,
    close: () => bytes.close(),
  };
}
