import { flag, group } from '../base/options/table.ts';

export const POINT_INPUTS = 'point clouds: files, folders, quoted globs, URLs, @list.txt, a tile index, or - for stdin';

/** Only the commands have it: a function returns its summary. */
export const JSON_OPTIONS = group('Output', { json: flag('print the summary on stdout as JSON') });
