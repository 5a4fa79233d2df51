import type { CommandEntry } from '../terminal/executable.ts';

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  dtm: { summary: 'make a terrain model, from raw or classified points', load: () => import('./dtm.ts') },
  dsm: { summary: 'make a surface model', load: () => import('./dsm.ts') },
  chm: { summary: 'make a canopy height model', load: () => import('./chm.ts') },
  grid: { summary: 'bin points into a raster', load: () => import('./grid.ts') },
  convert: { summary: 'classify, edit, thin and tile points; write COPC and EPT', load: () => import('./convert.ts') },
  view: { summary: 'look at points, a raster or a volume in the browser', load: () => import('./view.ts') },
  info: { summary: 'describe point clouds, rasters and volumes', load: () => import('./info.ts') },
  voxel: { summary: 'bin points into a volume', load: () => import('./voxel.ts') },
  zones: { summary: 'statistics of the points in each plot or stand', load: () => import('./zones.ts') },
  cutfill: { summary: 'measure volumes of cut and fill', load: () => import('./cutfill.ts') },
  diff: { summary: 'compare two point clouds, or two rasters', load: () => import('./diff.ts') },
  index: { summary: 'write a tile index', load: () => import('./tile-index.ts') },
  merge: { summary: 'join the shares of a cluster job', load: () => import('./merge.ts') },
};
