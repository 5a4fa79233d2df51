/** Node hands over replies for as long as they keep coming, and until then hears no signal and runs no timer. */
const LONGEST_TURN_MS = 100;

/**
 * Yields `work(item)` for each item in order, with up to `depth()` of them under way. A failure of `items` itself
 * also keeps its place, so the error reported is the first in input order however the threads were timed.
 */
export async function* mapInOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  work: (item: Item) => Promise<Result>,
  depth: () => number,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  const enqueue = (result: Promise<Result>): void => {
    // It is awaited in its turn; until then its failure must not count as unhandled.
    result.catch(() => undefined);
    underWay.push(result);
  };
  let turnStart = Date.now();
  const next = async (): Promise<Result> => {
    if (Date.now() - turnStart > LONGEST_TURN_MS) {
      await new Promise(setImmediate);
      turnStart = Date.now();
    }
    return underWay.shift() as Promise<Result>;
  };
  for await (const item of guard(items, (error) => enqueue(Promise.reject(error)))) {
    enqueue(work(item));
    while (underWay.length >= depth()) yield await next();
  }
  while (underWay.length > 0) yield await next();
}

async function* guard<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  onError: (error: unknown) => void,
): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    onError(error);
  }
}
