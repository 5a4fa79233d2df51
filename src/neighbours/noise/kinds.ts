export interface IsolationUnits {
  /** Of x and y. */
  readonly metresPerUnit: number;
  /** Of z, if that differs. */
  readonly metresPerZUnit?: number;
}
