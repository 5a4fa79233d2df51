// Loads the program with the code that V8 compiled for it at build time. Parsing it, or loading it as ES modules,
// takes longer than a small job does. A Node of another version finds the cache unfit, and parses it after all.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

/** The scripts of scripts/build-program.js that are loaded, by name. */
const scripts = new Map();
/** The source files that have been asked for across them. */
const imported = new Set();

function readCache(cacheFile) {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

function load(name) {
  const filename = join(__dirname, '..', 'dist', 'lib', `${name}.js`);
  const cacheFile = `${filename}.${process.version}.${process.arch}.cache`;
  // The file is one function, in ASCII.
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache(cacheFile) });
  const loaded = {};
  script.runInThisContext()(loaded, require, pathToFileURL(filename), importFrom);
  return { files: loaded.exports, saveCache: () => writeFileSync(cacheFile, script.createCachedData()) };
}

function importFrom(name, file) {
  if (!scripts.has(name)) scripts.set(name, load(name));
  imported.add(file);
  return scripts.get(name).files[file]();
}

module.exports = { ...importFrom('usual', 'src/program.ts'), scripts, imported };
