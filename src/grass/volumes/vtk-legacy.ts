// VTK's legacy text format, as r3.out.vtk writes it.
import { formatF } from '../../base/printf.ts';
import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import type { Region } from '../../region/region.ts';
import { stripReader, walkStrips } from '../../voxel/walk.ts';
import { geometryText, type VtkGeometry } from './vtk-geometry.ts';

export interface VtkContent extends VtkGeometry {
  /** By name. */
  readonly scalars: ReadonlyMap<string, Raster>;
  /** Red, green and blue, from 0 to 255. */
  readonly colours?: readonly Raster[];
  readonly vectors?: readonly Raster[];
  readonly nullValue: number;
}

/** A line for each row of one volume, or for each voxel of several. */
async function* valuesText(
  volumes: readonly Raster[],
  format: (value: number) => string,
  run: Run,
): AsyncGenerator<string> {
  const readers = volumes.map((volume) => stripReader(volume));
  for await (const strip of walkStrips(volumes[0].region, { southFirst: true }, run)) {
    const columns = await Promise.all(readers.map((read) => read(strip)));
    const { cols } = strip.window;
    for (let start = 0; start < columns[0].length; start += cols) {
      let text = '';
      for (let i = start; i < start + cols; i++)
        text += `${columns.map((values) => format(values[i])).join(' ')} ${volumes.length > 1 ? '\n' : ''}`;
      yield volumes.length > 1 ? text : `${text}\n`;
    }
  }
}

/** All volumes are on `region`. */
export async function* vtkText(region: Region, content: VtkContent, run: Run): AsyncGenerator<string> {
  const { scalars, colours, vectors, nullValue, decimals, asPoints } = content;
  const orElse = (otherwise: number) => (value: number) => formatF(Number.isNaN(value) ? otherwise : value, decimals);
  yield '# vtk DataFile Version 3.0\npointbin\nASCII\n';
  yield* geometryText(region, content);
  yield `${asPoints ? 'POINT' : 'CELL'}_DATA ${region.cells}\n`;
  if (colours) {
    yield 'COLOR_SCALARS RGB_Voxel 3\n';
    yield* valuesText(
      colours,
      (value) => formatF(value >= 0 && value <= 255 ? value / 255 : 0, Math.max(decimals, 3)),
      run,
    );
  }
  if (vectors) {
    yield 'VECTORS Vector_Data float\n';
    yield* valuesText(vectors, orElse(0), run);
  }
  for (const [name, volume] of scalars) {
    // VTK ends a name at a space, and reads %20 as one.
    yield `SCALARS ${encodeURIComponent(name)} ${volume.bands[0].type === 'float32' ? 'float' : 'double'} 1\nLOOKUP_TABLE default\n`;
    yield* valuesText([volume], orElse(nullValue), run);
  }
}
