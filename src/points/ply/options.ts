import { option } from '../../base/options/table.ts';
import { oneOf } from '../../base/options/types.ts';

export const PLY_FORMATS = ['binary_little_endian', 'binary_big_endian', 'ascii'] as const;

export type PlyFormat = (typeof PLY_FORMATS)[number];

export const PLY_OPTIONS = {
  plyFormat: option('NAME', oneOf(PLY_FORMATS), 'binary_little_endian (default), binary_big_endian or ascii'),
};
