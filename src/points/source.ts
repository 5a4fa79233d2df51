import type { ByteContext } from '../base/bytes/options.ts';
import type { Checked } from '../base/options/table.ts';
import type { Crs } from '../crs/crs.ts';
import type { Box } from '../region/box.ts';
import type { Region } from '../region/region.ts';
import type { CopyRequest, StoredChunks } from './laz/copying.ts';
import type { READ_OPTIONS, TEXT_FORM_OPTIONS } from './options.ts';
import type { RecordLayout } from './records/layout.ts';

/** A source never yields a part with more points than this: what it cannot cut, it decodes itself and hands on. */
export const MOST_POINTS_IN_PART = 500_000;

/** Points in memory: a column of numbers per dimension, x, y and z among them. */
export type PointColumns = Readonly<Record<string, ArrayLike<number>>>;

/** What a batch may say of its points. */
export interface BatchHeader {
  readonly crs: Crs | null;
  readonly dimensions: readonly string[];
}

/** Columns with their count and header, or bare. */
export type GivenBatch<Header = BatchHeader> =
  { readonly columns: PointColumns; readonly count?: number; readonly header?: Header } | PointColumns;

export type Batches<Header = BatchHeader> = (AsyncIterable<GivenBatch<Header>> | Iterable<GivenBatch<Header>>) & {
  readonly header?: Header;
};

/** A path, a URL, "-" for standard input, a stream of bytes, a whole file's bytes, columns, or batches of them. */
export type PointInput = string | URL | AsyncIterable<Uint8Array | string> | Uint8Array | GivenBatch | Batches;

export type Triple = readonly [number, number, number];

export interface PointHeader {
  /** "las", "laz", "copc", "ept", "spoc", "npy", "ply", "ptx", "e57", "parquet", "text" or "columns". */
  readonly format: string;
  readonly version: string | null;
  /** What the file claims; null when it does not say. */
  readonly count: number | null;
  /** What the file claims, which can be wrong; null when it does not say. */
  readonly bounds: Box | null;
  readonly crs: Crs | null;
  /** Standard dimensions under their standard names, then the others under their own. */
  readonly dimensions: readonly string[];
}

export type TextOptions = Checked<typeof TEXT_FORM_OPTIONS>;

export interface ReadOptions extends Checked<typeof READ_OPTIONS> {
  /** @internal Text is read by the rules of r.in.xyz wherever they give an answer. */
  dialect?: 'grass';
}

export interface SourceContext extends ByteContext {
  readonly options: ReadOptions;
}

/** A piece of an input that decodes on its own. It is plain data, and each decoder has its own further fields. */
export interface Part {
  /** The key of its decoder in decode.ts. */
  readonly decoder: string;
  /** The input's name, for messages. */
  readonly name: string;
  /** Its points, if known before decoding. */
  readonly count?: number;
  /** How much of the source is done after this part, from 0 to 1; absent if unknown. */
  readonly done?: number;
}

/** An open input. */
export interface PointSource {
  /** Fit to print: a URL has no query string or password. */
  readonly name: string;
  readonly header: PointHeader;
  /** How its points are packed, in LAS, SPOC and EPT. */
  readonly layout?: RecordLayout;
  /** The grid of a raster or volume, whose cells its points are. */
  readonly cells?: { readonly region: Region; readonly isVolume: boolean };
  /** Bytes of the input, or null if unknown. */
  readonly size: number | null;
  /** The count if the header has one, else a guess; null when there is nothing to guess from. */
  readonly estimatedCount: number | null;
  /** False for a stream, whose `parts` can be called only once. */
  readonly rereadable: boolean;
  /** The parts in file order, without those known to miss `window`. A part stays valid after `close`. */
  parts(window?: Box): AsyncIterable<Part>;
  close(): Promise<void>;
}

/** What to decode. */
export interface DecodeRequest {
  /** Names from the source's `header.dimensions`. */
  readonly dimensions: readonly string[];
  /** Also hand over the points as stored, where the format has fixed records (LAS, LAZ, SPOC). */
  readonly records?: boolean;
  /** Those of the dimensions that matter only where they have one of these values. Elsewhere they may be NaN. */
  readonly sought?: Readonly<Record<string, readonly number[]>>;
  /** With `records`, for LAZ. */
  readonly copy?: CopyRequest;
}

/** The points of one part. The arrays belong to the decoder, may be longer than `count`, and last until its next call. */
export interface Decoded {
  readonly count: number;
  /** One column for each requested dimension, in that order. A missing or no-data value is NaN. */
  readonly columns: readonly Float64Array[];
  readonly records?: Uint8Array;
  /** Along the requested axes, if the decoder found it on its way. */
  readonly extent?: Box;
  /** Sought dimensions that have no sought value, and whose columns were left as they were. */
  readonly lacking?: ReadonlySet<string>;
  /** If set, the records have only the layers that the request for a copy needs. */
  readonly stored?: StoredChunks;
  /** Lines or records passed over under `ignoreBroken`, and what was wrong with the first. */
  readonly broken?: { readonly count: number; readonly reason: string };
  /** For points that were held: the number and the extent of those that they were selected from. */
  readonly origin?: { readonly read: number; readonly extent?: Box };
}

/** Made once per thread and job, so that it can keep its buffers from part to part. */
export type Decoder<P extends Part = Part> = (part: P, request: DecodeRequest) => Decoded | Promise<Decoded>;
