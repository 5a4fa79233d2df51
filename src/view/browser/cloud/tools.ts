// What a click on the points does: read a point, measure, cut a section, or span a box.
import { className } from '../../../picture/look/classes.ts';
import type { CloudService } from '../../cloud/service.ts';
import { type SectionStrip, stripLength } from '../../cloud/strip.ts';
import { buttonGroup, byId, div, input, setText } from '../dom.ts';
import type { Point } from '../gestures.ts';
import { drawMarks } from '../marks.ts';
import { type Camera, positionOf, type Spot } from './camera.ts';
import { boundsBetween, measureBetween, type Readout, widthFor } from './measures.ts';
import { pickPoint } from './pick.ts';
import type { Scene } from './renderer.ts';
import { SectionView } from './section.ts';

/** What to do before the first click, and before the second. */
const HINTS: Readonly<Record<string, readonly string[]>> = {
  point: ['Drag to orbit, right-drag to move. Click a point to read it.'],
  measure: ['Click the first point.', 'Click the second point.'],
  section: ['Click the start of the line.', 'Click the end of the line.'],
  box: ['Click a corner of the box.', 'Click the opposite corner.'],
};
/** Pieces of a line on the screen, so that one that passes behind the eye keeps the part before it. */
const PIECES = 16;

function table(rows: readonly Readout[]): HTMLElement {
  return div('values', {}, ...rows.flatMap(([name, text]) => [div('name', {}, name), div('', {}, text)]));
}

function copyable(text: string): HTMLElement {
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Copy' });
  const code = div('code', {}, text);
  button.onclick = () => {
    getSelection()?.selectAllChildren(code);
    // Where the clipboard is closed to the page, the selection is left for the user to copy.
    navigator.clipboard?.writeText(text).then(
      () => button.replaceChildren('Copied'),
      () => undefined,
    );
  };
  return div('row', {}, code, button);
}

export class Tools {
  readonly #changed: () => void;
  readonly #section = new SectionView(() => this.#reset());
  #tool = 'point';
  #ends: Spot[] = [];
  /** Clicks are answered in their order, though each may wait for the server. */
  #turn = Promise.resolve();

  constructor(changed: () => void) {
    this.#changed = changed;
    buttonGroup('tools', (tool) => {
      this.#tool = tool;
      this.#reset();
    })(this.#tool);
    input('width').onchange = changed;
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.#reset());
    this.#showHint();
  }

  click(scene: Scene, service: CloudService, at: Point): void {
    const [tool, picked] = [this.#tool, pickPoint(scene, at)];
    const answer = async (): Promise<void> => {
      if (tool === 'section' || tool === 'box') {
        // From above, the place clicked is the place meant, whether or not a point is there.
        const under = scene.camera.under(at);
        const isPlan = scene.camera.pose.isFlat && scene.camera.pose.tilt > 1.57;
        return this.#add(isPlan || !picked ? under : picked.position, service);
      }
      if (!picked) return tool === 'point' ? this.#reset() : undefined;
      const values = await service.point(picked.path, picked.index);
      if (tool !== this.#tool) return;
      this.#add(
        positionOf((axis) => Number(values[axis])),
        service,
      );
      const rowOf = (name: string, column: number): Readout => {
        const text = values[column];
        return [name, name === 'classification' && text ? `${text} ${className(Number(text))}` : text || '–'];
      };
      if (tool === 'point') this.#showResult(table(service.facts.dimensions.map(rowOf)));
    };
    this.#turn = this.#turn.then(answer).catch((error) => this.#showResult(div('', {}, error.message)));
  }

  /** Draws the marks over the points, and keeps the section up to date. */
  draw(context: CanvasRenderingContext2D, { camera, colouring }: Scene, service: CloudService): void {
    const [a, b] = this.#ends;
    const width = input('width').valueAsNumber;
    const strip: SectionStrip | undefined =
      this.#tool === 'section' && b ? [a[0], a[1], b[0], b[1], width > 0 ? width : 1] : undefined;
    this.#section.show(service, strip, colouring);
    const { ground } = service.facts;
    let outline = this.#ends;
    if (strip) {
      const half = strip[4] / 2 / (stripLength(strip, ground) || 1);
      const side = [
        ((a[1] - b[1]) * ground.perY * half) / ground.perX,
        ((b[0] - a[0]) * ground.perX * half) / ground.perY,
        0,
      ];
      const beside = (end: Spot, sign: number): Spot => positionOf((axis) => end[axis] + sign * side[axis]);
      outline = [beside(a, 1), beside(b, 1), beside(b, -1), beside(a, -1)];
    } else if (this.#tool === 'box' && b) {
      const z = (a[2] + b[2]) / 2;
      outline = [a, [b[0], a[1], z], b, [a[0], b[1], z]];
    }
    context.translate(camera.width / 2, camera.height / 2);
    drawMarks(context, onScreen(camera, this.#ends), onScreen(camera, outline.flatMap(piecesOf)));
  }

  #add(position: Spot, { facts: { ground } }: CloudService): void {
    this.#ends = this.#ends.length === 1 && this.#tool !== 'point' ? [this.#ends[0], position] : [position];
    const [a, b] = this.#ends;
    if (b && this.#tool === 'measure') this.#showResult(table(measureBetween(this.#ends, ground)));
    else if (b && this.#tool === 'box') this.#showResult(copyable(`--bounds ${boundsBetween(this.#ends)}`));
    else this.#showResult();
    if (b && this.#tool === 'section')
      input('width').value ||= String(widthFor(stripLength([a[0], a[1], b[0], b[1], 0], ground)));
  }

  #reset(): void {
    this.#ends = [];
    this.#showResult();
  }

  #showResult(content?: HTMLElement): void {
    byId('result').hidden = !content;
    byId('result').replaceChildren(content ?? '');
    this.#showHint();
    this.#changed();
  }

  #showHint(): void {
    const hint = HINTS[this.#tool][this.#ends.length] ?? HINTS[this.#tool][0];
    const isTouch = matchMedia('(pointer: coarse)').matches;
    setText('hint', isTouch ? hint.replace('Click', 'Tap').replace(', right-drag to move', '') : hint);
  }
}

function piecesOf(from: Spot, at: number, ring: readonly Spot[]): Spot[] {
  const to = ring[(at + 1) % ring.length];
  return Array.from({ length: PIECES }, (_, piece) =>
    positionOf((axis) => from[axis] + ((to[axis] - from[axis]) * piece) / PIECES),
  );
}

function onScreen(camera: Camera, positions: readonly Spot[]): Point[] {
  return positions.map((position) => camera.toScreen(position)).filter((point) => point !== undefined);
}
