import { PointbinError } from '../../base/errors.ts';
import { type Run, withRun } from '../../base/run.ts';
import { toCrs } from '../../crs/parse.ts';
import { checkedColumns, sliceColumn } from '../../points/columns/open.ts';
import { AXES } from '../../points/dimensions.ts';
import type { RecordLayout } from '../../points/records/layout.ts';
import { packFields, warnOfMisfits } from '../../points/records/pack.ts';
import type { PointColumns } from '../../points/source.ts';
import type { Schema } from '../../points/write/schema.ts';
import { SPOOLED_AT_ONCE } from '../../points/write/spool.ts';
import type { PointBatch, PointsHeader } from './open-points.ts';
import type { ConvertSummary, PointOutput, WritePointsOptions } from './options.ts';
import { checkPointOutput, openWriter, writeStream } from './output.ts';

/** A batch as `openPoints` yields it, or bare columns. */
type Batch = (Pick<Partial<PointBatch>, 'count' | 'header'> & { readonly columns: PointColumns }) | PointColumns;
type Batches = AsyncIterable<Batch> | Iterable<Batch>;

const NAME = 'the batches';

function partsOf(batch: Batch): { columns: Map<string, ArrayLike<number>>; count: number; header?: PointsHeader } {
  const { columns, count, header } = ('x' in batch || !('columns' in batch) ? { columns: batch } : batch) as Exclude<
    Batch,
    PointColumns
  >;
  const checked = checkedColumns(columns, NAME);
  return { columns: checked, count: Math.min(count ?? Infinity, checked.get('x')?.length ?? 0), header };
}

/** The values may have been changed, so only a LAS file's own lattice is taken on trust. */
function schemaFor(
  dimensions: readonly string[],
  header: PointsHeader | undefined,
  { crs: given }: WritePointsOptions,
): Schema {
  const crs = given === undefined ? (header?.crs ?? null) : toCrs(given);
  const bare = {
    format: 'columns',
    version: null,
    dimensions,
    crs,
    bounds: null,
    layouts: [],
    hasRecords: false,
    paths: [],
    changed: [],
  };
  return header?.schema?.las && given === undefined ? { ...header.schema, dimensions, hasRecords: false } : bare;
}

async function* packed(
  batches: AsyncIterable<Batch>,
  schema: Schema,
  layout: RecordLayout,
  counts: { read: number },
  run: Run,
): AsyncGenerator<Uint8Array> {
  for await (const batch of batches) {
    const { columns, count } = partsOf(batch);
    const stranger = [...columns.keys()].find((name) => !schema.dimensions.includes(name));
    if (stranger)
      throw new PointbinError(
        'BAD_OPTION',
        `${NAME}: "${stranger}" is not in the first batch; give every column from the start`,
      );
    for (let first = 0; first < count; first += SPOOLED_AT_ONCE) {
      const length = Math.min(SPOOLED_AT_ONCE, count - first);
      const records = new Uint8Array(length * layout.recordLength);
      const column = (name: string): Float64Array | undefined => {
        const given = columns.get(name);
        const values = given && sliceColumn(given, first, length);
        if (!AXES.includes(name) || values?.every(Number.isFinite)) return values;
        throw new PointbinError('BAD_DATA', `${NAME}: a point has no ${name}; leave such points out`);
      };
      warnOfMisfits(packFields(records, layout, column), run.warn);
      counts.read += length;
      await run.checkpoint();
      yield records;
    }
  }
}

/** Writes batches of columns, such as those of `openPoints`, in any format that `convertPoints` writes. */
export async function writePoints(
  batches: Batches,
  output: PointOutput,
  options: WritePointsOptions = {},
): Promise<ConvertSummary> {
  const source = (async function* (): AsyncGenerator<Batch> {
    yield* batches;
  })();
  try {
    checkPointOutput(output, options);
    return await withRun(options, async (run) => {
      const { value: first } = await source.next();
      const { columns, header = (batches as Pick<PointBatch, 'header'>).header } = first
        ? partsOf(first)
        : { columns: undefined };
      const schema = schemaFor(columns ? [...columns.keys()] : (header?.dimensions ?? AXES), header, options);
      const inputs = header?.schema?.paths ?? [];
      checkPointOutput(output, options, inputs);
      const isLas = schema.las && /^la[sz]$/i.test(options.format ?? `${output}`.slice(-3));
      const writer = await openWriter(output, isLas ? schema : { ...schema, layouts: [] }, NAME, options, run);
      async function* all(): AsyncGenerator<Batch> {
        if (first) yield first;
        yield* source;
      }
      const counts = { read: 0 };
      const stream = { layout: writer.layout, chunks: packed(all(), schema, writer.layout, counts, run) };
      const { outputs, written } = await writeStream(stream, writer, output, { ...options, inputs }, run);
      const points = { read: counts.read, filtered: 0, thinned: counts.read - written, written };
      return { outputs, crs: schema.crs, points, brokenInputs: 0, warnings: [...run.warnings] };
    });
  } finally {
    await source.return(undefined);
  }
}
