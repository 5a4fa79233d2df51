import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const GNU_TIME = '/usr/bin/time';
/** A command that has taken this long in all is not run again. */
const MOST_SECONDS = 15;

/** The certificates that it names cost every Node process tens of milliseconds, which would flatter small jobs. */
const { NODE_EXTRA_CA_CERTS, ...ENVIRONMENT } = process.env;

/** Runs a whole process that has to succeed. A command is {argv, env}, and `secondsIn` if it times itself. */
export function run({ argv, env = ENVIRONMENT, secondsIn }, { withMemory = false } = {}) {
  const isWatched = withMemory && existsSync(GNU_TIME);
  const [program, ...args] = [...(isWatched ? [GNU_TIME, '-f', '%M', '-o', 'peak'] : []), ...argv].map(String);
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { env, encoding: 'utf8', maxBuffer: 2 ** 30 });
  const seconds = secondsIn?.(stdout) ?? (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${argv.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout, megabytes: isWatched ? Number(readFileSync('peak', 'utf8')) / 1024 : Number.NaN };
}

/** Runs the commands in turn, up to `runs` times over. Each gets its median time, its largest peak and an output. */
export function race(commands, runs, options) {
  const results = commands.map(() => []);
  for (let round = 0; round < runs; round++) {
    for (const [at, command] of commands.entries()) {
      const spent = results[at].reduce((sum, { seconds }) => sum + seconds, 0);
      if (spent < MOST_SECONDS) results[at].push(run(command, options));
    }
  }
  return results.map((all) => {
    const times = all.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const seconds = (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2;
    return { seconds, stdout: all[0].stdout, megabytes: Math.max(...all.map(({ megabytes }) => megabytes)) };
  });
}
