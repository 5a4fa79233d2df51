/** Points on their way through the stages, which change the columns in place. */
export interface Candidates {
  /** The index of their input. */
  readonly member: number;
  /** The position of their part in the whole input; known only when the selection is numbered. */
  readonly first: number;
  /** The position of each in its part; absent until one is dropped. */
  places?: Uint32Array;
  /** Every column, each once. */
  readonly columns: readonly Float64Array[];
  /** Undefined for a dimension that a stage can do without and the input lacks. */
  column(dimension: string): Float64Array;
}

/** One thread's state of a stage. It clears `keep` for the points that it drops. */
export interface Worked {
  run(points: Candidates, count: number, keep: Uint8Array): void | Promise<void>;
  close?(): Promise<void>;
}

export interface PointStage {
  readonly reads: readonly string[];
  /** Those that it reads where an input has them. */
  readonly mayRead?: readonly string[];
  /** An input that lacks one of these gets it. */
  readonly writes?: readonly string[];
  /** It is worth leaving out the points that earlier stages have dropped. */
  readonly isCostly?: boolean;
  /** `cacheBytes` is what this thread may hold of a raster. */
  open(cacheBytes: number): Worked | Promise<Worked>;
}
