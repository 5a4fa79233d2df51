import { describe, expect, it } from 'vitest';
import { withRun } from '../../../src/base/run.ts';
import { withCloud } from '../../../src/points/cloud.ts';
import { lasWriter } from '../../../src/points/las/write/writer.ts';
import { columnsOf, packFields } from '../../../src/points/records/pack.ts';
import { schemaOf } from '../../../src/points/write/schema.ts';
import { writeFile } from '../../support/clouds.js';
import { extraBytesVlr, makeLas } from '../../support/las-bytes.js';

/** The value that a LAS writer stores for a point of `input` whose dimension `name` an edit has set. */
function stored(input, name, value, options = {}) {
  const path = writeFile(typeof input === 'string' ? 'in.csv' : 'in.las', input);
  return withRun({}, (run) =>
    withCloud(path, {}, run, async (cloud) => {
      const plain = await schemaOf(cloud);
      const schema = { ...plain, dimensions: [...new Set([...plain.dimensions, name])], changed: [name] };
      const { layout, prepare } = lasWriter({ schema, options, run }, false);
      const records = new Uint8Array(layout.recordLength);
      packFields(records, layout, (any) => Float64Array.of(any === name ? value : 0));
      return prepare({ layout, chunks: [records] }, async (points) => {
        for await (const made of points.chunks) return [columnsOf(made, points.layout, [name])[0][0], ...run.warnings];
      });
    }),
  );
}

const small = makeLas(6, [{ extra: [0] }], { vlrs: [extraBytesVlr({ name: 'small', type: 1 })] });
const inputs = { old: makeLas(1, [{}]), new: makeLas(6, [{}]), text: 'x,y,z\n0,0,0\n', small };

describe('an edited value', () => {
  it.each([
    ['old', 'classification', 32, {}, /classification = 32 .* 0 to 31.*pointFormat: 6/],
    ['new', 'classification', 256, {}, /0 to 255/],
    ['text', 'classification', 256, {}, /0 to 255/],
    ['old', 'classification', -1, { pointFormat: 6 }, /0 to 255/],
    ['new', 'intensity', 1.5, {}, /round\(\)/],
    ['new', 'intensity', Number.NaN, {}, /intensity = null/],
    ['new', 'red', 65_536, {}, /0 to 65535/],
    ['small', 'small', 256, {}, /new dimension/],
  ])('is refused in %s input where %s cannot hold %d', (input, name, value, options, message) =>
    expect(stored(inputs[input], name, value, options)).rejects.toThrow(message),
  );

  it.each([
    ['old', 'classification', 31, {}],
    ['old', 'classification', 200, { pointFormat: 6 }],
    ['text', 'classification', 200, {}],
    ['old', 'red', 65_535, {}],
    ['old', 'fresh', -0.1, {}],
  ])('is stored in %s input as %s = %d', async (input, name, value, options) =>
    expect(await stored(inputs[input], name, value, options)).toEqual([value]),
  );
});
