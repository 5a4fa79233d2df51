import { roundingSlack } from '../../region/region.ts';

export const MOST_DECIMALS = 9;

/** The fewest decimals, from `least`, that spell `value` but for binary rounding; one over the most if none do. */
export function decimalsOf(value: number, least = 0, slack = roundingSlack(value)): number {
  let decimals = least;
  while (decimals <= MOST_DECIMALS && Math.abs(Math.round(value * 10 ** decimals) / 10 ** decimals - value) > slack)
    decimals++;
  return decimals;
}
