import type { Colour } from '../../picture/look/ramps.ts';

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export const input = (id: string): HTMLInputElement => byId(id);

/** Strings among `children` become text, never markup. */
export function div(
  className: string,
  style: Partial<CSSStyleDeclaration>,
  ...children: (Node | string)[]
): HTMLElement {
  const element = document.createElement('div');
  element.className = className;
  Object.assign(element.style, style);
  element.append(...children);
  return element;
}

export const css = (colour: Colour): string => `#${colour.toString(16).padStart(6, '0')}`;

export const percent = (share: number): string => `${share * 100}%`;

/** Keeps a canvas as sharp as the screen. Returns a function that has it drawn once before the next frame. */
export function animate(canvas: HTMLCanvasElement, draw: (context: CanvasRenderingContext2D) => void): () => void {
  let isDue = false;
  const redraw = (): void => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
      canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
      const context = canvas.getContext('2d') as CanvasRenderingContext2D;
      context.scale(devicePixelRatio, devicePixelRatio);
      draw(context);
    });
  };
  new ResizeObserver(redraw).observe(canvas);
  return redraw;
}

/** A group of buttons of which one is pressed. Returns a function that marks the one with a value, or none. */
export function buttonGroup(id: string, choose: (value: string) => void): (value?: string) => void {
  const buttons = [...byId(id).querySelectorAll('button')];
  const mark = (value?: string): void => {
    for (const button of buttons) button.ariaPressed = String(button.value === value);
  };
  for (const button of buttons) {
    button.onclick = () => {
      mark(button.value);
      choose(button.value);
    };
  }
  return mark;
}

/** Rewriting the same text would drop the user's selection, and have a screen reader say it again. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}
