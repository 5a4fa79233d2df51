import { roundingSlack } from '../../../region/region.ts';
import type { Field } from '../../records/layout.ts';
import { storedRange } from '../../records/write-columns.ts';
import { decimalsOf, MOST_DECIMALS } from '../../write/decimals.ts';

/** What the values of one dimension need of a field. */
export class Profile {
  min = Infinity;
  max = -Infinity;
  decimals = 0;
  hasMissing = false;

  add(values: Float64Array): void {
    for (const value of values) {
      if (!Number.isFinite(value)) this.hasMissing = true;
      else [this.min, this.max] = [Math.min(this.min, value), Math.max(this.max, value)];
    }
    // A value near zero carries the rounding of the offset that it was scaled from.
    const slack = roundingSlack(this.min, this.max);
    for (let i = 0; i < values.length && this.decimals <= MOST_DECIMALS; i++)
      this.decimals = decimalsOf(values[i], this.decimals, slack);
  }

  fits(field: Omit<Field, 'at' | 'name'>): boolean {
    if (field.type === 'float64') return true;
    const [least, most] = storedRange(field).map((end) => end * (field.scale ?? 1));
    return (
      !this.hasMissing && !(this.min < least || this.max > most) && (field.scale !== undefined || this.decimals === 0)
    );
  }
}
