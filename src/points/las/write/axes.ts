// The scale and offset of each axis of a LAS file. They follow what was done to the coordinates.
import { type Matrix, movesAxis } from '../../../region/matrix.ts';
import { AXES } from '../../dimensions.ts';
import { MOST_DECIMALS } from '../../write/decimals.ts';
import type { Schema } from '../../write/schema.ts';
import type { LasRequest } from './format.ts';
import type { AxisProfile } from './profile.ts';
import { centred, commonLattice, finestFitting, type Quantum, quantumOfDecimals, type Range } from './quantise.ts';

/** `bounded` is by reprojection or a matrix, which the bounds follow; `lowered` heights are near zero, wherever they were. */
type Change = 'none' | 'bounded' | 'lowered' | 'assigned';

function changeOf(axis: number, { changed, assigned, hasBase, moves = [] }: Schema): Change {
  if (assigned?.includes(AXES[axis])) return 'assigned';
  if (!changed.includes(AXES[axis])) return 'none';
  return axis === 2 && (hasBase || !moves.some((matrix) => movesAxis(matrix, axis))) ? 'lowered' : 'bounded';
}

/** What all moves together make of one coordinate: its factors of x, y and z, and its shift. */
function rowOf(axis: number, moves: readonly Matrix[] = []): number[] {
  return moves.reduceRight(
    (row: number[], matrix) =>
      row.map(
        (_, at) => row[0] * matrix[at] + row[1] * matrix[4 + at] + row[2] * matrix[8 + at] + (at === 3 ? row[3] : 0),
      ),
    [0, 1, 2, 3].map((at) => Number(at === axis)),
  );
}

const sourcesOf = (row: readonly number[]): number[] => [0, 1, 2].filter((axis) => row[axis] !== 0);

/** A shift, a stretch or a quarter turn takes a lattice to a lattice, so the stored integers lose nothing. */
function carriedQuantum(axis: number, schema: Schema, range: Range | undefined): Quantum | undefined {
  const row = rowOf(axis, schema.moves);
  const [source, ...more] = sourcesOf(row);
  if (!schema.las || source === undefined || more.length > 0 || (schema.isReprojected && source < 2)) return undefined;
  const [factor, shift] = [row[source], row[3]];
  const carry = ({ scale, offset }: Quantum): Quantum => {
    if (factor === 1 && shift === 0) return { scale, offset };
    // The sum has no more true digits than its larger term.
    const digits = 14 - Math.floor(Math.log10(Math.max(Math.abs(factor * offset), Math.abs(shift), 1)));
    return {
      scale: Number(Math.abs(factor * scale).toPrecision(15)),
      offset: Number((factor * offset + shift).toFixed(Math.max(digits, 0))) + 0,
    };
  };
  return commonLattice(
    schema.layouts.map(({ fields }) => carry(fields[source] as Quantum)),
    range,
  );
}

/** For coordinates whose digits never end: as fine as the input, or a millimetre; and stretched as they are. */
function stepOfComputed(axis: number, { las, crs, moves, isReprojected }: Schema): number {
  const stepOf = (source: number): number => {
    const own = Math.abs(las?.header.scale[source] ?? 0);
    if (source < 2 && crs?.unit === 'degree') return 1e-8;
    // A very fine step may have been one of degrees.
    return own >= (moves && !isReprojected ? Number.MIN_VALUE : 1e-4) ? Math.min(own, 0.01) : 0.001;
  };
  const row = rowOf(axis, moves);
  const stretch = 10 ** Math.round(Math.log10(Math.hypot(...row.slice(0, 3)) || 1));
  return Number((Math.min(...[axis, ...sourcesOf(row)].map(stepOf)) * stretch).toPrecision(15));
}

/** Undefined where only the values can tell. */
export function knownQuantum(axis: number, { schema, options: { scale } }: LasRequest): Quantum | undefined {
  const { bounds, las } = schema;
  const change = changeOf(axis, schema);
  if (change === 'assigned') return undefined;
  if (change === 'lowered') return { scale: scale ?? stepOfComputed(axis, schema), offset: 0 };
  const range: Range | undefined = las && bounds ? [bounds.min[axis], bounds.max[axis]] : undefined;
  if (scale !== undefined) return range && centred(scale, range);
  const carried = carriedQuantum(axis, schema, range);
  return carried ?? (range && change === 'bounded' ? finestFitting(stepOfComputed(axis, schema), range) : undefined);
}

/** An assignment may have shrunk the cloud, as to another unit, or may move points by less than a step. */
function stepOfAssigned(axis: number, schema: Schema, [min, max]: Range): number {
  const old = schema.las?.header.bounds;
  const shrinking = old ? (max - min) / (old.max[axis] - old.min[axis]) : 1;
  const power = shrinking > 0 && shrinking < 1 ? Math.round(Math.log10(shrinking)) : 0;
  return Number((stepOfComputed(axis, schema) * 10 ** (power - 1)).toPrecision(15));
}

export function measuredQuantum(axis: number, request: LasRequest, { min, max, decimals }: AxisProfile): Quantum {
  const { schema, options, run } = request;
  const [change, range]: [Change, Range] = [changeOf(axis, schema), [min, max]];
  if (options.scale !== undefined) return centred(options.scale, range);
  if (change === 'lowered') return centred(stepOfComputed(axis, schema), range);
  const carried = change === 'assigned' ? undefined : carriedQuantum(axis, schema, range);
  if (carried) return carried;
  if (change === 'none') return quantumOfDecimals(AXES[axis], Math.max(decimals, 2), range, run.warn);
  // Millions spelt to eight decimals are only the end of a double's digits.
  const spelt = Number(`1e-${Math.max(decimals, 2)}`);
  const exact = decimals <= MOST_DECIMALS ? finestFitting(spelt, range) : undefined;
  if (exact?.scale === spelt && spelt > Math.max(-min, max) * 1e-13) return exact;
  return finestFitting(
    change === 'assigned' ? stepOfAssigned(axis, schema, range) : stepOfComputed(axis, schema),
    range,
  );
}
