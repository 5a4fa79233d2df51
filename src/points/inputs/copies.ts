// Points that are given twice count twice. That may be meant, so it gets a warning and no more.
import { statSync } from 'node:fs';
import { fileSource } from '../../base/bytes/local.ts';
import type { Warn } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import { type Box, isEmptyBox, unionOf } from '../../region/box.ts';

export interface Fingerprint {
  readonly name: string;
  /** The same for the same input; undefined for a stream or memory. */
  readonly location?: string;
  readonly path?: string;
  readonly count: number | null;
  readonly bounds: Box | null;
}

type Pair = readonly [Fingerprint, Fingerprint];

const SAMPLE_BYTES = 4096;
/** A copy can be stored more coarsely, and EPT rounds its bounds outwards to whole numbers. */
const SLACK_SHARE = 0.002;
const EPT_SLACK = 2;
const ENDINGS = /(\.copc)?\.\w+(\.gz)?$/i;

export async function warnOfCopies(inputs: readonly Fingerprint[], warn: Warn): Promise<void> {
  const filled = inputs.filter(({ count }) => count !== 0);
  if (filled.length < 2) return;
  const report = (pairs: readonly Pair[], problem: (a: string, b: string) => string): boolean => {
    if (pairs.length === 0) return false;
    const others = pairs.length > 1 ? ` (and ${formatCount(pairs.length - 1)} more like it)` : '';
    warn(`${problem(pairs[0][0].name, pairs[0][1].name)}${others}; every copy is counted, so give only one`);
    return true;
  };
  const same = pairsBy(filled, ({ path, location }) => (path ? identityOf(path) : location));
  if (report(same, (a, b) => (a === b ? `${a} is given twice` : `${a} and ${b} are the same file`))) return;
  const twins = [
    ...pairsBy(filled, ({ count, bounds }) => bounds && count, hasSameBounds),
    ...(await textTwins(filled)),
  ];
  if (report(twins, (a, b) => `${a} and ${b} seem to hold the same points`)) return;
  const whole = mergerOf(filled);
  if (whole) warn(`${whole.name} seems to hold the same points as all the other inputs; every copy is counted`);
}

/** Each input that has the key of an earlier one, and is like it. */
function pairsBy(
  inputs: readonly Fingerprint[],
  keyOf: (input: Fingerprint) => unknown,
  isLike: (a: Fingerprint, b: Fingerprint) => boolean = () => true,
): Pair[] {
  const groups = new Map<unknown, Fingerprint[]>();
  for (const input of inputs) {
    const key = keyOf(input);
    if (key !== undefined && key !== null && !groups.get(key)?.push(input)) groups.set(key, [input]);
  }
  // Gridded tiles all have one count. In order of position, copies are neighbours.
  const rank = ({ bounds }: Fingerprint): number => (bounds ? bounds.min[0] + Math.PI * bounds.min[1] || 0 : 0);
  return [...groups.values()].flatMap((group) =>
    group
      .sort((a, b) => rank(a) - rank(b))
      .flatMap((input, at): Pair[] => (at > 0 && isLike(group[at - 1], input) ? [[group[at - 1], input]] : [])),
  );
}

/** A link is the file that it leads to. */
function identityOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.ino ? `${stats.dev}:${stats.ino}` : path;
}

function hasSameBounds(a: Fingerprint, b: Fingerprint): boolean {
  const [one, other] = [a.bounds as Box, b.bounds as Box];
  const rounding = [a, b].some(({ name }) => name.endsWith('ept.json')) ? EPT_SLACK : 0;
  return [0, 1, 2].every((axis) => {
    const slack = Math.max(rounding, SLACK_SHARE * (one.max[axis] - one.min[axis]));
    return Math.max(Math.abs(one.min[axis] - other.min[axis]), Math.abs(one.max[axis] - other.max[axis])) <= slack;
  });
}

/** Files without a header: the same bytes under two names, or an export beside its original. */
async function textTwins(inputs: readonly Fingerprint[]): Promise<Pair[]> {
  const samples = new Map<Fingerprint, string>();
  for (const input of inputs) {
    if (!input.path || input.bounds) continue;
    const file = fileSource(input.path);
    const size = file.size as number;
    const pieces = [0, size / 2, size - SAMPLE_BYTES].map((at) => file.read(Math.max(0, Math.floor(at)), SAMPLE_BYTES));
    const { createHash } = await import('node:crypto');
    const hash = createHash('sha256').update(Buffer.concat(await Promise.all(pieces)));
    samples.set(input, `${size}:${hash.digest('hex')}`);
  }
  const isExport = (a: Fingerprint, b: Fingerprint): boolean => !a.bounds !== !b.bounds;
  const stemOf = ({ location }: Fingerprint): unknown => location?.replace(ENDINGS, '');
  return [...pairsBy(inputs, (input) => samples.get(input)), ...pairsBy(inputs, stemOf, isExport)];
}

/** The input that is all the others merged, as when an output was written into the folder of tiles. */
function mergerOf(inputs: readonly Fingerprint[]): Fingerprint | undefined {
  if (inputs.some(({ count, bounds }) => count === null || !bounds || isEmptyBox(bounds))) return undefined;
  const total = inputs.reduce((sum, { count }) => sum + (count as number), 0);
  const whole = inputs.find(({ count }) => count === total / 2);
  if (!whole) return undefined;
  const bounds = inputs.flatMap((input) => (input === whole ? [] : (input.bounds as Box))).reduce(unionOf);
  return hasSameBounds(whole, { ...whole, name: '', bounds }) ? whole : undefined;
}
