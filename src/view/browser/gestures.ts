/** Pixels right of and below the centre of a canvas. */
export type Point = readonly [number, number];

export interface Gestures {
  /** `isSecond`: with shift, another button or two fingers. */
  drag(dx: number, dy: number, isSecond: boolean): void;
  zoom(factor: number, about: Point): void;
  reset(): void;
  hover?(at: Point | undefined): void;
  click?(at: Point): void;
  doubleClick?(at: Point): void;
}

const CENTRE: Point = [0, 0];
const ZOOM_STEP = 1.5;
/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4;
const KEY_DRAGS: Readonly<Record<string, Point>> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};
const KEY_ZOOMS: Readonly<Record<string, number>> = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP };

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Mouse, touch, keys, and any buttons that share the canvas's id. */
export function listen(canvas: HTMLCanvasElement, gestures: Gestures): void {
  const pressed = new Map<number, Point>();
  let travelled = 0;
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    return [clientX - left - width / 2, clientY - top - height / 2];
  };

  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    travelled = pressed.size === 0 && event.button === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, pointOf(event));
    gestures.hover?.(pointOf(event));
  };
  canvas.onpointermove = (event) => {
    const [from, to] = [pressed.get(event.pointerId), pointOf(event)];
    if (from) {
      const [, other] = [...pressed].find(([id]) => id !== event.pointerId) ?? [];
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
      if (other) {
        gestures.drag(dx / 2, dy / 2, true);
        const factor = Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1);
        gestures.zoom(factor, [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
      } else gestures.drag(dx, dy, event.shiftKey || event.buttons > 1);
      travelled += distance(from, to);
      pressed.set(event.pointerId, to);
    }
    gestures.hover?.(to);
  };
  canvas.onpointerup = (event) => {
    if (pressed.delete(event.pointerId) && travelled < CLICK_SLACK) gestures.click?.(pointOf(event));
  };
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.ondblclick = (event) => gestures.doubleClick?.(pointOf(event));
  canvas.onpointercancel = (event) => pressed.delete(event.pointerId);
  canvas.onmouseleave = () => gestures.hover?.(undefined);
  canvas.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      gestures.zoom(2 ** (-event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 300 : 8)), pointOf(event));
      gestures.hover?.(pointOf(event));
    },
    { passive: false },
  );
  canvas.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in KEY_DRAGS) gestures.drag(...KEY_DRAGS[event.key], event.shiftKey);
    else if (event.key in KEY_ZOOMS) gestures.zoom(KEY_ZOOMS[event.key], CENTRE);
    else return;
    event.preventDefault();
  };
  const buttons = {
    in: () => gestures.zoom(ZOOM_STEP, CENTRE),
    out: () => gestures.zoom(1 / ZOOM_STEP, CENTRE),
    reset: gestures.reset,
  };
  for (const [name, press] of Object.entries(buttons)) {
    document.getElementById(`${canvas.id}-${name}`)?.addEventListener('click', () => press());
  }
}
