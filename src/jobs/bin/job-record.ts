import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Cloud } from '../../points/cloud.ts';
import type { VoxelOptions } from './options.ts';
import type { JobRecord } from './share.ts';

/** The options that change values. The grid and the bands are compared on their own. */
const DECIDING: readonly (keyof VoxelOptions)[] = [
  'dimension',
  'pth',
  'trim',
  'type',
  'fill',
  'classFilter',
  'returnFilter',
  'zrange',
  'where',
  'polygon',
  'every',
  'count',
  'zscale',
  'baseRaster',
  'baseInterpolation',
  'aboveGround',
  'groundClass',
  'groundResolution',
  'separator',
  'columns',
  'skip',
  'decimal',
  'lod',
  'inputCrs',
  'crs',
];
const LONGEST_VALUE = 80;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** Folders are left out, as they may differ from node to node. */
export function recordJob({ members }: Cloud, options: VoxelOptions): JobRecord {
  const inputs = members.map(({ name, count, estimatedCount }) => [basename(name), count ?? estimatedCount]);
  const record: Record<string, string> = {
    'the input': `${members.length} with digest ${digest(JSON.stringify(inputs))}`,
  };
  for (const key of DECIDING) {
    if (options[key] === undefined || options[key] === false) continue;
    const text = JSON.stringify(key === 'baseRaster' ? basename(`${options[key]}`) : [options[key]].flat());
    record[key] = text.length > LONGEST_VALUE ? digest(text) : text;
  }
  return record;
}
