import type { Task } from '../../base/threads/task.ts';
import type { RecordLayout } from '../records/layout.ts';
import { columnsOf } from '../records/pack.ts';

export interface PrintSetup {
  readonly layout: RecordLayout;
  /** A line is each column's `before` and value, and then `end`. `factor` is ten to its decimals, if they are known. */
  readonly columns: readonly { readonly name: string; readonly before: string; readonly factor?: number }[];
  readonly end: string;
  readonly missing: string;
}

/** Records in, lines of text out. */
export const printTask: Task<PrintSetup, Uint8Array, Uint8Array> = {
  name: 'print',
  start: ({ layout, columns, end, missing }) => ({
    run(records) {
      const values = columnsOf(
        records,
        layout,
        columns.map(({ name }) => name),
      );
      let text = '';
      for (let i = 0; i < values[0].length; i++) {
        for (let at = 0; at < columns.length; at++) {
          const { before, factor } = columns[at];
          const value = values[at][i];
          text += before + (Number.isFinite(value) ? (factor ? Math.round(value * factor) / factor : value) : missing);
        }
        text += end;
      }
      return new TextEncoder().encode(text);
    },
  }),
};
