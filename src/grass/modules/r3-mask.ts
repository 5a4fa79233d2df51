import { rmSync } from 'node:fs';
import { onFile, PointbinError } from '../../base/errors.ts';
import type { ParseValue } from '../../base/options/text.ts';
import { VOLUME_MASK_FILE } from '../maps/maps.ts';
import { withMaps } from '../maps/read-maps.ts';
import { writeMap } from '../maps/write-maps.ts';
import { maskOfValues } from '../mask/make-mask.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { several } from '../syntax/syntax.ts';

const NUMBER = '[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?';

const valueRange: ParseValue<number[]> = (text, option) => {
  const [, first, last = first] = text.match(new RegExp(`^(${NUMBER})(?:-(${NUMBER}))?$`, 'i')) ?? [];
  if (first !== undefined) return [Number(first), Number(last)].sort((a, b) => a - b);
  throw new PointbinError('BAD_OPTION', `${option} takes values and ranges, as in 0,5-9.5, not "${text}"`);
};

export const command = defineGrassCommand({
  name: 'r3-mask',
  description: `Makes or removes ${VOLUME_MASK_FILE}, which the -m flag of the other 3D commands reads volumes through.`,
  flags: { r: 'remove the mask' },
  options: {
    map: { description: 'the volume whose values decide' },
    maskvalues: { description: 'the values and ranges to mask out, as in 0,5-9.5', parse: several(valueRange) },
  },
  examples: ['r3-mask map=count maskvalues=0', 'r3-mask -r'],
  async run(call) {
    const { map, maskvalues = [] } = call.options;
    if (call.flags.r) return onFile(VOLUME_MASK_FILE, () => rmSync(VOLUME_MASK_FILE));
    if (map === undefined) throw new PointbinError('BAD_OPTION', 'give map=, or -r to remove the mask');
    const keeps = (value: number): boolean => !maskvalues.some(([low, high]) => value >= low && value <= high);
    await withMaps(call.run, async (maps) =>
      writeMap(call, VOLUME_MASK_FILE, maskOfValues(await maps.volume(map), keeps)),
    );
  },
});
