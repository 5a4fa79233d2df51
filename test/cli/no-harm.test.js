// An output appears whole or not at all, and nothing is left behind, however a job ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Pool } from '../../src/base/threads/pool.ts';
import { binPoints } from '../../src/index.ts';
import { progressLine } from '../../src/terminal/progress-bar.ts';
import { writeFile } from '../support/clouds.js';
import { LAUNCHER, pointbin, sample, scratch } from '../support/helpers.js';

const LINES = Buffer.from('1.5 2.5 3.5\n'.repeat(100_000));

function* endlessText() {
  for (;;) yield LINES;
}

/** Starts a command on text without end, and returns when it is well under way. */
async function startEndless(args, cwd) {
  const child = spawn(process.execPath, [LAUNCHER, ...args], { cwd, stdio: ['pipe', 'ignore', 'ignore'] });
  child.stdin.on('error', () => undefined);
  for (let sent = 0; sent < 20; sent++) await new Promise((done) => child.stdin.write(LINES, done));
  Readable.from(endlessText()).pipe(child.stdin);
  return child;
}

describe.skipIf(process.platform === 'win32')('a job', () => {
  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('that gets %s leaves no output and no temporary file', async (signal, status) => {
    const cwd = scratch();
    const child = await startEndless(
      ['grid', '-', '-o', 'out.tif', '--tmp', '.', '--method', 'median', '--memory', '4'],
      cwd,
    );
    child.kill(signal);
    expect([(await once(child, 'exit'))[0], readdirSync(cwd)]).toEqual([status, []]);
  });

  it('that is killed while writing leaves the old output intact', async () => {
    const cwd = scratch();
    writeFile('out.csv', 'old', cwd);
    const child = await startEndless(['convert', '-', '-o', 'out.csv', '--overwrite'], cwd);
    expect(readdirSync(cwd)).toHaveLength(2);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toBe('old');
  });

  it.each([
    ['the output', [], /out.tif: the file is larger than/],
    ['a temporary file', ['--memory', '1', '--method', 'median', '--tmp', '.'], /temporary folder \. \(--tmp\)/],
  ])('that has no room for %s says so, and leaves nothing', (_, more, message) => {
    const cwd = scratch();
    const args = ['grid', sample('scene.laz'), '-o', 'out.tif', '--resolution', '0.5', ...more];
    const { status, stderr } = pointbin(args, { cwd, shellPrefix: 'trap "" XFSZ; ulimit -f 20' });
    expect([status, stderr, readdirSync(cwd)]).toEqual([1, expect.stringMatching(message), []]);
  });

  it('whose reader closes the pipe exits quietly', async () => {
    const child = spawn(process.execPath, [LAUNCHER, 'convert', sample('scene.laz'), '-o', '-']);
    const errors = [];
    child.stderr.on('data', (text) => errors.push(`${text}`));
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([(await once(child, 'close'))[0], errors]).toEqual([0, []]);
  });
});

describe('a library call', () => {
  it('is cancelled by its signal, and frees its workers and files', async () => {
    const [tmp, cancel] = [scratch(), new AbortController()];
    const ports = () => process.getActiveResourcesInfo().filter((kind) => kind === 'MessagePort').length;
    const before = ports();
    const onProgress = ({ points }) => points > 3e6 && cancel.abort();
    const job = binPoints(Readable.from(endlessText()), {
      tmp,
      workers: 3,
      signal: cancel.signal,
      onProgress,
      output: join(tmp, 'out.tif'),
    });
    await expect(job).rejects.toMatchObject({ name: 'PointbinError', code: 'ABORTED' });
    await sleep(50);
    expect([readdirSync(tmp), ports()]).toEqual([[], before]);
  });

  it('fails when a worker dies', async () => {
    const pool = new Pool(6);
    const workers = [];
    process.on('worker', workers.push.bind(workers));
    await pool.spread();
    const job = pool.open({ name: 'scan', start: () => ({ run: () => new Promise(() => undefined) }) }, {});
    await sleep(0);
    await workers[0].terminate();
    await expect(job.run({})).rejects.toThrow(/a worker thread died/);
    await pool.close();
  });

  it('refuses a line without end', async () => {
    const digits = function* () {
      for (;;) yield Buffer.alloc(2 ** 16, '1');
    };
    await expect(binPoints(Readable.from(digits()))).rejects.toThrow(/line 1: has no end/);
  });
});

describe('progress', () => {
  it('shows the rate and the time left', () => {
    expect(progressLine({ stage: 'binning', fraction: 0.25, points: 50e6 }, 25)).toBe(
      'binning  [#####---------------] 25%  2.0 M points/s  01:15 left',
    );
  });
});
