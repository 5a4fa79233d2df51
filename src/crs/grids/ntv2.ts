// NTv2: records of 16 bytes, each a name and a value, and then a node. Longitudes count westward.
import { damagedGrid, type GridFile, gridBytes, NodeLattice } from './lattice.ts';

const RECORD = 16;
const HEADER_RECORDS = 11;
const HEADER = HEADER_RECORDS * RECORD;
const UNITS_PER_DEGREE: Readonly<Record<string, number>> = { SECONDS: 3600, MINUTES: 60, DEGREES: 1 };

export function readNtv2(path: string): GridFile {
  const view = (position: number, length: number): DataView => new DataView(gridBytes(path, position, length).buffer);
  const valueAt = (record: number): number => record * RECORD + 8;
  const overview = view(0, HEADER);
  const little = overview.getInt32(valueAt(0), true) === HEADER_RECORDS;
  const perDegree = UNITS_PER_DEGREE[gridBytes(path, valueAt(3), 7).toString('latin1')];
  const count = overview.getInt32(valueAt(2), little);
  if (overview.getInt32(valueAt(0), little) !== HEADER_RECORDS || !perDegree || count < 1)
    throw damagedGrid(path, 'has no NTv2 header');

  const grid = { east: [] as NodeLattice[], north: [] as NodeLattice[] };
  for (let [done, position] = [0, HEADER]; done < count; done++) {
    const header = view(position, HEADER);
    const [south, north, east, west, rowStep, colStep] = [4, 5, 6, 7, 8, 9].map(
      (record) => header.getFloat64(valueAt(record), little) / perDegree,
    );
    const [cols, rows] = [Math.round((west - east) / colStep) + 1, Math.round((north - south) / rowStep) + 1];
    if (cols * rows !== header.getInt32(valueAt(10), little))
      throw damagedGrid(path, `subgrid ${done + 1} has another size than its extent`);
    const start = position + HEADER;
    const lattice = (field: number, sign: number): NodeLattice =>
      new NodeLattice(path, {
        ...{ west: -west, firstRow: south, colStep, rowStep, cols, rows, blockCols: cols, blockRows: 1 },
        readBlock(_, row) {
          const nodes = view(start + row * cols * RECORD, cols * RECORD);
          return Float64Array.from(
            { length: cols },
            (_, col) => (sign * nodes.getFloat32((cols - 1 - col) * RECORD + field, little)) / perDegree,
          );
        },
      });
    grid.north.push(lattice(0, 1));
    grid.east.push(lattice(4, -1));
    position = start + cols * rows * RECORD;
    gridBytes(path, position, 0);
  }
  return grid;
}
