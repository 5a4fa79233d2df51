import type { CommandEntry } from '../terminal/executable.ts';

/** Each is also an executable of its own, and also answers to GRASS's dotted name. */
export const GRASS_COMMANDS: Readonly<Record<string, CommandEntry>> = {
  'g-region': { summary: 'set and print the current region', load: () => import('./modules/g-region.ts') },
  'r-in-xyz': { summary: 'bin text into a raster', load: () => import('./modules/r-in-xyz.ts') },
  'r-in-pdal': { summary: 'bin a point cloud into a raster', load: () => import('./modules/r-in-pdal.ts') },
  'r-in-lidar': {
    summary: 'the same, with the options of r.in.lidar',
    load: () => import('./modules/r-in-lidar.ts'),
  },
  'r-univar': { summary: 'statistics of rasters', load: () => import('./modules/r-univar.ts') },
  'r-info': { summary: 'describe a raster', load: () => import('./modules/r-info.ts') },
  'r-category': { summary: "print or set a raster's labels", load: () => import('./modules/r-category.ts') },
  'r-colors': { summary: "set a raster's colours", load: () => import('./modules/r-colors.ts') },
  'r-support': { summary: "set a raster's title and units", load: () => import('./modules/r-support.ts') },
  'r-mask': { summary: 'make or remove the mask', load: () => import('./modules/r-mask.ts') },
  'r-mapcalc': { summary: 'map algebra on rasters', load: () => import('./modules/r-mapcalc.ts') },
  'r-in-ascii': { summary: 'read an ASCII grid', load: () => import('./modules/r-in-ascii.ts') },
  'r-out-ascii': { summary: 'write an ASCII grid', load: () => import('./modules/r-out-ascii.ts') },
  'r3-in-xyz': { summary: 'bin text into a volume', load: () => import('./modules/r3-in-xyz.ts') },
  'r3-in-lidar': { summary: 'bin a point cloud into volumes', load: () => import('./modules/r3-in-lidar.ts') },
  'r3-in-ascii': { summary: 'read 3D ASCII', load: () => import('./modules/r3-in-ascii.ts') },
  'r3-out-ascii': { summary: 'write 3D ASCII', load: () => import('./modules/r3-out-ascii.ts') },
  'r3-to-rast': { summary: 'cut a volume into rasters', load: () => import('./modules/r3-to-rast.ts') },
  'r-to-rast3': { summary: 'stack rasters into a volume', load: () => import('./modules/r-to-rast3.ts') },
  'r3-mask': { summary: 'make or remove the 3D mask', load: () => import('./modules/r3-mask.ts') },
  'r3-mapcalc': { summary: 'map algebra on volumes', load: () => import('./modules/r3-mapcalc.ts') },
  'r3-univar': { summary: 'statistics of a volume', load: () => import('./modules/r3-univar.ts') },
  'r3-info': { summary: 'describe a volume', load: () => import('./modules/r3-info.ts') },
  'r3-out-vtk': { summary: 'write a VTK file', load: () => import('./modules/r3-out-vtk.ts') },
  'r-vol-dem': { summary: 'fill the layers between DEMs', load: () => import('./modules/r-vol-dem.ts') },
};
