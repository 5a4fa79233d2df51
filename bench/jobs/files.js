// Converting, editing, reprojecting and publishing.
import { faster, pointbin, within } from '../commands.js';
import { entwine, pdalCopc, pdalPoints, pdalRaster, pdalReading } from '../peers/pdal.js';

const allNear = (names, tolerance) => ({
  fields: names,
  agrees: (ours, theirs) =>
    ours.x.length === theirs.x.length &&
    names.every((name) => ours[name].every((value, at) => Math.abs(value - theirs[name][at]) <= tolerance)),
});

export function fileJobs({ old, modern }) {
  const { six, tiles, feet, otherDatum } = modern;
  const points = modern.points / 3;
  const copc = (input, ...more) => pointbin`convert ${input} -o ours.copc.laz ${more}`;
  const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
  const reading = async (format) => ({
    ours: pointbin`grid ${await modern.scan(format)} -o ours.tif --resolution ${feet(3)} --method n`,
    against: [faster(pdalReading(await modern.scan(format), points), 1)],
    points,
  });

  return {
    'LAZ to LAZ, six tiles': () => ({
      ours: pointbin`convert ${six()} -o ours.laz`,
      against: [faster(pdalPoints(modern, [], allNear(['x', 'y', 'z', 'gps_time'], 1e-6)), 7)],
      points,
    }),
    'LAZ to LAZ, six tiles, class filter': () => {
      const filter = { type: 'filters.range', limits: `Classification[${modern.commonClass}:${modern.commonClass}]` };
      return {
        ours: pointbin`convert ${six()} -o ours.laz --class-filter ${modern.commonClass}`,
        against: [faster(pdalPoints(modern, [filter], allNear(['x', 'y', 'z', 'gps_time'], 1e-6)), 3.3)],
        points,
      };
    },
    'LAS to LAS, class filter': async () => ({
      ours: pointbin`convert ${await old.las()} -o ours.las --class-filter 2`,
      mostMegabytes: 250,
    }),
    '--set and --rotate, LAZ to LAZ': () => ({
      ours: pointbin`convert ${six()} -o ours.laz --set ${'intensity = intensity + 1'} --rotate z:30`,
      against: [
        faster(
          pdalPoints(
            modern,
            [
              { type: 'filters.assign', value: 'Intensity = Intensity + 1' },
              { type: 'filters.transformation', matrix: `${cos} ${-sin} 0 0 ${sin} ${cos} 0 0 0 0 1 0 0 0 0 1` },
            ],
            allNear(['x', 'y', 'intensity'], 0.011),
          ),
          2,
        ),
      ],
      points,
    }),
    'to another datum, max': () => ({
      ours: pointbin`grid ${six()} -o ours.tif --resolution 1 --method max --crs ${otherDatum}`,
      against: [
        faster(
          pdalRaster(modern, [{ type: 'filters.reprojection', out_srs: otherDatum }], {
            output_type: 'max',
            resolution: 1,
          }),
          3,
        ),
      ],
      points,
    }),
    'binary PLY, n': () => reading('ply'),
    'E57, n': () => reading('e57'),
    'to COPC, six tiles': () => ({ ours: copc(six()), against: [faster(pdalCopc(modern), 3)], points }),
    'to EPT, six tiles': () => ({
      ours: pointbin`convert ${six()} -o ours/ept.json`,
      against: [faster(entwine(modern), 2.5)],
      points,
    }),
    '180 tiles to COPC, --memory 512': () => ({
      ours: copc(tiles(30), '--memory', 512),
      mostMegabytes: 712,
      against: [within('18 tiles', copc(tiles(), '--memory', 512), 12)],
      points: 10 * modern.points,
    }),
  };
}
