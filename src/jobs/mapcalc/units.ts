// Heights in feet are never added to heights in metres, or compared with them.
import type { MapFacts } from '../../base/expression/maps/lower.ts';
import { definitionOf } from '../../crs/resolve.ts';
import { findLength, type Unit } from '../../crs/units.ts';
import type { Raster } from '../../raster/raster.ts';

/** The two feet differ by less, and files mix them up freely. */
const SAME_SIZE = 1e-5;

/** The band's own unit, as people spell it; or else that of the heights of its CRS. */
function lengthUnitOf({ bands: [{ unit }], crs }: Raster): Unit | undefined {
  if (!unit) return crs ? definitionOf(crs).vertical?.unit : undefined;
  const spelt = unit
    .trim()
    .toLowerCase()
    .replace(/met(er|re)s?$/, 'metre')
    .replace('feet', 'foot');
  return findLength(spelt.replace(/^(us[ _-]?(survey)?[ _-]?(foot|ft)|(foot|ft)[ _-]?us)$/, 'us-ft'));
}

export function factsOfMaps(names: readonly string[], rasters: readonly Raster[]): MapFacts {
  const units = rasters.map(lengthUnitOf);
  return {
    types: rasters.map(({ bands }) => bands[0].type),
    hasUnit: (map) => units[map] !== undefined,
    clash(a, b) {
      const [first, second] = [units[a], units[b]] as Unit[];
      const factor = second.size / first.size;
      if (Math.abs(factor - 1) < SAME_SIZE) return undefined;
      return `${names[a]} is in ${first.name} and ${names[b]} in ${second.name}; convert one, as in ${names[b]} * ${Number(factor.toPrecision(10))}`;
    },
  };
}
