import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Cloud } from '../../points/cloud-types.ts';
import { type BinSettings, VOXEL_OPTIONS } from './options.ts';
import type { JobRecord } from './share.ts';

const LONGEST_VALUE = 80;

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** Folders are left out, as they may differ from node to node. */
export function recordJob({ members }: Cloud, options: BinSettings): JobRecord {
  const inputs = members.map(({ name, count, estimatedCount }) => [basename(name), count ?? estimatedCount]);
  const record: Record<string, string> = {
    'the input': `${members.length} with digest ${digest(JSON.stringify(inputs))}`,
  };
  // The grid and the bands are compared on their own.
  for (const [key, { decides }] of Object.entries(VOXEL_OPTIONS)) {
    const value = options[key as keyof BinSettings];
    if (!decides || value === undefined || value === false) continue;
    const text = JSON.stringify(decides === true ? [value].flat() : basename(`${value}`));
    record[key] = text.length > LONGEST_VALUE ? digest(text) : text;
  }
  return record;
}
