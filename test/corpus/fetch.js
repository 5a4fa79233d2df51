// node test/corpus/fetch.js FOLDER [SERVER]: fetches the public files of the corpus, and checks their hashes.
import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const GITHUB = 'https://raw.githubusercontent.com';
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Each file's hash, its path in the corpus, and its path on the server. */
export async function listFiles() {
  const text = await readFile(new URL('files.txt', import.meta.url), 'utf8');
  const files = [];
  let folder;
  for (const line of text.split('\n').filter((one) => /^[^#]/.test(one))) {
    const words = line.trim().split(' ');
    if (line.startsWith(' ')) files.push({ hash: words[0], path: words[1], source: `${folder}/${words[2]}` });
    else folder = words.join('/');
  }
  return files;
}

async function fetchFile({ hash, path, source }, folder, server) {
  const target = join(folder, path);
  if (sha256(await readFile(target).catch(() => '')) === hash) return;
  const response = await fetch(`${server}/${source}`);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const bytes = Buffer.from(await response.arrayBuffer());
  if (sha256(bytes) !== hash) throw new Error('its SHA-256 is not the listed one');
  await mkdir(dirname(target), { recursive: true });
  await writeFile(`${target}.part`, bytes);
  await rename(`${target}.part`, target);
}

/** Fetches those of `files` that the folder lacks, and returns a line for each failure. */
export async function fetchFiles(files, folder, server = GITHUB) {
  const failures = [];
  for (const file of files) {
    await fetchFile(file, folder, server).catch((error) =>
      failures.push(`${server}/${file.source}: ${(error.cause ?? error).message}`),
    );
  }
  return failures;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, server] = process.argv.slice(2);
  const failures = folder ? await fetchFiles(await listFiles(), folder, server) : ['usage: fetch.js FOLDER [SERVER]'];
  for (const failure of failures) console.error(failure);
  process.exitCode = failures.length > 0 ? 1 : 0;
}
