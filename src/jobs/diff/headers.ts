// What two clouds say of themselves, where that differs.
import { createHash } from 'node:crypto';
import { formatNumber } from '../../base/format.ts';
import { describeCrs, sameCrs } from '../../crs/resolve.ts';
import { type Schema, timeTypeOf } from '../../points/write/schema.ts';
import type { CloudComparison, Pair } from './result.ts';

/** Records that hold the compression, the index, the CRS or the dimensions, which are compared for what they mean. */
const STRUCTURE = /^(laszip encoded|copc|LASF_Projection|liblas) |^LASF_Spec 4$/;

/** How the points of a LAS file are stored, and what else it carries. */
function lasFacts({ las, bounds, dimensions }: Schema): Record<string, string> {
  if (!las || las.others) return {};
  const { header } = las;
  const digest = (data: Uint8Array): string => createHash('sha256').update(data).digest('hex').slice(0, 8);
  const records = [
    ...header.vlrs.map((vlr) => [`${vlr.userId} ${vlr.recordId}`, `${vlr.data.length} bytes, ${digest(vlr.data)}`]),
    ...header.evlrs.map((evlr) => [`${evlr.userId} ${evlr.recordId}`, `${evlr.length} bytes`]),
  ].filter(([id]) => !STRUCTURE.test(id));
  const facts: Record<string, string> = {
    version: `1.${header.minorVersion}`,
    'point format': `${header.pointFormat}`,
    scale: header.scale.join(', '),
    offset: header.offset.join(', '),
    min: bounds?.min.map(formatNumber).join(', ') ?? 'none',
    max: bounds?.max.map(formatNumber).join(', ') ?? 'none',
    'GPS time': dimensions.includes('gps_time') ? timeTypeOf(header) : 'none',
  };
  for (const [id, content] of records) facts[`VLR ${id}`] = [facts[`VLR ${id}`] ?? [], content].flat().join('; ');
  return facts;
}

export function compareHeaders([a, b]: Pair<Schema>): CloudComparison['header'] {
  const isSameCrs = a.crs && b.crs ? sameCrs(a.crs, b.crs) : a.crs === b.crs;
  const [ones, others] = [a, b].map(lasFacts);
  const fields = ones.version && others.version ? Object.keys({ ...ones, ...others }) : [];
  return [
    ...(isSameCrs ? [] : [{ field: 'crs', a: describeCrs(a.crs), b: describeCrs(b.crs) }]),
    ...fields
      .filter((field) => ones[field] !== others[field])
      .map((field) => ({ field, a: ones[field] ?? 'none', b: others[field] ?? 'none' })),
  ];
}
