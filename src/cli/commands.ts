import type { CommandEntry } from '../terminal/executable.ts';

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  dtm: { summary: 'make a terrain model, from raw or classified points', load: () => import('./dtm.ts') },
  dsm: { summary: 'make a surface model', load: () => import('./dsm.ts') },
  chm: { summary: 'make a canopy height model', load: () => import('./chm.ts') },
  grid: { summary: 'bin points into a raster', load: () => import('./grid.ts') },
  voxel: { summary: 'bin points into a volume', load: () => import('./voxel.ts') },
  info: { summary: 'describe point clouds, rasters and volumes', load: () => import('./info.ts') },
  convert: { summary: 'convert, filter, thin and tile point clouds', load: () => import('./convert.ts') },
  view: { summary: 'look at a raster, a volume or points in the browser', load: () => import('./view.ts') },
  index: { summary: 'write a tile index', load: () => import('./tile-index.ts') },
  merge: { summary: 'join the shares of a cluster job', load: () => import('./merge.ts') },
};
