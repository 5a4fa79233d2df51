// A cloud that has been decoded once into the spill store, for the stages that need a point's neighbours. They lay
// their answers over it, and what follows them reads it as an ordinary cloud, in input order.

import type { Run } from '../../base/run.ts';
import { type Spilled, type SpillHandle, SpillStore, spill } from '../../base/spill/store.ts';
import { type Box, grownBox, NOWHERE, unionOf } from '../../region/box.ts';
import type { Polygon } from '../../region/polygon/edges.ts';
import type { Cloud, Member } from '../cloud-types.ts';
import { AXES } from '../dimensions.ts';
import { planReading, type ReadRequest, readCloud } from '../read-cloud.ts';
import type { RecordLayout } from '../records/layout.ts';
import type { PointSource } from '../source.ts';
import type { HeldOrder } from './decode.ts';
import { holdTask } from './hold-task.ts';
import { MARKED_DIMENSIONS, type Takers, takersTable } from './marks.ts';
import { type HeldPart, marksOf } from './part.ts';

const MEMORY_SHARE = 1 / 8;

export interface HoldRequest extends Omit<ReadRequest, 'measure'> {
  /** Inputs and parts that are known to miss this are not read. */
  readonly window?: Box;
  readonly outline?: Polygon;
}

export async function holdCloud(cloud: Cloud, request: HoldRequest, run: Run): Promise<HeldCloud> {
  const { optional = [], window, outline } = request;
  const dimensions = [...new Set([...AXES, ...request.dimensions])];
  const reading = planReading(
    cloud,
    { ...request, dimensions, optional: [...optional, ...MARKED_DIMENSIONS], measure: 'xyz' },
    run,
  );
  const store = run.own(new SpillStore(run.memory * MEMORY_SHARE, run.tmp));
  const job = run.pool.open(holdTask, { reading, width: dimensions.length + optional.length, store: store.handle });
  const parts: HeldPart[] = [];
  const layouts = new Map<number, RecordLayout | undefined>();
  const work: typeof job.run = (order) => {
    layouts.set(order.member, order.layout);
    return job.run(order);
  };
  try {
    for await (const { output } of readCloud(cloud, { stage: 'reading', reading, window, outline, work }, run))
      parts.push(output.part);
  } finally {
    await job.close();
  }
  return new HeldCloud(cloud, store, parts, request.dimensions, layouts);
}

export class HeldCloud {
  readonly origin: Cloud;
  parts: readonly HeldPart[];
  readonly #store: SpillStore;
  readonly #asked: readonly string[];
  /** Of the records that are held of each input. */
  readonly #layouts: ReadonlyMap<number, RecordLayout | undefined>;
  /** The dimensions that stages have given to every point. */
  readonly #added = new Set<string>();

  constructor(
    origin: Cloud,
    store: SpillStore,
    parts: readonly HeldPart[],
    asked: readonly string[],
    layouts: ReadonlyMap<number, RecordLayout | undefined>,
  ) {
    this.origin = origin;
    this.parts = parts;
    this.#store = store;
    this.#asked = asked;
    this.#layouts = layouts;
  }

  get store(): SpillHandle {
    return this.#store.handle;
  }

  /** Of the points that are held. */
  get extent(): Box {
    return this.parts.map(({ box }) => box).reduce(unionOf, NOWHERE);
  }

  /** The number of the points that take part, in each input. */
  countsOf(takers: Takers): number[] {
    const table = takersTable(takers);
    const counts = this.origin.members.map(() => 0);
    for (const part of this.parts) counts[part.member] += countTaking(marksOf(this.store, part), table);
    return counts;
  }

  countOf(takers: Takers): number {
    return this.countsOf(takers).reduce((sum, count) => sum + count, 0);
  }

  /** `pieces` has the rows that were found for each part. With `replaces`, a point without a row has no value. An answer without a name is no dimension. */
  lay(names: readonly string[], pieces: readonly (readonly Spilled[])[], replaces: boolean): void {
    for (const name of names) if (name) this.#added.add(name);
    this.parts = this.parts.map((part, at) => ({
      ...part,
      columns: new Map([...part.columns].filter(([name]) => !(replaces && names.includes(name)))),
      answers: [...part.answers, { names, pieces: pieces[at] }],
    }));
  }

  /** Lets `change` edit the marks of each part in turn. */
  async remark(change: (marks: Uint16Array, part: number) => void, run: Run): Promise<void> {
    const parts: HeldPart[] = [];
    for (const [at, part] of this.parts.entries()) {
      const marks = marksOf(this.store, part);
      change(marks, at);
      parts.push({ ...part, marks: spill(this.store, marks) });
      if (at % 64 === 63) await run.checkpoint();
    }
    this.parts = parts;
  }

  /** From now on every point has a class. */
  addClasses(): void {
    this.#added.add('classification');
  }

  /** The points as they are now. `drift` is how far a stage may have moved one. */
  asCloud(drift = 0): Cloud {
    const byMember = this.origin.members.map((): HeldPart[] => []);
    for (const part of this.parts) byMember[part.member].push(part);
    const members = this.origin.members.map(({ name, count, estimatedCount, bounds }, at): Member => {
      const source = this.#sourceOf(name, byMember[at]);
      return { name, count, estimatedCount, bounds: bounds && grownBox(bounds, drift), open: async () => source };
    });
    return { ...this.origin, members, moves: undefined, rereadable: true, close: async () => undefined };
  }

  close(): void {
    this.#store.close();
  }

  #sourceOf(name: string, parts: readonly HeldPart[]): PointSource {
    const { store } = this;
    const dimensions = [...new Set([...AXES, ...(parts[0]?.columns.keys() ?? this.#asked), ...this.#added])];
    const layout = this.#layouts.get(parts[0]?.member);
    return {
      name,
      header: { format: 'columns', version: null, count: null, bounds: null, crs: this.origin.crs, dimensions },
      layout: layout && { ...layout, implied: [] },
      size: null,
      estimatedCount: null,
      rereadable: true,
      async *parts(): AsyncGenerator<HeldOrder> {
        for (const [at, held] of parts.entries())
          yield { decoder: 'held', name, count: held.count, done: (at + 1) / parts.length, held, store };
      },
      close: async () => undefined,
    };
  }
}

function countTaking(marks: Uint16Array, table: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < marks.length; i++) count += table[marks[i]];
  return count;
}
