// Every command that GRASS 8.4 has prints what GRASS printed for the same script: see test/fixtures/grass.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SESSIONS } from '../fixtures/grass/sessions.js';
import { comparable, replay } from '../support/grass-session.js';

it.each(Object.keys(SESSIONS))('the session %s prints what GRASS printed', async (name) => {
  const recorded = readFileSync(new URL(`../fixtures/grass/${name}.txt`, import.meta.url), 'utf8');
  expect(comparable((await replay(SESSIONS[name])).text)).toEqual(comparable(recorded));
});
