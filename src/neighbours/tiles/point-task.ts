// The threads' share of a neighbour stage: a tile in, the answers for its points into the spill store.

import { type Spilled, spill } from '../../base/spill/store.ts';
import type { Task } from '../../base/threads/task.ts';
import type { Takers } from '../../points/held/marks.ts';
import { PartBuffers } from '../../points/part-buffers.ts';
import type { PointSet, Rect } from '../surroundings.ts';
import { Atlas, type AtlasData } from './atlas.ts';
import { Gathered } from './gathered.ts';
import { type HeldSurroundings, type Piece, surroundingsOf } from './held-surroundings.ts';

/** Writes the answers for some of a tile's points. They start as NaN, and a point whose first stays so has none. */
export type Answer<Points = PointSet> = (points: Points, answers: Float64Array[]) => void;

/** Either kind knows nothing of threads, files or options. */
export type PointAlgorithm<Settings> =
  /** Gets the tile's points piece by piece, so a tile may have any number. */
  | { readonly inPieces: (tile: Rect, around: HeldSurroundings, settings: Settings) => Answer<Piece> }
  | { readonly atOnce: (tile: Rect, around: HeldSurroundings, settings: Settings) => Answer };

export interface PointSetup<Settings> {
  readonly atlas: AtlasData;
  readonly settings: Settings;
  /** Answers for each point. */
  readonly width: number;
  /** The points to answer for. */
  readonly asked: Takers;
  /** The points that the algorithm sees around them, and their cloud if it is another. */
  readonly takers: Takers;
  readonly others?: AtlasData;
}

export interface TileAnswers {
  readonly asked: number;
  readonly answered: number;
  readonly pieces: readonly { readonly part: number; readonly rows: Spilled }[];
}

export interface PointTask<Settings> extends Task<PointSetup<Settings>, Rect, TileAnswers> {
  readonly needsWholeTile: boolean;
}

/** `name` is its key in src/worker.ts. */
export function pointTask<Settings>(name: string, algorithm: PointAlgorithm<Settings>): PointTask<Settings> {
  return {
    name,
    isLong: true,
    needsWholeTile: 'atOnce' in algorithm,
    start({ atlas: data, settings, width, asked, takers, others }) {
      const atlas = new Atlas(data);
      const own = surroundingsOf(atlas, asked);
      const around = surroundingsOf(others ? new Atlas(others) : atlas, takers);
      const [columns, rows] = [new PartBuffers(), new PartBuffers()];
      const blank = (count: number): Float64Array[] =>
        columns.columns(width, count).map((column) => column.fill(Number.NaN, 0, count));
      return {
        run(tile) {
          const result = { asked: 0, answered: 0, pieces: [] as TileAnswers['pieces'][number][] };
          const keep = (part: number, positions: Uint32Array, answers: Float64Array[], start: number): void => {
            const [into] = rows.columns(1, positions.length * (width + 1));
            const length = toRows(positions, answers, start, into);
            result.asked += positions.length;
            result.answered += length / (width + 1);
            if (length > 0) result.pieces.push({ part, rows: spill(data.store, into.subarray(0, length)) });
          };
          if ('inPieces' in algorithm) {
            let answer: Answer<Piece> | undefined;
            own.scan(tile, (piece) => {
              answer ??= algorithm.inPieces(tile, around, settings);
              const answers = blank(piece.count);
              answer(piece, answers);
              keep(piece.part, piece.positions.subarray(0, piece.count), answers, 0);
            });
            return result;
          }
          const points = new Gathered();
          const pieces: { part: number; positions: Uint32Array; start: number }[] = [];
          own.scan(tile, (piece) => {
            pieces.push({ part: piece.part, positions: piece.positions.slice(0, piece.count), start: points.count });
            points.add(piece);
          });
          const answers = blank(points.count);
          if (points.count > 0) algorithm.atOnce(tile, around, settings)(points.all(), answers);
          for (const { part, positions, start } of pieces) keep(part, positions, answers, start);
          return result;
        },
      };
    },
  };
}

function toRows(positions: Uint32Array, answers: readonly Float64Array[], start: number, rows: Float64Array): number {
  const [first] = answers;
  let length = 0;
  for (let i = 0; i < positions.length; i++) {
    if (Number.isNaN(first[start + i])) continue;
    rows[length++] = positions[i];
    for (let column = 0; column < answers.length; column++) rows[length++] = answers[column][start + i];
  }
  return length;
}
