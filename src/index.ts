export { type ErrorCode, PointbinError } from './base/errors.ts';
export type { Progress, RunOptions } from './base/run.ts';
export type { Crs, Transformation } from './crs/crs.ts';
export { binPoints, voxelize } from './jobs/bin/bin-points.ts';
export { makeChm, makeDsm, makeDtm } from './jobs/bin/models.ts';
export type { BinOptions, BinSummary, VoxelOptions } from './jobs/bin/options.ts';
export { type MergeOptions, type MergeSummary, mergeShares } from './jobs/cluster/merge.ts';
export { type MergePointsOptions, type MergePointsSummary, mergePointShares } from './jobs/cluster/merge-points.ts';
export { convertPoints } from './jobs/convert/convert.ts';
export {
  type OpenPointsOptions,
  openPoints,
  type PointBatch,
  type Points,
  type PointsHeader,
} from './jobs/convert/open-points.ts';
export type { ConvertOptions, ConvertSummary, WritePointsOptions } from './jobs/convert/options.ts';
export { writePoints } from './jobs/convert/write-points.ts';
export { cutFill } from './jobs/cutfill/cut-fill.ts';
export type { CutFillOptions, CutFillSummary } from './jobs/cutfill/options.ts';
export { diffInputs } from './jobs/diff/diff.ts';
export type { DiffOptions } from './jobs/diff/options.ts';
export type { Comparison } from './jobs/diff/result.ts';
export { openGrid, type ReadGridOptions, readGrid, type WriteGridOptions, writeGrid } from './jobs/grids/grid-files.ts';
export { type IndexOptions, type IndexSummary, writeIndex } from './jobs/index/write-index.ts';
export type { CloudInfo } from './jobs/info/cloud-info.ts';
export { type DescribeOptions, describeInputs } from './jobs/info/describe.ts';
export type { GridInfo } from './jobs/info/grid-info.ts';
export { type MapcalcOptions, type MapcalcSummary, mapcalc, mapcalc3d } from './jobs/mapcalc/mapcalc.ts';
export { measureZones } from './jobs/zones/measure-zones.ts';
export type { ZoneRow, ZonesOptions, ZonesSummary } from './jobs/zones/options.ts';
export type { PointInputs } from './points/inputs/expand.ts';
export type { Block, Cells, Grid, GridData, GridReader } from './raster/grid-types.ts';
export type { CellType } from './raster/raster.ts';
export { Region, type RegionOptions, type Window } from './region/region.ts';
export type { ServeOptions, ViewOptions } from './view/options.ts';
export { serveView, type Viewer } from './view/serve-view.ts';
export { writeView } from './view/write-view.ts';
