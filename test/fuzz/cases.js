// Runs in a child of fuzz.js: node cases.js TARGET FIRST COUNT FOLDER. It reports each case before it starts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../support/random.js';
import { mutate } from './mutate.js';
import { TARGETS } from './targets.js';

const MOST_MEGABYTES = 700;

const [name, first, count, folder] = process.argv.slice(2);
const { seeds, read } = TARGETS[name];
const originals = await seeds(folder);
const file = (base, bytes) => {
  writeFileSync(join(folder, base), bytes);
  return join(folder, base);
};
const report = (message) => new Promise((done) => process.send(message, done));

// A target that refuses its own seeds would test nothing.
if (Number(first) === 0) for (const original of originals) await read(Buffer.from(original), { folder, file });

for (let number = Number(first); number < Number(first) + Number(count); number++) {
  await report({ number });
  const error = await read(mutate(originals[number % originals.length], seededRandom(number)), { folder, file }).then(
    () => undefined,
    (thrown) => thrown,
  );
  const isOurs = error?.name === 'PointbinError' && error.code !== 'WORKER';
  await report({ isRead: !error, fault: error && !isOurs && error.stack });
  if (process.resourceUsage().maxRSS / 1024 > MOST_MEGABYTES) throw new Error(`took over ${MOST_MEGABYTES} MB`);
}
process.disconnect();
