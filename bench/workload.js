// The standard workload: copies of one LAZ tile laid side by side, and the same points as one LAS and one text file.
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { convertPoints, describeInputs, openPoints, writePoints } from '../dist/lib/index.js';
import { fromRoot } from './commands.js';
import { run } from './measure.js';
import { condaEnvironment } from './peers/programs.js';

const ACROSS = 6;
const POINTS_PER_CELL = 16;

/** Moves a tile by changing its header alone. */
function shifted(bytes, dx, dy) {
  const copy = Buffer.from(bytes);
  for (const [at, by] of [
    [155, dx],
    [179, dx],
    [187, dx],
    [163, dy],
    [195, dy],
    [203, dy],
  ])
    copy.writeDoubleLE(copy.readDoubleLE(at) + by, at);
  return copy;
}

/** Tiles of point formats 3 and 7, for those without the corpus: eight copies of the sample, with made-up colours. */
export async function madeUpTiles(root) {
  async function* copies() {
    for (let copy = 0; copy < 8; copy++) {
      const set = ['red = 40 * intensity', 'green = 30 * intensity + 99 * class', 'blue = round(9 * z)'];
      const options = { set, translate: [200 * (copy % 4), 200 * (copy >> 2), 0] };
      for await (const { count, columns } of await openPoints(fromRoot('data/scene.laz'), options))
        yield { count, columns };
    }
  }
  mkdirSync(root, { recursive: true });
  const paths = [3, 7].map((pointFormat) => [join(root, `made-up${pointFormat}.laz`), pointFormat]);
  for (const [path, pointFormat] of paths.filter(([made]) => !existsSync(made)))
    await writePoints(copies(), path, { pointFormat, scale: 0.01, crs: 'EPSG:32617' });
  return paths.map(([path]) => path);
}

export async function workloadOf(tile, root) {
  const [{ count, min, max, crs }] = await describeInputs(tile);
  const resolution = Number(
    Math.sqrt(((max[0] - min[0]) * (max[1] - min[1]) * POINTS_PER_CELL) / count).toPrecision(1),
  );
  const step = [0, 1].map((axis) => Math.ceil((max[axis] - min[axis]) / resolution) * resolution);
  const folder = join(root, `${basename(tile, '.laz')}-${statSync(tile).size}`);
  const edge = (value) => Math.floor(value / resolution) * resolution;

  function tiles(up = 3) {
    const path = join(folder, `tiles-${up}`);
    if (existsSync(path)) return path;
    mkdirSync(path, { recursive: true });
    const bytes = readFileSync(tile);
    for (let at = 0; at < ACROSS * up; at++) {
      writeFileSync(
        join(path, `${String(at).padStart(3, '0')}.laz`),
        shifted(bytes, (at % ACROSS) * step[0], Math.floor(at / ACROSS) * step[1]),
      );
    }
    return path;
  }

  /** The south-west corner, 3 across and 2 up. */
  function six() {
    const path = join(folder, 'six');
    mkdirSync(path, { recursive: true });
    for (const name of [0, 1, 2, 6, 7, 8].map((at) => `00${at}.laz`))
      if (!existsSync(join(path, name))) copyFileSync(join(tiles(), name), join(path, name));
    return path;
  }

  async function single(name, input, options) {
    const output = join(folder, name);
    if (!existsSync(output)) await convertPoints(input, { ...options, output });
    return output;
  }

  /** The six tiles as "ply" or, where PDAL is there to write it, as "e57". */
  async function scan(format) {
    const ply = await single('six.ply', six(), { fields: 'x,y,z,intensity,red,green,blue' });
    const [path, env] = [join(folder, `six.${format}`), condaEnvironment('pdal')];
    if (env && !existsSync(path))
      run({ argv: ['pdal', 'translate', ply, path, '--writers.e57.double_precision=true'], env });
    return existsSync(path) ? path : ply;
  }

  /** With two decimals always, as most programs write it. */
  async function text() {
    const path = join(folder, 'points.txt');
    if (existsSync(path)) return path;

    const partial = `${path}.partial`;
    writeFileSync(partial, '');
    for await (const { count: length, columns } of await openPoints(tiles(), { fields: 'x,y,z' })) {
      const lines = Array.from(
        { length },
        (_, at) => `${columns.x[at].toFixed(2)} ${columns.y[at].toFixed(2)} ${columns.z[at].toFixed(2)}\n`,
      );
      appendFileSync(partial, lines.join(''));
    }
    renameSync(partial, path);
    return path;
  }

  mkdirSync(folder, { recursive: true });
  const bounds = [
    edge(min[0]),
    edge(min[1]) - resolution,
    edge(max[0] + (ACROSS - 1) * step[0]) + resolution,
    edge(max[1] + 2 * step[1]) + resolution,
  ];
  const isInMetres = crs?.unit === 'metre';
  const heights = [edge(min[2]), edge(max[2]) + resolution];
  return {
    points: ACROSS * 3 * count,
    feet: (length) => (isInMetres ? 0.3 * length : length),
    metres: (length) => (isInMetres ? length : 3.28 * length),
    // WGS 84 / UTM at the corpus's tile, and WGS 72 / UTM at the sample.
    otherDatum: isInMetres ? 'EPSG:32217' : 'EPSG:32610',
    // Unclassified in the corpus's tile, and ground in the sample.
    commonClass: isInMetres ? 2 : 1,
    resolution,
    bounds,
    heights,
    tiles,
    text,
    six,
    scan,
    las: () => single('points.las', tiles()),
  };
}
