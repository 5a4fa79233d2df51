/** What the searches for noise say of a point. Any other gets 0. */
export const LOW_NOISE = 1;
export const HIGH_NOISE = 2;

export interface IsolationUnits {
  /** Of x and y. */
  readonly metresPerUnit: number;
  /** Of z, if that differs. */
  readonly metresPerZUnit?: number;
}
