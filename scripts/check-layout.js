// Part of the lint: imports point down the list of folders, and an exported name has one meaning.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';

/** From the top. docs/architecture.md says what each holds. */
const FOLDERS =
  'cli grass terminal view jobs terrain neighbours picture voxel binning points raster region crs base'.split(' ');
const PRINTING = FOLDERS.slice(0, 3);
/** Each command's file exports `command`, and program.ts passes on `main`. */
const SHARED_NAMES = ['command', 'main'];

const root = process.argv[2] ?? 'src';
const files = readdirSync(root, { recursive: true })
  .map((path) => path.split(sep).join('/'))
  .filter((path) => path.endsWith('.ts') && !path.includes('/assembly/'));
const folderOf = (path) => (path.includes('/') ? path.split('/')[0] : undefined);
const homes = new Map();
const problems = [];

for (const file of files) {
  const text = readFileSync(join(root, file), 'utf8');
  const folder = folderOf(file);
  if (folder && !FOLDERS.includes(folder)) problems.push(`${file}: ${folder}/ is not in the list of folders`);
  for (const [, path] of text.matchAll(/(?:from |import\()'(\.[^']+)'/g)) {
    const target = posix.join(posix.dirname(file), path);
    if (FOLDERS.indexOf(folderOf(target)) < FOLDERS.indexOf(folder))
      problems.push(`${file}: imports upward, ${target}`);
  }
  if (!PRINTING.includes(folder) && /process\.std(out|err)|process\.exit/.test(text)) {
    problems.push(`${file}: only ${PRINTING.join('/, ')}/ print or exit`);
  }
  for (const [, name] of text.matchAll(/^export (?:async )?(?:function\*?|const|class|interface|type) (\w+)/gm)) {
    const home = homes.get(name) ?? file;
    homes.set(name, home);
    if (home !== file && !SHARED_NAMES.includes(name)) problems.push(`${file}: ${name} is exported by ${home} too`);
  }
}

for (const problem of problems) console.error(`${root}/${problem}`);
process.exitCode = problems.length > 0 ? 1 : 0;
