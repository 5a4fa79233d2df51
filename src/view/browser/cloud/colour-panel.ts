// The choice of colours for the points, their legend, and the classes that switch on and off.
import { classColour, className, formatShare } from '../../../picture/look/classes.ts';
import { stretchOf } from '../../../picture/look/stretch.ts';
import type { RampStyle } from '../../../picture/look/style.ts';
import type { CloudFacts } from '../../cloud/service.ts';
import { byId, css, div } from '../dom.ts';
import { showLegend } from '../legend.ts';
import { RampControls, rampName, rampNamed } from '../ramp-controls.ts';
import type { Bookmark } from './address.ts';
import { type Colouring, valueReader } from './colouring.ts';
import type { DrawnNode } from './streamer.ts';

const NAMED: Readonly<Record<string, { label: string; mode: Colouring['mode']; ramp?: string }>> = {
  z: { label: 'Height', mode: 'height', ramp: 'Terrain' },
  rgb: { label: 'True colour', mode: 'rgb' },
  classification: { label: 'Class', mode: 'class' },
  intensity: { label: 'Intensity', mode: 'value', ramp: 'Grey' },
};
const named = (choice: string): Partial<(typeof NAMED)[string]> => (Object.hasOwn(NAMED, choice) ? NAMED[choice] : {});
/** With fewer classes than this, heights make the better first picture. */
const MANY_CLASSES = 4;
/** A ramp is stretched over about this many values of the coarsest nodes. */
const STRETCH_VALUES = 100_000;

export class ColourPanel {
  /** Its `value` stays as it is while no ramp needs it, so that the nodes need not be fetched again. */
  colouring: Colouring;
  readonly #picker = byId<HTMLSelectElement>('colour');
  readonly #ramps: RampControls;
  readonly #changed: () => void;
  readonly #shares = new Map<number, HTMLElement>();
  /** What the user has chosen; the rest follows the points. */
  #chosen: Omit<Bookmark, 'hidden'> = {};
  #facts: CloudFacts | undefined;
  #values: number[] = [];
  /** How many nodes `#values` are from. */
  #stretchedOver = 0;

  constructor(changed: () => void) {
    this.#changed = changed;
    this.colouring = { mode: 'height', value: 'intensity', hidden: new Set() };
    this.#ramps = new RampControls('points-', (style) => {
      this.#chosen = { colour: this.#picker.value, ramp: rampName(style), range: [style.low, style.high] };
      this.#setStyle(style);
      changed();
    });
    this.#picker.onchange = () => {
      this.restore({ colour: this.#picker.value, hidden: [...this.colouring.hidden] });
      changed();
    };
  }

  get bookmark(): Bookmark {
    return { ...this.#chosen, hidden: [...this.colouring.hidden] };
  }

  restore({ colour, ramp, range, hidden }: Bookmark): void {
    this.#chosen = { colour, ramp, range };
    this.colouring = { ...this.colouring, hidden: new Set(hidden) };
    for (const box of byId('classes').querySelectorAll('input')) box.checked = !hidden.includes(Number(box.value));
    this.#choose(colour);
  }

  showCloud(facts: CloudFacts): void {
    const offered = [...(facts.hasColour ? ['rgb'] : []), ...facts.dimensions];
    const choices = new Set([...Object.keys(NAMED).filter((name) => offered.includes(name)), ...offered]);
    this.#facts = facts;
    this.#picker.replaceChildren(...[...choices].map((name) => new Option(named(name).label ?? name, name)));
    byId('classes-section').hidden = !choices.has('classification');
    this.#choose(this.#chosen.colour);
  }

  /** Brings the legend up to date with the nodes about to be drawn. */
  showNodes(nodes: readonly DrawnNode[]): void {
    if (nodes.length === 0) return;
    const isFirst = this.#shares.size === 0;
    this.#showClasses(nodes);
    if (isFirst) this.#choose(this.#chosen.colour);
    const { mode, value, style } = this.colouring;
    if (mode === 'rgb' || mode === 'class') return;
    const ready = nodes.filter((node) => node.packet.count > 0 && (mode === 'height' || node.value === value));
    // The coarsest nodes together are an even sample, so the ramp is stretched again as more of them come.
    const coarsest = ready.filter(({ path }) => path.length === ready[0].path.length);
    if (coarsest.length <= (style ? this.#stretchedOver : 0)) return;
    this.#stretchedOver = coarsest.length;
    const stride = Math.ceil(coarsest.reduce((sum, { packet }) => sum + packet.count, 0) / STRETCH_VALUES);
    this.#values = coarsest.flatMap(({ packet }) => {
      const valueAt = valueReader(packet, mode);
      return Array.from({ length: Math.ceil(packet.count / stride) }, (_, at) => valueAt(at * stride));
    });
    const stretch = stretchOf(this.#values);
    const { ramp = named(this.#picker.value).ramp ?? '', range: [low, high] = [stretch.low, stretch.high] } =
      this.#chosen;
    this.#setStyle({ kind: 'quantity', ...stretch, low, high, ramp: rampNamed(ramp) });
    this.#ramps.show(this.colouring.style);
  }

  #choose(wanted: string | undefined): void {
    const byDefault = this.#facts?.hasColour ? 'rgb' : this.#shares.size >= MANY_CLASSES ? 'classification' : 'z';
    const choice = wanted && [...this.#picker.options].some(({ value }) => value === wanted) ? wanted : byDefault;
    const { mode = 'value' } = named(choice);
    this.#picker.value = choice;
    this.colouring = { mode, value: mode === 'value' ? choice : this.colouring.value, hidden: this.colouring.hidden };
    byId('points-legend').replaceChildren();
    this.#ramps.show(undefined);
  }

  #setStyle(style: RampStyle): void {
    this.colouring = { ...this.colouring, style };
    showLegend('points-legend', style, this.#values);
  }

  /** A class stays listed once it has been seen, so the list does not jump as the view moves. */
  #showClasses(nodes: readonly DrawnNode[]): void {
    const counts = new Float64Array(256);
    for (const { packet } of nodes)
      for (const [code, count] of Object.entries(packet.classes)) counts[Number(code)] += count;
    const total = counts.reduce((sum, count) => sum + count);
    for (const [code, count] of counts.entries()) {
      if (count > 0 && !this.#shares.has(code)) this.#addClass(code);
      this.#shares.get(code)?.replaceChildren(count > 0 ? formatShare(count / total) : '–');
    }
  }

  #addClass(code: number): void {
    const box = Object.assign(document.createElement('input'), {
      type: 'checkbox',
      value: code,
      checked: !this.colouring.hidden.has(code),
    });
    box.oninput = () => {
      const others = [...this.colouring.hidden].filter((other) => other !== code);
      this.colouring = { ...this.colouring, hidden: new Set(box.checked ? others : [...others, code]) };
      this.#changed();
    };
    const row = Object.assign(document.createElement('label'), { className: 'class switch' });
    const share = div('share', {});
    row.append(box, div('swatch', { background: css(classColour(code)) }), `${code} ${className(code)}`, share);
    const before = [...this.#shares.keys()].filter((other) => other < code).length;
    byId('classes').insertBefore(row, byId('classes').children[before] ?? null);
    this.#shares.set(code, share);
  }
}
