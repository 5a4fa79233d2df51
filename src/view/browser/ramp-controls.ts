// The choice of a ramp and of its range.
import { rampOf } from '../../picture/look/ramps.ts';
import { formatOnRamp, RAMPS, type RampStyle, type Style } from '../../picture/look/style.ts';
import { byId, input } from './dom.ts';

const CHOICES: Readonly<Record<string, Uint32Array>> = {
  Terrain: RAMPS.elevation,
  Viridis: RAMPS.quantity,
  Grey: rampOf([0x303030, 0xffffff]),
  Heat: rampOf([0x2a1458, 0x7a2180, 0xc83e62, 0xf48140, 0xfbd14b, 0xfdfbc8]),
  Rainbow: rampOf([0x3b3fc4, 0x2a8fe8, 0x22c9b0, 0x7fdc4a, 0xf2d335, 0xf58227, 0xd2281e]),
  Diverging: RAMPS.difference,
};

export class RampControls {
  readonly #prefix: string;
  #style: RampStyle | undefined;

  /** `prefix` starts the ids of the controls. */
  constructor(prefix: string, changed: (style: RampStyle) => void) {
    this.#prefix = prefix;
    const picker = byId<HTMLSelectElement>(`${prefix}ramp`);
    const change = (part: Partial<RampStyle>): void => {
      this.#style &&= { ...this.#style, ...part };
      if (this.#style) changed(this.#style);
    };
    picker.append(...Object.keys(CHOICES).map((name) => new Option(name)));
    picker.onchange = () => change({ ramp: CHOICES[picker.value] });
    const limits = [input(`${prefix}low`), input(`${prefix}high`)];
    for (const limit of limits) {
      limit.oninput = () => {
        const [low, high] = limits.map(({ valueAsNumber }) => valueAsNumber);
        if (low < high) change({ low, high });
      };
    }
  }

  /** A style of classes, or of one value, has no range to choose. */
  show(style: Style | undefined): void {
    this.#style = style && style.kind !== 'classes' && style.low < style.high ? style : undefined;
    byId(`${this.#prefix}limits`).hidden = !this.#style;
    if (!this.#style) return;
    input(`${this.#prefix}ramp`).value = rampName(this.#style);
    for (const limit of ['low', 'high'] as const)
      input(this.#prefix + limit).value = formatOnRamp(this.#style, this.#style[limit]);
  }
}

export function rampNamed(name: string): Uint32Array | undefined {
  return Object.hasOwn(CHOICES, name) ? CHOICES[name] : undefined;
}

export function rampName({ kind, ramp: colours = RAMPS[kind] }: RampStyle): string {
  return Object.keys(CHOICES).find((name) => CHOICES[name] === colours) ?? '';
}
