// What a job's bands have in common: each channel is carried once, each accumulator run once, each cell sorted once.

import type { Entries } from '../base/spill/entries.ts';
import { type BandPlan, isSurface } from './methods.ts';
import type { Accumulator } from './statistics/accumulators.ts';
import { isRunning, type OrderStatistic, type RunningStatistic, STATISTICS } from './statistics/table.ts';

/** A number carried with each point: a dimension times a scale, or else the distance to the centre of its cell. */
export interface Channel {
  readonly dimension: string | null;
  readonly scale: number;
  /** Whether a band is a statistic of it. A point with none of these is not binned. */
  isValue: boolean;
}

export interface Output<S> {
  readonly band: number;
  readonly statistic: S;
  readonly parameter: number;
}

export interface RunningPart {
  readonly accumulator: Accumulator;
  /** Indexes into the channels. */
  readonly inputs: readonly number[];
  readonly parameter: number;
  readonly outputs: Output<RunningStatistic>[];
}

export interface OrderedPart {
  readonly channel: number;
  /** Those that need the input's order come first. */
  readonly outputs: Output<OrderStatistic>[];
}

export interface Recipe {
  readonly bands: readonly BandPlan[];
  readonly channels: readonly Channel[];
  readonly running: readonly RunningPart[];
  readonly ordered: readonly OrderedPart[];
  /** Of running state. */
  readonly bytesPerCell: number;
}

export function recipeFor(bands: readonly BandPlan[]): Recipe {
  const channels = new Map<string, Channel>();
  const running = new Map<string, RunningPart>();
  const ordered = new Map<number, OrderedPart>();
  const accumulators = [...new Set(Object.values(STATISTICS).map(({ needs }) => needs))];
  const channelOf = (dimension: string | null, scale: number, isValue: boolean): number => {
    const channel = intern(channels, JSON.stringify([dimension, scale]), { dimension, scale, isValue });
    channel.isValue ||= isValue;
    return [...channels.values()].indexOf(channel);
  };
  bands.forEach(({ dimension, scale, parameter, statistic: key }, band) => {
    const statistic = STATISTICS[key];
    const channel = channelOf(dimension, scale, true);
    if (!isRunning(statistic)) {
      const { outputs } = intern(ordered, channel, { channel, outputs: [] });
      outputs.splice(statistic.needs === 'input order' ? 0 : outputs.length, 0, { band, statistic, parameter });
      return;
    }
    const accumulator = statistic.needs;
    const extras = (accumulator.extras ?? []).map((name) => channelOf(name === 'distance' ? null : name, 1, false));
    const name = `${accumulators.indexOf(accumulator)} ${channel} ${accumulator.perParameter && parameter}`;
    const { outputs } = intern(running, name, { accumulator, inputs: [channel, ...extras], parameter, outputs: [] });
    outputs.push({ band, statistic, parameter });
  });
  return {
    bands,
    channels: [...channels.values()],
    running: [...running.values()],
    ordered: [...ordered.values()],
    bytesPerCell: [...running.values()].reduce((bytes, { accumulator }) => bytes + 8 * accumulator.width, 0),
  };
}

/** The dimensions that the bands are computed from. */
export function dimensionsOfBands(bands: readonly BandPlan[]): string[] {
  const extras = recipeFor(bands.filter((band) => !isSurface(band))).channels.flatMap(
    ({ dimension }) => dimension ?? [],
  );
  return [...new Set([...bands.map(({ dimension }) => dimension), ...extras])];
}

function intern<Key, Value>(map: Map<Key, Value>, key: Key, fresh: Value): Value {
  if (!map.has(key)) map.set(key, fresh);
  return map.get(key) as Value;
}

/** The running state of one block: an array for each running part of its recipe. */
export type RunningState = readonly Float64Array[];

export function newState({ running }: Recipe, cells: number): RunningState {
  // A fresh page that is read before it is written faults twice, and the second time interrupts every other thread.
  return running.map(({ accumulator }) => new Float64Array(cells * accumulator.width).fill(0));
}

export function accumulate(
  { running }: Recipe,
  state: RunningState,
  entries: Entries,
  start: number,
  end: number,
): void {
  for (let at = 0; at < running.length; at++) {
    const { accumulator, inputs, parameter } = running[at];
    const channels = inputs.map((input) => entries.channels[input]);
    accumulator.add(state[at], entries.cells, channels, start, end, parameter);
  }
}
