import type { Task } from '../../base/threads/task.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from '../../points/batch-reader.ts';
import type { Box } from '../../region/box.ts';

export interface OutlineSetup {
  readonly reading: Reading;
  readonly box: Box;
  readonly cols: number;
  readonly rows: number;
}

/** Marks the cells that have points, from the south-west. A point beyond the box marks the nearest cell. */
export const outlineTask: Task<OutlineSetup, PartOrder, { report: PartReport; cells: Uint8Array }> = {
  name: 'outline',
  async start({ reading, box: { min, max }, cols, rows }) {
    const reader = await openBatchReader(reading);
    const [perX, perY] = [cols / (max[0] - min[0]), rows / (max[1] - min[1])];
    return {
      async run(order) {
        const { report, count, columns } = await reader.read(order);
        const [x, y] = columns as Float64Array[];
        const cells = new Uint8Array(cols * rows);
        for (let i = 0; i < count; i++) {
          const col = Math.min(Math.max(Math.floor((x[i] - min[0]) * perX), 0), cols - 1);
          const row = Math.min(Math.max(Math.floor((y[i] - min[1]) * perY), 0), rows - 1);
          cells[row * cols + col] = 1;
        }
        return { report, cells };
      },
      close: () => reader.close(),
    };
  },
};
