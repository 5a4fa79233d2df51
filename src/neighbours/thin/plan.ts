import { PointbinError } from '../../base/errors.ts';
import { checkChoice, checkPositive, checkWhole } from '../../base/options/checks.ts';
import type { ThinOptions } from '../../jobs/convert/options.ts';
import { KEEP_RULES, neighbourRule, thinningRule } from './rules.ts';
import type { Sieve } from './sieve.ts';

/** Isolated points go first, as thinning would make more of them. */
export function planSieves({ thin, thin2d, keep, minNeighbours, isolationSize }: ThinOptions): Sieve[] {
  const refuse = (problem: string): never => {
    throw new PointbinError('BAD_OPTION', problem);
  };
  const size = thin ?? thin2d;
  if (thin !== undefined && thin2d !== undefined) refuse('give `thin` or `thin2d`, not both');
  if (keep !== undefined && size === undefined) refuse('`keep` needs `thin` or `thin2d`');
  if ((minNeighbours === undefined) !== (isolationSize === undefined))
    refuse('`minNeighbours` and `isolationSize` go together; give both');
  const sieves: Sieve[] = [];
  if (minNeighbours !== undefined) {
    const rule = neighbourRule(checkWhole(minNeighbours, 'min-neighbours', 1));
    sieves.push({ size: checkPositive(isolationSize, 'isolation-size'), isFlat: false, rule: () => rule });
  }
  if (size !== undefined) {
    const [isFlat, which] = [thin === undefined, checkChoice(keep ?? 'first', 'keep', KEEP_RULES)];
    sieves.push({
      size: checkPositive(size, isFlat ? 'thin-2d' : 'thin'),
      isFlat,
      rule: (toCentre) => thinningRule(which, toCentre),
    });
  }
  return sieves;
}
