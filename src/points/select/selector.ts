import { Workspace } from '../../base/workspace.ts';
import { withRoom } from '../part-buffers.ts';
import { listKept, moveToFront } from './filters.ts';
import type { Selection } from './selection.ts';
import type { Candidates } from './stage.ts';
import { stagesOf } from './stages.ts';

export interface Selector {
  /** Moves the selected points to the front of the columns, sets their `places`, and returns how many there are. */
  select(points: Candidates, count: number): Promise<number>;
  close(): Promise<void>;
}

/** `cacheBytes` is what this thread may hold of a raster. */
export async function openSelector(selection: Selection, cacheBytes: number): Promise<Selector> {
  const stages = stagesOf(selection);
  const opened = await Promise.all(stages.map((stage) => stage.open(cacheBytes)));
  let keep = new Uint8Array(0);
  const work = new Workspace();

  function withoutDropped(points: Candidates, count: number): number {
    if (!keep.subarray(0, count).includes(0)) return count;
    const { columns, places } = points;
    const indexes = work.array(places ? 'indexes' : 'places', Uint32Array, count);
    const kept = listKept(keep, count, indexes);
    for (const values of columns) moveToFront(values, indexes, kept);
    if (places) for (let i = 0; i < kept; i++) places[i] = places[indexes[i]];
    else points.places = indexes;
    keep.fill(1, 0, kept);
    return kept;
  }

  return {
    async select(points, all) {
      if (stages.length === 0) return all;
      if (keep.length < all) keep = new Uint8Array(withRoom(all));
      keep.fill(1, 0, all);
      let count = all;
      for (const [at, { run }] of opened.entries()) {
        if (stages[at].isCostly) count = withoutDropped(points, count);
        await run(points, count, keep);
      }
      return withoutDropped(points, count);
    },
    async close() {
      for (const stage of opened) await stage.close?.();
    },
  };
}
