import { binningCommand } from './binning-command.ts';

export const command = binningCommand({
  name: 'dsm',
  description: 'Makes a model of the highest surface, with its trees and roofs, and without noise.',
  examples: ['pointbin dsm raw/ -o surface.tif -o surface.png'],
});
