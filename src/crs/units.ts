import { registryEntry } from './tables.ts';

export interface Unit {
  readonly name: string;
  /** In metres, or for an angle in degrees. */
  readonly size: number;
  readonly epsg?: number;
}

export const METRE: Unit = { name: 'metre', size: 1, epsg: 9001 };
export const DEGREE: Unit = { name: 'degree', size: 1, epsg: 9102 };

const LENGTHS: readonly (Unit & { proj?: string })[] = [
  { ...METRE, proj: 'm' },
  { name: 'foot', size: 0.3048, epsg: 9002, proj: 'ft' },
  { name: 'US survey foot', size: 1200 / 3937, epsg: 9003, proj: 'us-ft' },
  { name: "Clarke's foot", size: 0.3047972654, epsg: 9005 },
  { name: 'fathom', size: 1.8288, epsg: 9014, proj: 'fath' },
  { name: 'nautical mile', size: 1852, epsg: 9030, proj: 'kmi' },
  { name: 'kilometre', size: 1000, epsg: 9036, proj: 'km' },
  { name: 'yard', size: 0.9144, epsg: 9096, proj: 'yd' },
  { name: 'link', size: 0.201168, epsg: 9098, proj: 'link' },
  { name: 'centimetre', size: 0.01, epsg: 1033, proj: 'cm' },
  { name: 'millimetre', size: 0.001, epsg: 1025, proj: 'mm' },
];

const ANGLES: readonly Unit[] = [
  DEGREE,
  { name: 'radian', size: 180 / Math.PI, epsg: 9101 },
  { name: 'grad', size: 0.9, epsg: 9105 },
];

/** Files round the US survey foot to as few as seven digits; it is two parts in a million from the foot. */
export function isSameSize(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 2e-7;
}

export function lengthOfSize(size: number, name = `${size} m`): Unit {
  return LENGTHS.find((unit) => isSameSize(unit.size, size)) ?? { name, size };
}

export function angleOfSize(size: number, name: string): Unit {
  return ANGLES.find((unit) => isSameSize(unit.size, size)) ?? { name, size };
}

/** By EPSG code, by name, or by PROJ's abbreviation. */
export function findLength(key: unknown): Unit | undefined {
  if (!key) return undefined;
  const common = LENGTHS.find(({ epsg, name, proj }) => key === epsg || key === name || key === proj);
  const rare = common ? undefined : registryEntry('length', key);
  return rare ? { name: rare[0], size: rare[1], epsg: key as number } : common;
}

export function findAngle(code: unknown): Unit | undefined {
  return ANGLES.find(({ epsg }) => code === epsg);
}
