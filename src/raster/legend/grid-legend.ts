// Between the legends of a raster's bands and their form on a Grid.
import { badOption } from '../../base/errors.ts';
import type { GridLegend } from '../grid-types.ts';
import type { Raster } from '../raster.ts';
import { rasterWith } from '../raster-with.ts';
import { checkLegend, type Legend } from './legend.ts';

/** `names` are those of the bands on the Grid. */
export function gridLegendOf({ bands, metadata }: Raster, names: readonly string[]): GridLegend {
  const byName = <Key extends keyof Legend>(key: Key): Record<string, NonNullable<Legend[Key]>> =>
    Object.fromEntries(bands.flatMap((band, at) => (band[key] ? [[names[at], structuredClone(band[key])]] : [])));
  return { title: metadata.title, units: byName('unit'), labels: byName('labels'), colors: byName('colors') };
}

/** `raster` with this legend in place of its own. */
export function withGridLegend(
  raster: Raster,
  names: readonly string[],
  given: Partial<GridLegend> & { names?: readonly string[] },
): Raster {
  const { title } = given;
  if (title !== undefined && typeof title !== 'string') throw badOption("a grid's title must be text");
  const [units, labels, colors] = (['units', 'labels', 'colors'] as const).map((key) => {
    const byName = new Map<string, unknown>(Object.entries(given[key] ?? {}));
    // In `{ ...grid, bands }`, the grid's own bands may be gone.
    const stray = [...byName.keys()].find((name) => !names.includes(name) && !given.names?.includes(name));
    if (stray === undefined) return byName;
    throw badOption(`a grid's ${key} are by band, and "${stray}" is not one of ${names.join(', ')}`);
  });
  const { title: _, ...metadata } = raster.metadata;
  return rasterWith(raster, {
    metadata: title ? { ...metadata, title } : metadata,
    bands: raster.bands.map(({ name, type, channel }, at) => {
      const legend = { unit: units.get(names[at]), labels: labels.get(names[at]), colors: colors.get(names[at]) };
      return { name, type, channel, ...checkLegend(legend as Legend, names[at]) };
    }),
  });
}
