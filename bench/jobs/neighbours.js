// The stages that need a point's neighbours, on the six tiles.
import { faster, pointbin, within } from '../commands.js';
import { pdalPoints, pdalRaster, pdalTerrain } from '../peers/pdal.js';

/** The share of points for which `isSame` holds. The two sides have the same points in the same order. */
const shareOf = (isSame) => (ours, theirs) => ours.x.filter((_, at) => isSame(ours, theirs, at)).length / ours.x.length;
const sameKind = (isOfKind) =>
  shareOf((ours, theirs, at) => isOfKind(ours.classification[at]) === isOfKind(theirs.classification[at]));

export function neighbourJobs({ modern }) {
  const { feet, metres, six, tiles } = modern;
  const points = modern.points / 3;
  const converted = (options, stage, least, check) => ({
    ours: pointbin`convert ${six()} -o ours.laz ${options}`,
    against: [faster(pdalPoints(modern, [stage], check), least)],
    points,
  });
  const canopy = (up) =>
    pointbin`chm ${tiles(up)} -o ours.tif --resolution ${feet(3)} --classify reset,noise,ground --memory 512`;

  return {
    'dtm, ground given': () => ({
      ours: pointbin`dtm ${six()} -o ours.tif --resolution ${feet(3)}`,
      against: [faster(pdalTerrain(modern), 2)],
      points,
    }),
    '--above-ground, max': () => ({
      ours: pointbin`grid ${six()} -o ours.tif --resolution ${feet(3)} --above-ground --method max`,
      against: [
        // PDAL takes the nearest ground point, where we take the triangles.
        faster(
          pdalRaster(
            modern,
            [{ type: 'filters.hag_nn' }],
            { output_type: 'max', dimension: 'HeightAboveGround' },
            feet(1),
          ),
          2.5,
        ),
      ],
      points,
    }),
    // PDAL's voxels start at its first point.
    '--thin to LAZ': () =>
      converted(['--thin', feet(5)], { type: 'filters.voxeldownsize', cell: feet(5), mode: 'first' }, 1.8, {
        agrees: (ours, theirs) => Math.abs(ours.x.length / theirs.x.length - 1) < 0.1,
      }),
    '--classify ground to LAZ': () =>
      converted(
        ['--classify', 'ground'],
        { type: 'filters.smrf', cell: metres(1), window: metres(18), threshold: metres(0.5) },
        2.5,
        {
          fields: ['classification'],
          agrees: (...both) => sameKind((code) => code === 2)(...both) > 0.85,
        },
      ),
    '--noise statistical to LAZ': () =>
      converted(['--classify', 'noise', '--noise', 'statistical'], { type: 'filters.outlier' }, 4, {
        fields: ['classification'],
        agrees: (...both) => sameKind((code) => code === 7 || code === 18)(...both) > 0.95,
      }),
    'normals to LAZ': () =>
      converted(['--add', 'normal_x,normal_y,normal_z,curvature'], { type: 'filters.normal', knn: 8 }, 5, {
        fields: ['normal_z'],
        agrees: (...both) =>
          shareOf((ours, theirs, at) => Math.abs(ours.normal_z[at] - theirs.normal_z[at]) < 1e-3)(...both) > 0.95,
      }),
    '180 tiles, chm with classifying, --memory 512': () => ({
      ours: canopy(30),
      mostMegabytes: 712,
      against: [within('18 tiles', canopy(3), 11)],
      points: 10 * modern.points,
    }),
  };
}
