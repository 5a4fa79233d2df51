// Drops points by what else is in their cell, in bounded memory and keeping their order. The records wait in a file;
// their positions are dealt by cell into as many logs as it takes for one log's cells to fit; each log is judged on its
// own; and the verdicts, filed by chunk, are applied as the records are read back.

import type { Run } from '../../base/run.ts';
import type { EachStretch, Entries } from '../../base/spill/entries.ts';
import { type Log, LogReader, LogStore, newLog } from '../../base/spill/logs.ts';
import { latticeOf } from '../../binning/cells.ts';
import { AXES } from '../../points/dimensions.ts';
import { extentOf } from '../../points/ranges.ts';
import { columnsOf, keepRecords, type RecordStream, writeFields } from '../../points/records/pack.ts';
import { SPOOLED_AT_ONCE, Spool } from '../../points/write/spool.ts';
import { type Box, NOWHERE, unionOf } from '../../region/box.ts';
import { coverDown, coverUp } from '../../region/cover.ts';
import { Region } from '../../region/region.ts';
import { CellTable, hashOfCell } from './cell-table.ts';
import type { Candidate, Rule } from './rules.ts';

export interface Sieve {
  readonly size: number;
  readonly isFlat: boolean;
  rule(squaredDistanceToCentre: (point: Candidate) => number): Rule;
}

/** Cubes of 2 to this power cells a side go to one log, so that few cells have a neighbour in another. */
const GROUP_BITS = 5;
/** In place of a cell number: the point is in this log only as a neighbour. */
const VISITOR = 1;

/** Logs of points: each entry is a number and a position. */
class PointLogs {
  readonly #store: LogStore;
  readonly #logs: Log[] = [];
  readonly #one: Entries = { cells: new Uint16Array(1), channels: [0, 1, 2, 3].map(() => new Float64Array(1)) };

  constructor(run: Run) {
    this.#store = new LogStore(4, run.memory / 8, run.tmp);
  }

  add(log: number, { index, x, y, z }: Candidate, mark = 0): void {
    const { cells, channels } = this.#one;
    cells[0] = mark;
    channels[0][0] = index;
    channels[1][0] = x;
    channels[2][0] = y;
    channels[3][0] = z;
    this.#logs[log] ??= newLog();
    this.#store.append(this.#logs[log], this.#one, 0, 1);
  }

