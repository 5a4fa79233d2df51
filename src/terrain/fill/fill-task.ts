import type { Task } from '../../base/threads/task.ts';
import { Workspace } from '../../base/workspace.ts';
import { fillPatch } from './interpolate.ts';
import { type Patch, wantedCells } from './patch.ts';

/** Gives the wanted cells of a patch, filled. The setup is the reach. */
export const fillTask = {
  name: 'fill',
  isLong: true,
  start(reach: number) {
    const workspace = new Workspace();
    return { run: (patch: Patch) => wantedCells(fillPatch(patch, reach, workspace)) };
  },
} satisfies Task<number, Patch, Float64Array>;
