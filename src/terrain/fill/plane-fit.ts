/** The least-squares plane through some points near the origin. */
export class PlaneFit {
  count = 0;
  /** After `solve`: the rise per unit of x and of y, and the share of the variance that they leave unexplained. */
  slopeX = 0;
  slopeY = 0;
  misfit = 0;
  readonly #sums = new Float64Array(9);

  clear(): void {
    this.count = 0;
    this.#sums.fill(0);
  }

  add(x: number, y: number, z: number): void {
    const sums = this.#sums;
    this.count++;
    sums[0] += x;
    sums[1] += y;
    sums[2] += z;
    sums[3] += x * x;
    sums[4] += y * y;
    sums[5] += z * z;
    sums[6] += x * y;
    sums[7] += x * z;
    sums[8] += y * z;
  }

  /** False, with no slope, for points so near to a line that noise would decide the tilt. */
  solve(): boolean {
    const moment = (product: number, a: number, b: number): number =>
      this.#sums[product] - (this.#sums[a] * this.#sums[b]) / this.count;
    const [xx, yy, zz] = [moment(3, 0, 0), moment(4, 1, 1), moment(5, 2, 2)];
    const [xy, xz, yz] = [moment(6, 0, 1), moment(7, 0, 2), moment(8, 1, 2)];
    const determinant = xx * yy - xy * xy;
    const isSpread = determinant > 0.01 * (xx + yy) ** 2;
    this.slopeX = isSpread ? (xz * yy - yz * xy) / determinant : 0;
    this.slopeY = isSpread ? (yz * xx - xz * xy) / determinant : 0;
    this.misfit = zz > 0 ? Math.max(1 - (this.slopeX * xz + this.slopeY * yz) / zz, 0) : 0;
    return isSpread;
  }
}
