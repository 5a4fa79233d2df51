// A cloud is all the inputs of a job, seen as one run of points in one CRS.
import type { Crs } from '../crs/crs.ts';
import type { Box } from '../region/box.ts';
import type { Matrix } from '../region/matrix.ts';
import type { PointSource } from './source.ts';
import type { Transform } from './transform.ts';

/** One input of a cloud. */
export interface Member {
  readonly name: string;
  /** What its header claims; null when it does not say. */
  readonly count: number | null;
  readonly estimatedCount: number | null;
  /** What its header claims, in the cloud's CRS; null when it does not say, or says nonsense. */
  readonly bounds: Box | null;
  readonly transform?: Transform;
  /** An index says that it misses the job's polygon or bounds, so there is no need to open it. */
  readonly isOutside?: boolean;
  /** Such a one that is never read, as it would have to be fetched. */
  readonly isLeftOut?: boolean;
  /** The caller closes it. */
  open(): Promise<PointSource>;
}

export interface Cloud {
  /** For messages. */
  readonly name: string;
  readonly members: readonly Member[];
  /** For some of the inputs of a job: the number of the first among them all. */
  readonly firstMember?: number;
  readonly crs: Crs | null;
  /** What every point goes through once it is in that CRS. All bounds are those after it. */
  readonly moves?: readonly Matrix[];
  /** What the headers claim; null unless all say. */
  readonly bounds: Box | null;
  readonly count: number | null;
  readonly estimatedCount: number | null;
  /** The local files among the inputs, which no output may replace. */
  readonly paths: readonly string[];
  /** False if an input is a stream that was not opened for `reread`. */
  readonly rereadable: boolean;
  /** The inputs that `ignoreBroken` has passed over, whole or in part. */
  readonly broken: ReadonlySet<string>;
  /** Throws `error`, unless it is a fault of the input called `name` and `ignoreBroken` forgives it. */
  forgive(error: unknown, name: string): void;
  /** For a cloud in degrees that no stage has changed: the same, with longitudes in the 360 degrees from `westmost` on. */
  withLongitudesFrom(westmost: number): Promise<Cloud>;
  close(): Promise<void>;
}
