// Vertical systems: finding them in the registry, and telling them apart.
import type { Definition, Vertical } from './definition.ts';
import { codeNamed, foldName, registryEntry } from './tables.ts';
import { findLength, isSameSize, type Unit } from './units.ts';

const NO_NAME = /^(unknown.*|unnamed|unspecified|undefined|)$/;

export function verticalOfCode(epsg: number | undefined): Vertical | undefined {
  const [name, level, unit, direction] = registryEntry('vertical', epsg) ?? [];
  return name ? { epsg, name, level, unit: findLength(unit), isDepth: direction === 'down' } : undefined;
}

/** The same heights in another unit, with the registry's code for that if it has one. */
export function verticalInUnit(vertical: Vertical, unit: Unit): Vertical {
  const { level, levelName, grids, isDepth = false } = vertical;
  const [levelTitle, systems = []] = registryEntry('level', level) ?? [];
  const candidates = [vertical.epsg, ...systems].map(verticalOfCode);
  const listed = candidates.find((one) => one?.unit && isSameSize(one.unit.size, unit.size) && one.isDepth === isDepth);
  const name = levelTitle && `${levelTitle} ${isDepth ? 'depth' : 'height'} (${unit.name})`;
  return listed ?? { name, level, levelName, grids, unit, isDepth };
}

/** Completes what a file says. Its unit and its direction outrank those of its code, which writers copy blindly. */
export function identifyVertical(spelt: Vertical): Vertical | undefined {
  const listed = verticalOfCode(spelt.epsg);
  const named = (): Vertical | undefined => verticalOfCode(codeNamed('vertical', spelt.name));
  const coded = registryEntry('level', spelt.level) && spelt.level;
  const level = listed?.level ?? coded ?? codeNamed('level', spelt.levelName) ?? named()?.level;
  if (level === undefined) {
    const levelName = NO_NAME.test(foldName(spelt.levelName ?? '')) ? undefined : spelt.levelName;
    return spelt.unit || levelName || spelt.epsg ? { ...spelt, level, levelName } : undefined;
  }
  const known = listed ?? named();
  const [unit, isDepth] = [spelt.unit ?? known?.unit, spelt.isDepth ?? known?.isDepth];
  return unit ? verticalInUnit({ epsg: listed?.epsg, level, isDepth }, unit) : { level, isDepth };
}

/** What tells its datum from others; undefined if that is not known. */
export function levelKey({ vertical, datum }: Definition): string | undefined {
  if (vertical?.level === 'ellipsoid') return `ellipsoid ${datum?.code}`;
  return (
    vertical?.level?.toString() ?? vertical?.grids?.join() ?? (vertical?.levelName && foldName(vertical.levelName))
  );
}

/** The two feet differ by 2 mm in a kilometre of height, and files mix them up freely. */
export function isSameHeightUnit(a: Unit, b: Unit): boolean {
  return Math.abs(a.size / b.size - 1) < 1e-5;
}

/** As far as can be told: what one of them does not say, it is taken to share. */
export function isSameVertical(first: Definition, second: Definition): boolean {
  const [a, b] = [first.vertical, second.vertical];
  if (!a || !b || a.isAssumed || b.isAssumed) return true;
  if (a.unit && b.unit && !isSameHeightUnit(a.unit, b.unit)) return false;
  const [one, other] = [levelKey(first), levelKey(second)];
  return !one || !other || (one === other && !a.isDepth === !b.isDepth);
}

/** A few words for a message. */
export function describeVertical({ vertical, datum }: Definition): string {
  if (!vertical) return 'no vertical CRS';
  const { epsg, name, level, levelName, grids, unit } = vertical;
  if (epsg) return name ? `${name} (EPSG:${epsg})` : `EPSG:${epsg}`;
  const above =
    level === 'ellipsoid'
      ? `the ellipsoid of ${datum?.name ?? 'the CRS'}`
      : (registryEntry('level', level)?.[0] ?? levelName ?? grids?.join());
  return [unit?.name ?? 'an unknown unit', above].filter(Boolean).join(vertical.isDepth ? ' below ' : ' above ');
}
