import { defineConfig } from 'vitest/config';

// No unit test mocks a module, so their files can share what is loaded.
const project = (name, files, timeout) => ({
  test: { name, ...files, testTimeout: timeout, hookTimeout: timeout, isolate: name !== 'unit' },
});

export default defineConfig({
  test: {
    // Workers, WebAssembly and the commands run from dist/, so it is built first.
    globalSetup: 'scripts/build.js',
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: '100%',
    projects: [
      project('unit', { include: ['test/**/*.test.{js,ts}'], exclude: ['test/interop/**'] }, 120_000),
      project('interop', { include: ['test/interop/**/*.test.{js,ts}'] }, 600_000),
    ],
  },
});
