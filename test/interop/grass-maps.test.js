// Volumes as GRASS, VTK and NumPy read them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandsIn, writeFile } from '../support/clouds.js';
import { seededRandom } from '../support/helpers.js';
import { grass, python } from '../support/peers.js';

const random = seededRandom(5);
const values = (rows, cols, spell) =>
  Array.from({ length: rows }, () =>
    Array.from({ length: cols }, () => (random() < 0.15 ? '*' : spell(random() * 40 - 10))).join(' '),
  ).join('\n');
const EXTENT = 'north: 12\nsouth: 2\neast: 26\nwest: 10\n';
const VOLUME = `${EXTENT}top: 7\nbottom: 1\nrows: 5\ncols: 4\nlevels: 3\n${values(15, 4, (value) => value.toFixed(3))}\n`;

describe('3D ASCII', () => {
  it.each(['', '-r', '-d', '-rd', '-c'])('with flags "%s" goes both ways', (flags) => {
    const run = commandsIn();
    writeFile('volume.txt', VOLUME, run.folder);
    run('r3-in-ascii volume.txt output=volume');
    run(`r3-out-ascii volume output=ours.txt ${flags}`.trim());
    const script = `r3.in.ascii ours.txt output=v; g.region raster_3d=v; r3.out.ascii v; r3.out.ascii v output=theirs.txt ${flags}`;
    const { stdout } = grass(script, { cwd: run.folder });
    run('r3-in-ascii - output=back compression=none tiledimension=32x16x4', {
      input: readFileSync(join(run.folder, 'theirs.txt')),
    });
    expect([run('r3-out-ascii volume'), run('r3-out-ascii back')]).toEqual([stdout, stdout]);
  });
});

describe('VTK and NumPy', () => {
  const PROBE = `
import sys, json, vtk, numpy
path = sys.argv[1]
reader = vtk.vtkXMLImageDataReader() if path.endswith('.vti') else vtk.vtkDataSetReader()
reader.SetFileName(path); reader.Update()
data = reader.GetOutput()
cells = data.GetCellData().GetScalars()
values = cells or data.GetPointData().GetScalars()
def centre(at):
    if not cells: return data.GetPoint(at)
    box = data.GetCell(at).GetBounds()
    return [(box[axis] + box[axis + 1]) / 2 for axis in (0, 2, 4)]
print(json.dumps([[*centre(at), values.GetTuple1(at)] for at in range(values.GetNumberOfTuples()) if values.GetTuple1(at) > 0]))`;

  function oneVoxel() {
    const run = commandsIn();
    writeFile('p.xyz', '103 205 11.5\n', run.folder);
    run(
      'voxel p.xyz -o v.tif -o v.vti -o v.npy --bounds 100,200,108,206 --resolution 2 --zbounds 10,15 --zresolution 1 --method max',
    );
    return run;
  }

  it.each(['v.vti', 'cells.vtk', 'points.vtk', 'draped.vtk'])('find the voxel where it is in %s', (name) => {
    const run = oneVoxel();
    run('r3-out-vtk v output=cells.vtk');
    run('r3-out-vtk -p v output=points.vtk');
    for (const height of [10, 15])
      run(`r-in-ascii - output=z${height}`, {
        input: `north: 206\nsouth: 200\neast: 108\nwest: 100\nrows: 1\ncols: 1\n${height}\n`,
      });
    run('r3-out-vtk -s v bottom=z10 top=z15 output=draped.vtk');
    expect(JSON.parse(python(PROBE, [join(run.folder, name)]).stdout)).toEqual([[103, 205, 11.5, 11.5]]);
  });

  it('find it in the .npy', () => {
    const script = 'import sys, numpy; a = numpy.load(sys.argv[1]); print(a.shape, numpy.argwhere(a == 11.5).tolist())';
    expect(python(script, [join(oneVoxel().folder, 'v.npy')]).stdout).toBe('(5, 3, 4) [[1, 0, 1]]\n');
  });
});
