import { type Checked, checkOptions, type Given, group, option } from '../base/options/table.ts';
import { POSITIVE, TEXT, wholeFrom } from '../base/options/types.ts';
import { OVERWRITE_OPTIONS } from '../base/output-file.ts';
import { RUN_OPTIONS, type Run, type RunOptions } from '../base/run.ts';
import { BOUNDS_OPTIONS, CHAIN_OPTIONS } from '../jobs/chain/options.ts';
import { CRS_OPTIONS, READ_OPTIONS } from '../points/options.ts';

const POINT_OPTIONS = { ...BOUNDS_OPTIONS, ...CHAIN_OPTIONS };
/** With no others than these, the points are those that the input stores. */
const PLAIN_OPTIONS = { ...CRS_OPTIONS, ...READ_OPTIONS, ...RUN_OPTIONS };

const PAGE_OPTIONS = group('Output', {
  output: option('FILE', TEXT, 'write this .html file, and do not open it', { short: 'o' }),
  ...OVERWRITE_OPTIONS,
  resolution: option('R', POSITIVE, 'for a page of points: the cell size of its map (default: to suit a screen)'),
});

const SERVER_OPTIONS = group('Serving', {
  port: option('N', wholeFrom(0, 65_535), 'serve on this port of 127.0.0.1 until Ctrl-C; 0 for any', {
    excludes: ['output', 'resolution'],
  }),
  cache: option('DIR', TEXT, 'keep the nodes of remote COPC and EPT here, for later visits', { excludes: ['output'] }),
});

export const VIEW_OPTIONS = { ...PAGE_OPTIONS, ...POINT_OPTIONS };
export const SERVE_OPTIONS = { ...SERVER_OPTIONS, ...POINT_OPTIONS };
export const VIEW_COMMAND_OPTIONS = { ...PAGE_OPTIONS, ...SERVE_OPTIONS };

export interface ViewOptions extends Given<typeof VIEW_OPTIONS>, RunOptions {
  output: string;
}

export interface ServeOptions extends Given<typeof SERVE_OPTIONS>, RunOptions {}

type PointOptions = Given<typeof POINT_OPTIONS>;

/** Those of `given` that a table has. */
export function optionsIn(table: object, given: object): object {
  return Object.fromEntries(Object.entries(given).filter(([key]) => Object.hasOwn(table, key)));
}

export function hasStages(given: PointOptions): boolean {
  const isStage = ([key, value]: [string, unknown]): boolean => !(key in PLAIN_OPTIONS) && (value ?? false) !== false;
  return Object.entries(optionsIn(POINT_OPTIONS, given)).some(isStage);
}

export const withStages = (given: PointOptions): PointOptions => optionsIn(POINT_OPTIONS, given);

export function withoutStages(given: PointOptions): Checked<typeof PLAIN_OPTIONS> {
  return checkOptions(PLAIN_OPTIONS, optionsIn(PLAIN_OPTIONS, given));
}

/** For a library call made on behalf of a run. */
export function meansOf(given: PointOptions, { signal, warn, progress }: Run): RunOptions {
  return { ...optionsIn(RUN_OPTIONS, given), signal, onWarning: warn, onProgress: progress };
}
