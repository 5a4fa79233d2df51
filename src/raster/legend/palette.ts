import { type Channels, type ColorRule, channelsOf } from './legend.ts';

export interface Stop {
  readonly value: number;
  readonly channels: Channels;
}

/** Colour rules, ready for looking values up. */
export class Palette {
  /** From the lowest. Two of one value make a step. */
  readonly stops: readonly Stop[];
  readonly #null: Channels | undefined;
  readonly #beyond: Channels | undefined;

  constructor(rules: readonly ColorRule[]) {
    const special = (value: string): Channels | undefined => {
      const rule = rules.findLast((any) => any.value === value);
      return rule && channelsOf(rule.color);
    };
    [this.#null, this.#beyond] = [special('nv'), special('default')];
    this.stops = rules
      .flatMap(({ value, color }) => (typeof value === 'number' ? { value, channels: channelsOf(color) } : []))
      .sort((a, b) => a.value - b.value);
  }

  /** Undefined where no rule applies. A blend is cut to whole numbers, as GRASS cuts it. */
  at(value: number): Channels | undefined {
    if (Number.isNaN(value)) return this.#null;
    const { stops } = this;
    let [low, high] = [0, stops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (stops[middle].value <= value) low = middle + 1;
      else high = middle;
    }
    const [below, above] = [stops[low - 1], stops[low]];
    if (below?.value === value) return below.channels;
    if (!below || !above) return this.#beyond;
    const [along, span] = [value - below.value, above.value - below.value];
    return below.channels.map((from, at) => from + Math.trunc((along * (above.channels[at] - from)) / span));
  }
}
