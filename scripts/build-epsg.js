// Writes src/crs/tables from the copy of the EPSG dataset that comes with PROJ 9.6 or later:
//
//     node scripts/build-epsg.js /usr/share/proj/proj.db
//
// The tables are checked in, so that a build needs no PROJ.
import { writeFileSync } from 'node:fs';
import { openDatabase } from './epsg/database.js';
import { nameEntries } from './epsg/names.js';
import { systemEntries } from './epsg/systems.js';
import { heightChanges, shifts } from './epsg/transformations.js';

const [path] = process.argv.slice(2);
if (!path) throw new Error('give the path of proj.db');
const database = await openDatabase(path);

// A tenth of a micrometre on the ground, in degrees too.
const json = (value) =>
  JSON.stringify(value, (_, item) => (typeof item === 'number' ? Number(item.toPrecision(15)) : item));

function write(name, lines) {
  // The heading sorts before every key, as the tables are searched by bisection.
  const heading = `# Made by scripts/build-epsg.js from the EPSG Dataset ${database.version}, which IOGP owns. See docs/coordinates.md.`;
  writeFileSync(new URL(`../src/crs/tables/${name}.txt`, import.meta.url), `${[heading, ...lines].join('\n')}\n`);
}

const keyed = (entries) => entries.map(([key, value]) => `${key} ${json(value)}`).sort();

write('systems', keyed(systemEntries(database)));
write('names', keyed(nameEntries(database)));
write('shifts', shifts(database).map(json));
write('heights', heightChanges(database).map(json));
