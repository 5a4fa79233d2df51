// VTK's XML image format, with the voxels as cell data.
import type { OutputFile } from '../base/output-file.ts';
import type { Run } from '../base/run.ts';
import type { CellType, Raster } from '../raster/raster.ts';
import { writeRawArray } from './raw-array.ts';

const VTK_TYPES: Readonly<Record<CellType, string>> = { int32: 'Int32', float32: 'Float32', float64: 'Float64' };

export async function writeVti(raster: Raster, file: OutputFile, run: Run): Promise<void> {
  const { west, south, bottom, xresolution, yresolution, zresolution, cols, rows, levels } = raster.region;
  const name = raster.bands[0].name.replace(/[&<>"'\p{Cc}]/gu, (mark) =>
    mark < ' ' ? ' ' : `&#${mark.charCodeAt(0)};`,
  );
  const extent = `0 ${cols} 0 ${rows} 0 ${levels}`;
  const header = (type: CellType, dataBytes: number): Uint8Array => {
    const xml = `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <ImageData WholeExtent="${extent}" Origin="${west} ${south} ${bottom}" Spacing="${xresolution} ${yresolution} ${zresolution}">
    <Piece Extent="${extent}">
      <CellData Scalars="${name}">
        <DataArray type="${VTK_TYPES[type]}" Name="${name}" format="appended" offset="0"/>
      </CellData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
   _`;
    return Buffer.concat([Buffer.from(xml), new Uint8Array(BigUint64Array.of(BigInt(dataBytes)).buffer)]);
  };
  await writeRawArray(raster, { order: { southFirst: true }, header }, file, run);
  file.write('\n  </AppendedData>\n</VTKFile>\n');
}
