import type { PartOrder, PartReport } from '../batch-reader.ts';
import type { Selection } from './selection.ts';

/** Tells each part where it starts in the whole input. */
export class Positions {
  /** From the first point that is taken to the last. */
  readonly length: number;
  readonly #start: number;
  #passedOver = 0;
  #next: Promise<number> = Promise.resolve(0);

  constructor({ start = 0, every = 1, count = Infinity }: Selection) {
    this.#start = start;
    this.length = (count - 1) * every + 1;
  }

  isDoneAfter(pointsRead: number): boolean {
    return this.#passedOver + pointsRead >= this.#start + this.length;
  }

  /** A part that ends before the start is not read. After one that does not know its count, the next has to wait. */
  inTurn<Output extends { readonly report: PartReport }>(
    order: PartOrder,
    work: (order: PartOrder) => Promise<Output>,
  ): Promise<Output | undefined> {
    const { count } = order.part;
    const position = this.#next;
    const output = position.then((first) => {
      if (count === undefined || first + count > this.#start) return work({ ...order, first });
      this.#passedOver += count;
      return undefined;
    });
    this.#next = position.then(
      async (first) => first + (count ?? (await output.catch(() => undefined))?.report.read ?? 0),
    );
    return output;
  }
}
