import { PointbinError } from '../../base/errors.ts';

/** A test for a list of whole numbers and ranges, in either of GRASS's spellings: "1 3 7 thru 9" or "1,3,7-9". */
export function parseCategories(text: string, option: string): (value: number) => boolean {
  const items = text.replace(/\s+thru\s+/gi, '-').split(/[\s,]+/);
  const ranges = items.filter(Boolean).map((item) => {
    if (item === '*') return [-Infinity, Infinity];
    const [, first, last = first] = item.match(/^(-?\d+)(?:-(-?\d+))?$/) ?? [];
    if (first !== undefined) return [Number(first), Number(last)].sort((a, b) => a - b);
    throw new PointbinError(
      'BAD_OPTION',
      `${option} takes whole numbers and ranges, as in "1 3 7 thru 9", not "${item}"`,
    );
  });
  return (value) => ranges.some(([low, high]) => value >= low && value <= high);
}
