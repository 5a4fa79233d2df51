// The options of a job as its shares get them.

import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { ChainOptions } from '../chain/options.ts';
import { classifiedNote, settleClassifying } from '../chain/unclassified.ts';
import { SLURM_OPTIONS } from './options.ts';

/** Decides once whether to classify, which every share would otherwise read the whole input to find. */
export async function settle<Options extends ChainOptions>(
  cloud: Cloud,
  given: Options,
  run: Run,
): Promise<{ options: Options; notes: string[] }> {
  const options = await settleClassifying(cloud, given, true, run);
  return { options, notes: given.ifUnclassified && options.classify ? [classifiedNote(options.classify)] : [] };
}

/** Without the options of the submission, and those that only a running program has. */
export function forConfig<Options extends object>(options: Options): Options {
  const isOwn = (key: string): boolean => key in SLURM_OPTIONS || key === 'command' || key === 'signal';
  return Object.fromEntries(Object.entries(options).filter(([key]) => !isOwn(key))) as Options;
}
