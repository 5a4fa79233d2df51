import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatG } from '../../src/base/printf.ts';
import { commandsIn, writeFile } from '../support/clouds.js';
import { ROOT, scratch, seededRandom } from '../support/helpers.js';
import { conda, grass, peer } from '../support/peers.js';

const PRINTS = ['-p', '-g', '-p3', '-g3', '-gf', '-e', '-c', '-ge', '-gc', '-t', '-w', '-pec'];

/**
 * Each call is valid, and stays clear of the differences in docs/coming-from-grass.md: -a comes only with sizes that
 * are exact in binary and without edges, and grow= not in latitude-longitude.
 */
function sequence(seed, isLatLon) {
  const random = seededRandom(seed);
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const between = (low, high) => Number((low + random() * (high - low)).toFixed(pick(0, 1, 3)));
  const dms = (degrees, letters) =>
    `${Math.abs(Math.trunc(degrees))}:${pick('00', '15', '30:36')}${letters[+(degrees < 0)]}`;
  const size = () => (isLatLon ? pick('0:30', '0:07:30', 1, 0.25, 0.7) : pick(1, 2, 0.5, 0.3, 7, 2.5, 12.34));
  const edges = () => {
    if (!isLatLon)
      return `n=${between(300, 900)} s=${between(-500, 100)} e=${between(500300, 500900)} w=${between(499000, 500000)}`;
    const [east, west] = pick([between(20, 90), between(-90, 5)], [between(-160, -100), between(100, 160)]);
    return `n=${pick(dms(between(20, 60), 'NS'), between(20, 60))} s=${dms(between(-60, -5), 'NS')} e=${dms(east, 'EW')} w=${west}`;
  };
  const edits = [
    edges,
    () => `res=${size()}`,
    () => `nsres=${size()} ewres=${size()}`,
    () => `res=${pick(0.25, 0.5, 2, 4)} -a`,
    () => `res3=${pick(1, 0.5, 3)}`,
    () => `t=${between(20, 90)} b=${between(-20, 10)} tbres=${pick(1, 0.5, 2.5, 7)}`,
    () => `rows=${Math.ceil(random() * 90)}`,
    () => `cols=${Math.ceil(random() * 90)} rows=7`,
    () => `n=n+${pick(1, 2.5)} w=w-${pick(1, 0.125)}`,
    () => `n=s+${between(12, 25)} e=w+${between(12, 25)}`,
    () => (isLatLon ? 's=n-10:30' : `grow=${pick(1, 3)}`),
    () => `n=n+3 save=kept${seed} --o`,
    () => `res=${size()} -u`,
  ];
  const calls = Array.from({ length: 3 }, () => `${pick(...edits)()} ${pick(...PRINTS)}`);
  return [`-d ${edges()} t=10 b=0 res=1 res3=1`, ...calls, '-g3'];
}

/** Runs the calls in one process, as 1,500 would take minutes to start. */
function ours(calls, cwd) {
  const script = `const { main } = (await import(process.argv[1])).default;
    for (const call of JSON.parse(process.argv[2])) { process.stdout.write('$ ' + call + '\\n'); await main(['g-region', ...call.split(' ')]); }`;
  return peer(
    process.execPath,
    ['--no-warnings', '--input-type=module', '-e', script, join(ROOT, 'bin/launch.js'), JSON.stringify(calls)],
    { cwd },
  ).stdout;
}

/** GRASS prints only six digits of the top and bottom. */
const sixDigits = (text) => text.replace(/(?<=^[tb]=).*/gm, (value) => formatG(Number(value)));

describe('g-region', () => {
  it.each([
    ['XY', 220],
    ['EPSG:4326', 100],
  ])('prints what g.region prints in %s, over %i random sequences', (location, count) => {
    const calls = Array.from({ length: count }, (_, seed) => sequence(seed, location !== 'XY')).flat();
    const run = commandsIn();
    if (location !== 'XY') run(`g-region -s crs=${location}`);
    const script = writeFile('calls.sh', calls.map((call) => `echo '$ ${call}'; g.region ${call}`).join('\n'));
    const [mine, theirs] = [
      ours(calls, run.folder),
      conda('grass', 'grass', ['--tmp-project', location, '--exec', 'bash', '-e', script]).stdout,
    ].map((text) => sixDigits(text).split('$ '));
    const first = theirs.findIndex((text, at) => text !== mine[at]);
    expect([first > 1 ? theirs.slice(first - 4, first).map((text) => text.split('\n')[0]) : [], mine[first]]).toEqual([
      [],
      theirs[first],
    ]);
  });

  it.each(['-p', '-l', '-lg', '-b', '-bg'])('prints %s of a UTM region as g.region does', (flags) => {
    const [run, region] = [commandsIn(), 'n=4100000 s=4000000 w=300000 e=420000 res=100'];
    const rounded = (text) => text.replace(/\d+\.\d+/g, (number) => Number(number).toFixed(3));
    expect(rounded(run(`g-region crs=EPSG:32617 ${region} ${flags}`))).toBe(
      rounded(grass(`g.region ${region} ${flags}`, { location: 'EPSG:32617' }).stdout),
    );
  });

  it("prints the convergence that GDAL's meridian has", () => {
    const input = '-82.5 36.5\n-82.5 36.5001\n';
    const lines = peer('gdaltransform', ['-s_srs', 'EPSG:4326', '-t_srs', 'EPSG:32617'], { input }).stdout.split('\n');
    const [[x, y], [x2, y2]] = lines.map((line) => line.split(' ').map(Number));
    const printed = commandsIn()(`g-region crs=EPSG:32617 n=${y + 1} s=${y - 1} e=${x + 1} w=${x - 1} -ng`);
    expect(Number(printed.split('=')[1])).toBeCloseTo((Math.atan2(x - x2, y2 - y) * 180) / Math.PI, 4);
  });

  it.each(['XY', 'EPSG:4326'])('shares region files with GRASS in %s', (location) => {
    const [run, cwd] = [commandsIn(), scratch()];
    const printed = run(
      `g-region ${location === 'XY' ? '' : `crs=${location} `}n=45.5 s=-3 e=20 w=11.25 t=7 b=-1 res=0.3 res3=2 -g3`,
    );
    const wind = '"$(g.gisenv GISDBASE)/$(g.gisenv LOCATION_NAME)/PERMANENT/WIND"';
    const { stdout } = grass(
      `cp ${join(run.folder, 'WIND')} ${wind}; g.region -g3; g.region n=50 rows=13; g.region -g3 > theirs; cp ${wind} WIND`,
      { cwd, location },
    );
    expect([stdout, commandsIn(cwd)('g-region -g3')]).toEqual([printed, readFileSync(join(cwd, 'theirs'), 'utf8')]);
  });
});
