// What horizontal and vertical systems share in WKT: codes, units, axes and grids.
import { gridsIn } from './proj-string.ts';
import { angleOfSize, lengthOfSize, type Unit } from './units.ts';
import { childOf, childrenOf, nameOfNode, numberAt, type WktNode } from './wkt-syntax.ts';

const UNITS = ['UNIT', 'LENGTHUNIT', 'ANGLEUNIT'];

/** Only a direct child counts: deeper down are the codes of the parts. */
export function codeOfNode(node: WktNode | undefined): number | undefined {
  const id = childrenOf(node, 'AUTHORITY', 'ID').find(({ values }) => /^epsg$/i.test(`${values[0]}`));
  const code = Number(id?.values[1]);
  return Number.isInteger(code) && code > 0 && code !== 32767 ? code : undefined;
}

export function unitOfNode(node: WktNode | undefined, isAngle: boolean): Unit | undefined {
  const unit = childOf(node, ...UNITS) ?? childOf(childOf(node, 'AXIS'), ...UNITS);
  const size = numberAt(unit, 1);
  if (!size || size < 0) return undefined;
  const name = `${unit?.values[0]}`;
  return isAngle ? angleOfSize((size * 180) / Math.PI, name) : lengthOfSize(size, name);
}

/** The initials of the directions of its axes. */
export function axesOfNode(node: WktNode | undefined): string {
  return childrenOf(node, 'AXIS')
    .map(({ values }) => `${values[1]}`.charAt(0).toLowerCase())
    .join('');
}

/** GDAL's way to keep what WKT 1 has no words for. */
export function extensionOfNode(node: WktNode | undefined, name: string): string | undefined {
  return childrenOf(node, 'EXTENSION')
    .find((child) => nameOfNode(child) === name)
    ?.values[1]?.toString();
}

/** The grids of a datum, or of the transformation that `bound` binds it with. */
export function gridsOfNode(datum: WktNode | undefined, bound: WktNode | undefined): string[] | undefined {
  const file = childOf(childOf(bound, 'ABRIDGEDTRANSFORMATION'), 'PARAMETERFILE')?.values[1];
  return gridsIn(extensionOfNode(datum, 'PROJ4_GRIDS') ?? file?.toString());
}
