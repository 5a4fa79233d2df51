// Finds x, y and z among the names of columns.
import { standardName } from '../dimensions.ts';
import {
  FILLER,
  GEOGRAPHIC,
  HEIGHTS,
  LETTERS,
  NOT_A_POSITION,
  PROJECTED,
  SHORT,
  type Words,
  withoutAccents,
} from './vocabulary.ts';

const BRACKETED_UNIT = /\s*(\([^()]*\)|\[[^[\]]*\])$/;
const JOINED_FILLER = /^(?:point|pos|position|coord|utm)([xyz])$|^([xyz])(?:coord|coordinate|pos|utm|value)$/;
const FAMILIES = [LETTERS, PROJECTED, GEOGRAPHIC, SHORT];
/** No real name is longer, and a line of prose is not searched for words. */
const LONGEST_NAME = 100;

interface Name {
  /** All of it but a unit and fillers, run together. */
  readonly whole: string;
  /** Those that may name an axis. */
  readonly words: readonly string[];
}

/** The words of a name: GPSLatitude84 has gps, latitude and 84. */
export function wordsOf(name: string): string[] {
  const spaced = withoutAccents(name.slice(0, LONGEST_NAME)).replace(
    /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu,
    ' ',
  );
  return spaced.toLowerCase().match(/坐标$|座標$|[a-z]+(?=\p{sc=Han})|\p{L}+|\d+/gu) ?? [];
}

function parseName(name: string): Name {
  const bare = wordsOf(name.slice(0, LONGEST_NAME).replace(BRACKETED_UNIT, '')).filter((word) => !FILLER.test(word));
  const words = wordsOf(name);
  const isPosition = !bare.some((word) => NOT_A_POSITION.test(word)) && !/^n[xyz]$/.test(bare.join(''));
  return { whole: bare.join('').replace(JOINED_FILLER, '$1$2'), words: isPosition ? words : [] };
}

/** In many countries X is the northing, and a header then says "X (north)". */
function isContradicted({ words }: Name, axis: keyof Words): boolean {
  const other = axis === 'x' ? 'y' : 'x';
  return words.some((word) => [PROJECTED, GEOGRAPHIC, SHORT].some((family) => family[other].test(word)));
}

function placesOf(names: readonly Name[], fits: (name: Name) => boolean): number[] {
  return names.flatMap((name, at) => (fits(name) ? [at] : []));
}

/** For each way to name x and y, the surest first: the places of the names that fit each. */
function horizontalMatches(names: readonly Name[]): number[][][] {
  const match = (fits: (name: Name, axis: keyof Words) => boolean): number[][] =>
    (['x', 'y'] as const).map((axis) => placesOf(names, (name) => fits(name, axis)));
  const byWhole = (family: Words): number[][] =>
    match((name, axis) => family[axis].test(name.whole) && !(family === LETTERS && isContradicted(name, axis)));
  const byWord = (family: Words): number[][] =>
    match((name, axis) => name.words.some((word) => family[axis].test(word)) && !isContradicted(name, axis));
  const byNote = match(
    ({ whole, words }, axis) => /^[xy]$/.test(whole) && words.some((word) => SHORT[axis].test(word)),
  );
  return [...FAMILIES.map(byWhole), byNote, ...[PROJECTED, GEOGRAPHIC, LETTERS, SHORT].map(byWord)];
}

/**
 * For x, y and z, the places of the names that fit it best. More than one is a doubt, and none a lack.
 * x and y are named alike where they can be: in "X, lat, lon", X is the row number that R adds.
 */
export function axisCandidates(labels: readonly string[]): number[][] {
  const names = labels.map(parseName);
  const matches = horizontalMatches(names);
  // A letter within a longer name counts only where both axes have one.
  const alone = (axis: number): number[] => matches.slice(0, -2).find((match) => match[axis].length > 0)?.[axis] ?? [];
  const [x, y] = matches.find((match) => match.every((places) => places.length > 0)) ?? [alone(0), alone(1)];
  const heights = [
    ...HEIGHTS.map((pattern) => placesOf(names, ({ whole }) => pattern.test(whole))),
    ...HEIGHTS.map((pattern) =>
      placesOf(names, ({ words }) => words.some((word) => pattern.test(word) && !/^(h|rl|level)$/.test(word))),
    ),
  ].map((places) => places.filter((at) => at !== x[0] && at !== y[0]));
  return [x, y.filter((at) => at !== x[0]), heights.find((places) => places.length > 0) ?? []];
}

/** The positions of x, y and z among `names`; -1 for one that is not there. */
export function findAxes(names: readonly string[]): number[] {
  return axisCandidates(names).map((places) => places[0] ?? -1);
}

/** The dimension that a column gives: a standard one where its name is known, else one of its own name. */
export function dimensionName(name: string): string {
  return standardName(name.replace(BRACKETED_UNIT, '')) ?? name;
}
