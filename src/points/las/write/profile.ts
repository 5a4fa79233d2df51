// What the values of a dimension need of a field: seen in the values, or known from the fields that they come from.
import { roundingSlack } from '../../../region/region.ts';
import type { Field } from '../../records/layout.ts';
import { storedRange } from '../../records/write-columns.ts';
import { decimalsOf, MOST_DECIMALS } from '../../write/decimals.ts';

export interface Needs {
  readonly min: number;
  readonly max: number;
  readonly isWhole: boolean;
  readonly hasMissing: boolean;
}

type Storage = Omit<Field, 'at' | 'name'>;

export function fitsField({ min, max, isWhole, hasMissing }: Needs, field: Storage): boolean {
  if (field.type.startsWith('float')) return true;
  const { scale = 1, offset = 0 } = field;
  const ends = storedRange(field).map((end) => end * scale + offset);
  const isInRange = !(min < Math.min(...ends) || max > Math.max(...ends));
  return isInRange && (!hasMissing || field.noData !== undefined) && (isWhole || field.scale !== undefined);
}

/** What any value of these fields may need. */
export function needsOf(fields: readonly Storage[]): Needs {
  const isFloat = ({ type }: Storage): boolean => type.startsWith('float');
  const ends = fields.flatMap((field) =>
    isFloat(field)
      ? [-Infinity, Infinity]
      : storedRange(field).map((end) => end * (field.scale ?? 1) + (field.offset ?? 0)),
  );
  return {
    min: Math.min(...ends),
    max: Math.max(...ends),
    isWhole: fields.every((field) => !isFloat(field) && [field.scale ?? 1, field.offset ?? 0].every(Number.isInteger)),
    hasMissing: fields.some((field) => isFloat(field) || field.noData !== undefined),
  };
}

export class Profile implements Needs {
  min = Infinity;
  max = -Infinity;
  isWhole = true;
  hasMissing = false;

  add(values: Float64Array): void {
    let { min, max, isWhole, hasMissing } = this;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < min) min = value;
      if (value > max) max = value;
      if (Number.isNaN(value)) hasMissing = true;
      else if (value !== Math.floor(value)) isWhole = false;
    }
    Object.assign(this, { min, max, isWhole, hasMissing });
  }
}

export class AxisProfile extends Profile {
  decimals = 0;

  override add(values: Float64Array): void {
    super.add(values);
    // A value near zero carries the rounding of the offset that it was scaled from.
    const slack = roundingSlack(this.min, this.max);
    for (let i = 0; i < values.length && this.decimals <= MOST_DECIMALS; i++)
      this.decimals = decimalsOf(values[i], this.decimals, slack);
  }
}

export const ANGLE_STEP = 0.006;

export class AngleProfile extends Profile {
  /** Whether any is neither a whole degree, which rounding gives back, nor a step of LAS 1.4 in single precision. */
  isBetweenSteps = false;

  override add(values: Float64Array): void {
    super.add(values);
    const offStep = (value: number): number => Math.abs(value - Math.round(value / ANGLE_STEP) * ANGLE_STEP);
    this.isBetweenSteps ||= values.some((value) => !Number.isInteger(value) && offStep(value) > 2e-5);
  }
}
