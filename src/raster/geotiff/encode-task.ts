import type { Task } from '../../base/threads/task.ts';
import type { Window } from '../../region/region.ts';
import { TileEncoder, type TileFormatting } from './tile-encoder.ts';

/** Compresses the rounded cells of a tile. */
export const encodeTileTask: Task<TileFormatting, { cells: Float64Array; window: Window }, Uint8Array> = {
  name: 'encode-tile',
  releases: (bytes) => [bytes.buffer as ArrayBuffer],
  start(format) {
    const encoder = new TileEncoder(format);
    const [buffer] = encoder.buffers;
    return {
      run({ cells, window }) {
        buffer.set(cells);
        return encoder.encode(buffer.subarray(0, cells.length), window).slice();
      },
    };
  },
};
