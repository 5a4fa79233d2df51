import { AXES, standardName } from '../dimensions.ts';

/** What headers call each axis, the surest names first. Case, accents, punctuation and units are left out. */
const AXIS_NAMES: Readonly<Record<(typeof AXES)[number], readonly RegExp[]>> = {
  x: [
    /^x$/,
    /^(eastings?|east|rechtswert|ostwert|utme|(point|pos|position|coord|utm)x|x(coord(inate)?|pos|utm))$/,
    /^(decimal)?(lon|long|lng|longitude)$/,
    /^(e|ost|este|est)$/,
  ],
  y: [
    /^y$/,
    /^(northings?|north|hochwert|nordwert|utmn|(point|pos|position|coord|utm)y|y(coord(inate)?|pos|utm))$/,
    /^(decimal)?(lat|latitude)$/,
    /^(n|nord|norte)$/,
  ],
  z: [
    /^z$/,
    /^(elevation|elev|ele|(point|pos|position|coord)z|z(coord(inate)?|pos|value))$/,
    /^(height|altitude|alt|hoe?he|hoogte|hauteur|altura|cota|quota)$/,
    /^(depth|h|rl|level)$/,
  ],
};

const BRACKETED_UNIT = /\s*(\([^()]*\)|\[[^[\]]*\])$/;
const TRAILING_UNIT = /[\s_.](m|ft|feet|met(er|re)s?|deg|dd)$/;

function fold(name: string): string {
  const bare = name.toLowerCase().replace(BRACKETED_UNIT, '').replace(TRAILING_UNIT, '');
  return bare.normalize('NFD').replace(/[^a-z\d]/g, '');
}

/** The positions of x, y and z among `names`; -1 for one that is not there. */
export function findAxes(names: readonly string[]): number[] {
  const folded = names.map(fold);
  return AXES.map((axis) => {
    const matches = AXIS_NAMES[axis].map((pattern) => folded.findIndex((name) => pattern.test(name)));
    return matches.find((position) => position >= 0) ?? -1;
  });
}

/** The dimension that a column gives: a standard one where its name is known, else one of its own name. */
export function dimensionName(name: string): string {
  return standardName(name.replace(BRACKETED_UNIT, '')) ?? name;
}
