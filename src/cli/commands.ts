import type { Terminal } from '../terminal/terminal.ts';

/** A command, whichever syntax it parses. */
export interface Executable {
  /** Every option and flag as it is typed: "--resolution", "separator=", "-s". */
  readonly optionNames: readonly string[];
  run(argv: readonly string[], terminal: Terminal): Promise<void>;
}

export interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ command: Executable }>;
}

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  grid: { summary: 'bin points into a raster', load: () => import('./grid.ts') },
  voxel: { summary: 'bin points into a volume', load: () => import('./voxel.ts') },
  info: { summary: 'describe point clouds, rasters and volumes', load: () => import('./info.ts') },
  convert: { summary: 'convert, filter, thin and tile point clouds', load: () => import('./convert.ts') },
  view: { summary: 'look at a raster, a volume or points in the browser', load: () => import('./view.ts') },
  index: { summary: 'write a tile index', load: () => import('./tile-index.ts') },
  merge: { summary: 'join the shares of a cluster job', load: () => import('./merge.ts') },
};

/** Each is also an executable of its own, and also answers to GRASS's dotted name. */
export const GRASS_COMMANDS: Readonly<Record<string, CommandEntry>> = {
  'g-region': { summary: 'set and print the current region', load: () => import('../grass/modules/g-region.ts') },
  'r-in-xyz': { summary: 'bin text into a raster', load: () => import('../grass/modules/r-in-xyz.ts') },
  'r-in-pdal': { summary: 'bin a point cloud into a raster', load: () => import('../grass/modules/r-in-pdal.ts') },
  'r-in-lidar': {
    summary: 'the same, with the options of r.in.lidar',
    load: () => import('../grass/modules/r-in-lidar.ts'),
  },
  'r-univar': { summary: 'statistics of rasters', load: () => import('../grass/modules/r-univar.ts') },
  'r-info': { summary: 'describe a raster', load: () => import('../grass/modules/r-info.ts') },
  'r-mask': { summary: 'make or remove the mask', load: () => import('../grass/modules/r-mask.ts') },
  'r-in-ascii': { summary: 'read an ASCII grid', load: () => import('../grass/modules/r-in-ascii.ts') },
  'r-out-ascii': { summary: 'write an ASCII grid', load: () => import('../grass/modules/r-out-ascii.ts') },
  'r3-in-xyz': { summary: 'bin text into a volume', load: () => import('../grass/modules/r3-in-xyz.ts') },
  'r3-in-lidar': { summary: 'bin a point cloud into volumes', load: () => import('../grass/modules/r3-in-lidar.ts') },
  'r3-in-ascii': { summary: 'read 3D ASCII', load: () => import('../grass/modules/r3-in-ascii.ts') },
  'r3-out-ascii': { summary: 'write 3D ASCII', load: () => import('../grass/modules/r3-out-ascii.ts') },
  'r3-to-rast': { summary: 'cut a volume into rasters', load: () => import('../grass/modules/r3-to-rast.ts') },
  'r-to-rast3': { summary: 'stack rasters into a volume', load: () => import('../grass/modules/r-to-rast3.ts') },
  'r3-mask': { summary: 'make or remove the 3D mask', load: () => import('../grass/modules/r3-mask.ts') },
  'r3-univar': { summary: 'statistics of a volume', load: () => import('../grass/modules/r3-univar.ts') },
  'r3-info': { summary: 'describe a volume', load: () => import('../grass/modules/r3-info.ts') },
  'r3-out-vtk': { summary: 'write a VTK file', load: () => import('../grass/modules/r3-out-vtk.ts') },
  'r-vol-dem': { summary: 'fill the layers between DEMs', load: () => import('../grass/modules/r-vol-dem.ts') },
};
