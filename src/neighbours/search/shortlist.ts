export interface NumberColumn extends ArrayLike<number> {
  subarray(from: number, to: number): ArrayLike<number>;
}

/** Points that may be somebody's neighbours, in the order in which they were read. */
export class Shortlist {
  count = 0;
  /** x, y, z, and any that are carried along. */
  readonly columns = [0, 1, 2].map(() => new Float64Array(0));
  /** Set for the rows that `dropUnmarked` keeps. */
  marks = new Uint8Array(0);

  /** Adds some rows of the given columns. `room` is the number of rows to provide for. */
  append(given: readonly NumberColumn[], from: number, to: number, room: number): void {
    const { columns, count } = this;
    if (this.marks.length < room) this.marks = new Uint8Array(room);
    for (const [at, column] of given.entries()) {
      if (!(columns[at]?.length >= room)) {
        const kept = columns[at]?.subarray(0, count) ?? [];
        columns[at] = new Float64Array(room);
        columns[at].set(kept);
      }
      columns[at].set(column.subarray(from, to), count);
    }
    this.count += to - from;
  }

  dropUnmarked(): void {
    const { columns, marks, count } = this;
    this.count = 0;
    for (let row = 0; row < count; row++) {
      if (marks[row] === 0) continue;
      marks[row] = 0;
      for (const column of columns) column[this.count] = column[row];
      this.count++;
    }
  }

  clear(): void {
    this.count = 0;
    this.columns.length = 3;
    this.marks.fill(0);
  }
}