  read(log: number): EachStretch {
    return new LogReader(this.#store.arena).stretchesOf(this.#logs[log] ?? newLog(), this.#store.spilled);
  }

  close(): void {
    this.#store.close();
  }
}

/** The cells that `grid` and `voxel` would lay over `extent`. */
function cellsOver(
  { min, max }: Box,
  { size, isFlat }: Sieve,
): { place(point: Candidate): void; toCentre(point: Candidate): number } {
  const [[west, east], [south, north]] = [coverUp(min[0], max[0], size), coverDown(min[1], max[1], size)];
  const [bottom, top] = isFlat ? [0, size] : coverUp(min[2], max[2], size);
  const lattice = latticeOf(
    new Region({ west, east, south, north, bottom, top, resolution: size, zresolution: size }),
    'decimal',
  );
  return {
    place(point) {
      point.col = ((point.x - lattice.west) / size) | 0;
      point.row = ((lattice.north - point.y) / size) | 0;
      point.level = isFlat ? 0 : ((point.z - lattice.bottom) / size) | 0;
    },
    toCentre: ({ x, y, z, col, row, level }) =>
      (x - west - (col + 0.5) * size) ** 2 +
      (north - y - (row + 0.5) * size) ** 2 +
      (isFlat ? 0 : (z - bottom - (level + 0.5) * size) ** 2),
  };
}

function deal(point: Candidate, looksAround: boolean, logs: PointLogs, count: number): void {
  const { col, row, level } = point;
  const own = hashOfCell(col >> GROUP_BITS, row >> GROUP_BITS, level >> GROUP_BITS) % count;
  logs.add(own, point);
  if (!looksAround || count === 1) return;
  const visited = [own];
  for (let corner = 0; corner < 8; corner++) {
    const [across, down, up] = [
      col + (corner & 1 ? 1 : -1),
      row + (corner & 2 ? 1 : -1),
      level + (corner & 4 ? 1 : -1),
    ];
    const other = hashOfCell(across >> GROUP_BITS, down >> GROUP_BITS, up >> GROUP_BITS) % count;
    if (!visited.includes(other) && visited.push(other)) logs.add(other, point, VISITOR);
  }
}

async function judge(spool: Spool, extent: Box, sieve: Sieve, verdicts: PointLogs, run: Run): Promise<Rule> {
  const { place, toCentre } = cellsOver(extent, sieve);
  const rule = sieve.rule(toCentre);
  const count = Math.ceil((spool.count * CellTable.bytesPerCell(rule.width)) / Math.min(run.memory / 2, 2 ** 26));
  const point: Candidate = { index: 0, x: 0.5, y: 0.5, z: 0.5, col: 0, row: 0, level: 0 };
  const visit = (xs: Float64Array, ys: Float64Array, zs: Float64Array, i: number, index: number): void => {
    point.index = index;
    point.x = xs[i];
    point.y = ys[i];
    point.z = zs[i];
    place(point);
  };
  const logs = new PointLogs(run);
  try {
    let index = 0;
    for await (const records of spool.chunks('sorting')) {
      const [xs, ys, zs] = columnsOf(records, spool.layout, AXES);
      for (let i = 0; i < xs.length; i++) {
        visit(xs, ys, zs, i, index++);
        deal(point, rule.looksAround === true, logs, count);
      }
    }
    const table = new CellTable(rule.width);
    for (let log = 0; log < count; log++) {
      const eachStretch = logs.read(log);
      eachStretch(({ channels: [indexes, xs, ys, zs] }, start, end) => {
        for (let i = start; i < end; i++) {
          visit(xs, ys, zs, i, indexes[i]);
          const at = table.claim(point.col, point.row, point.level);
          table.values[at]++;
          rule.learn?.(table.values, at, point);
        }
      });
      eachStretch(({ cells, channels: [indexes, xs, ys, zs] }, start, end) => {
        for (let i = start; i < end; i++) {
          visit(xs, ys, zs, i, indexes[i]);
          if (cells[i] !== VISITOR && rule.keeps(table, point))
            verdicts.add(Math.floor(point.index / SPOOLED_AT_ONCE), point);
        }
      });
      table.clear();
      run.progress({ stage: 'thinning', fraction: log / count });
      await run.checkpoint();
    }
    return rule;
  } finally {
    logs.close();
  }
}

async function* sieved(stream: RecordStream, sieve: Sieve, run: Run): AsyncGenerator<Uint8Array> {
  const { layout } = stream;
  const [spool, verdicts] = [new Spool(layout, run), new PointLogs(run)];
  try {
    let extent = NOWHERE;
    await spool.fill(stream, (records) => {
      extent = unionOf(extent, extentOf(columnsOf(records, layout, AXES), records.length / layout.recordLength));
    });
    if (spool.count === 0) return;
    const { moves } = await judge(spool, extent, sieve, verdicts, run);
    const positions = new Uint32Array(SPOOLED_AT_ONCE);
    const moved = AXES.map(() => new Float64Array(SPOOLED_AT_ONCE));
    let chunk = 0;
    for await (const records of spool.chunks('writing')) {
      let kept = 0;
      verdicts.read(chunk++)(({ channels }, start, end) => {
        for (let i = start; i < end; i++) {
          const position = channels[0][i] % SPOOLED_AT_ONCE;
          positions[kept++] = position;
          for (let axis = 0; axis < 3; axis++) moved[axis][position] = channels[axis + 1][i];
        }
      });
      const ascending = positions.subarray(0, kept).sort();
      const chosen = keepRecords(records, layout.recordLength, ascending, kept);
      if (moves)
        writeFields(chosen, layout, (name) =>
          AXES.includes(name) ? Float64Array.from(ascending, (at) => moved[AXES.indexOf(name)][at]) : undefined,
        );
      yield chosen;
    }
  } finally {
    spool.close();
    verdicts.close();
  }
}

export function throughSieve(stream: RecordStream, sieve: Sieve, run: Run): RecordStream {
  return { layout: stream.layout, chunks: sieved(stream, sieve, run) };
}
