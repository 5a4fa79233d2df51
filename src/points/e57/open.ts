// ASTM E2807. By hand, as a scan must be cut into parts for the threads without being read whole.
import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { AXES, inStandardOrder } from '../dimensions.ts';
import { SCAN_NUMBER } from '../scanner.ts';
import { MOST_POINTS_IN_PART, type PointSource, type SourceContext } from '../source.ts';
import { invalidState, originsOf } from './fields.ts';
import { damagedE57, PAGE_SIZE, readLogical, toLogical } from './pages.ts';
import { scanParts } from './parts.ts';
import { type E57Scan, scansOf } from './scans.ts';
import { type E57Element, parseXml, xmlChild } from './xml.ts';

const HEADER_BYTES = 48;
const LONGEST_XML = 32 * MEGABYTE;

async function readDescription(bytes: ByteSource): Promise<{ version: string; root: E57Element }> {
  const { name } = bytes;
  const size = bytes.size as number;
  const header = dataViewOf(await bytes.read(0, HEADER_BYTES));
  if (size < HEADER_BYTES) throw damagedE57(name, `the file ends at byte ${size}, inside its header`);
  const version = `${header.getUint32(8, true)}.${header.getUint32(12, true)}`;
  const [length, xmlOffset, xmlLength, pageSize] = [16, 24, 32, 40].map((at) => Number(header.getBigUint64(at, true)));
  if (size < length)
    throw damagedE57(
      name,
      `the header counts ${formatCount(length)} bytes, but the file ends after ${formatCount(size)}`,
    );
  if (!/^[01]\./.test(version) || pageSize !== PAGE_SIZE) {
    const problem = `is E57 version ${version} with pages of ${pageSize} bytes`;
    throw new PointbinError('UNSUPPORTED', `${name}: ${problem}; export it as version 1.0`);
  }
  if (xmlLength > LONGEST_XML) {
    const problem = `its XML section has ${formatCount(xmlLength)} bytes, and the limit is 32 MB`;
    throw new PointbinError('LIMIT', `${name}: ${problem}; export fewer scans to a file`);
  }
  await readLogical(bytes, 0, HEADER_BYTES);
  const xml = await readLogical(bytes, toLogical(xmlOffset), xmlLength);
  return { version, root: parseXml(new TextDecoder().decode(xml), name) };
}

/** A field that has one value takes no bits, so a scan of nothing else could claim any count. */
function mostRecords({ streams }: E57Scan, size: number): number {
  const bits = streams.reduce((sum, stream) => sum + stream.bits, 0);
  return bits > 0 ? Math.floor((8 * size) / bits) : MOST_POINTS_IN_PART;
}

export async function openE57(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name, size } = bytes;
  const { version, root } = await readDescription(bytes);
  const scans = scansOf(root, name).filter(({ count }) => count > 0);
  const impossible = scans.find((scan) => scan.count > mostRecords(scan, size as number));
  if (impossible)
    throw damagedE57(
      name,
      `scan ${impossible.number} counts ${formatCount(impossible.count)} points, more than the file can hold`,
    );
  const total = scans.reduce((sum, { count }) => sum + count, 0);
  const dimensions = inStandardOrder([...AXES, SCAN_NUMBER, ...scans.flatMap((scan) => [...originsOf(scan).keys()])]);
  // Scanners' programs put such words as "undefined" here.
  const metadata = xmlChild(root, 'coordinateMetadata')?.text.trim() ?? '';
  const crs = crsOfFile(name, [/^(\w+\s*[[(]|epsg:|\+proj)/i.test(metadata) ? metadata : undefined], context.warn);
  return {
    name,
    // Writers disagree on whether a scan's bounds come before or after its pose.
    header: { format: 'e57', version, count: scans.some(invalidState) ? null : total, bounds: null, crs, dimensions },
    size,
    estimatedCount: total,
    rereadable: true,
    async *parts() {
      let done = 0;
      for (const scan of scans) {
        for await (const part of scanParts(bytes, scan, context)) {
          done += part.records;
          yield { ...part, count: invalidState(scan) ? undefined : part.records, done: done / total };
        }
      }
    },
    close: () => bytes.close(),
  };
}
