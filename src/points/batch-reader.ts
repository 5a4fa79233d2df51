// A thread's half of reading a cloud: a part in, its selected points out. read-cloud.ts is the main thread's half.

import { copyBytes } from '../base/io.ts';
import type { Reprojection, ReprojectionReport, Reprojector } from '../crs/moving/reprojector.ts';
import { type Box, flatBox } from '../region/box.ts';
import { type Matrix, movePoints } from '../region/matrix.ts';
import { createDecoder } from './decode.ts';
import { AXES } from './dimensions.ts';
import type { CopyRequest, StoredChunks } from './laz/copying.ts';
import { PartBuffers } from './part-buffers.ts';
import { extentOf } from './ranges.ts';
import type { RecordLayout } from './records/layout.ts';
import { copyRecordsAt } from './records/loops.ts';
import type { Selection } from './select/selection.ts';
import { openSelector } from './select/selector.ts';
import type { Candidates } from './select/stage.ts';
import type { Decoded, DecodeRequest, Part } from './source.ts';

/** What a job reads, as plain data. `planReading` makes one. */
export interface Reading {
  /** Those that the job asked for, and then those that only the selection needs. */
  readonly dimensions: readonly string[];
  /** Those that an input may lack. */
  readonly optional: readonly string[];
  /** Those that a stage gives to an input that lacks them. */
  readonly made: readonly string[];
  readonly selection: Selection;
  readonly reprojections: readonly Reprojection[];
  /** They follow any reprojection. */
  readonly moves: readonly Matrix[];
  /** How many of the axes x, y, z to measure the extent of. */
  readonly measure: number;
  /** Also hand over the points as stored, where the format has fixed records. */
  readonly records: boolean;
  readonly sought?: DecodeRequest['sought'];
  readonly copy?: CopyRequest;
  /** What each thread may hold of a base raster. */
  readonly cacheBytes: number;
}

/** A part, with what the thread that reads it needs to know of its input. */
export interface PartOrder {
  readonly part: Part;
  /** An index into the cloud's members. */
  readonly member: number;
  /** The input's own names for the dimensions of the reading; null for one that it lacks. */
  readonly names: readonly (string | null)[];
  /** Those of the names that the input lacks and a stage gives. */
  readonly made: readonly string[];
  /** Of the input's records, if it has any. */
  readonly layout?: RecordLayout;
  /** An index into the reading's `reprojections`, or -1. */
  readonly reprojection: number;
  /** The position of the part's first point in the whole input; known only when the selection is numbered. */
  readonly first: number;
  /** The job has no more use for stored chunks. */
  readonly skipsCopy?: boolean;
}

/** What every task that reads parts passes back. */
export interface PartReport {
  /** Points decoded, before the selection. */
  readonly read: number;
  /** Their extent, if the reading measures it. */
  readonly extent?: Box;
  readonly broken?: Decoded['broken'];
  readonly reprojected?: ReprojectionReport;
}

/** The selected points of a part. The arrays may be longer than `count`, and last until the reader's next call. */
export interface Batch {
  readonly report: PartReport;
  readonly count: number;
  /** One for each dimension of the reading; undefined for an optional one that the input lacks, or a sought one. */
  readonly columns: readonly (Float64Array | undefined)[];
  /** With `records`: fills `into` with those of the selected points. */
  readonly copyRecords?: (into: Uint8Array) => void;
  /** With `records`, if every point is selected: the decoder's own, which must not be changed. */
  readonly allRecords?: Uint8Array;
  /** With `copy`, if every point is selected. The records then lack the layers that can be copied from these. */
  readonly stored?: StoredChunks;
}

export interface BatchReader {
  read(order: PartOrder): Promise<Batch>;
  close(): Promise<void>;
}

function flattened({ min, max }: Box): Box {
  return flatBox(min[0], min[1], max[0], max[1]);
}

export async function openBatchReader(reading: Reading): Promise<BatchReader> {
  const decode = createDecoder();
  const selector = await openSelector(reading.selection, reading.cacheBytes);
  const reprojectors: Reprojector[] = [];
  const blanks = new PartBuffers();
  let decodeStored: ((stored: StoredChunks) => Promise<Uint8Array>) | undefined;

  async function decodeWhole(stored: StoredChunks): Promise<Uint8Array> {
    decodeStored ??= (await import('./laz/whole-chunk.ts')).createStoredDecoder();
    return decodeStored(stored);
  }

  return {
    async read({ part, member, names, made, layout, reprojection, first, skipsCopy }) {
      const copy = skipsCopy ? undefined : reading.copy;
      const own = [...new Set(names)].filter((name): name is string => name !== null && !made.includes(name));
      const decoded = await decode(part, { dimensions: own, records: reading.records, sought: reading.sought, copy });
      const { count: read, broken, origin, lacking } = decoded;
      const distinct = [
        ...decoded.columns,
        ...blanks.columns(made.length, read).map((blank) => blank.fill(Number.NaN, 0, read)),
      ];
      const columns = names.map((name) =>
        name === null || lacking?.has(name) ? undefined : distinct[[...own, ...made].indexOf(name)],
      );
      const column = (dimension: string): Float64Array =>
        columns[reading.dimensions.indexOf(dimension)] as Float64Array;
      let reprojected: ReprojectionReport | undefined;
      if (reprojection >= 0) {
        const { createReprojector } = await import('../crs/moving/reprojector.ts');
        reprojectors[reprojection] ??= await createReprojector(reading.reprojections[reprojection]);
        reprojected = reprojectors[reprojection](column('x'), column('y'), read, column('z'));
      }
      for (const matrix of reading.moves) movePoints(matrix, column('x'), column('y'), column('z'), read);
      const measured = AXES.slice(0, reading.measure).map(column);
      const found = reprojection < 0 && reading.moves.length === 0 ? decoded.extent : undefined;
      const known = origin?.extent ?? (found && measured.length < 3 ? flattened(found) : found);
      const extent = measured.length > 0 ? (known ?? extentOf(measured, read)) : undefined;
      const points: Candidates = { member, first, column, columns: distinct };
      const count = await selector.select(points, read);
      const stored = copy && count === read ? decoded.stored : undefined;
      const records =
        reading.records && decoded.stored && !stored ? await decodeWhole(decoded.stored) : decoded.records;
      const batch = { report: { read: origin?.read ?? read, extent, broken, reprojected }, count, columns };
      if (!(records && layout && reading.records)) return batch;
      const step = layout.recordLength;
      const { places } = points;
      if (places) return { ...batch, copyRecords: (into) => copyRecordsAt(records, step, places, count, into) };
      const allRecords = records.subarray(0, count * step);
      return { ...batch, stored, allRecords, copyRecords: (into) => copyBytes(allRecords, into) };
    },
    close: () => selector.close(),
  };
}
