import { flag, option } from '../../base/options/table.ts';
import { TEXT } from '../../base/options/types.ts';

export const INDEX_OPTIONS = {
  scan: flag('measure each tile, rather than trust its header'),
  exact: flag('outline the points of each tile, rather than draw its box'),
  pathPrefix: option('FOLDER', TEXT, 'the folder or URL under which readers will find the tiles'),
};
