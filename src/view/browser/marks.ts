import type { Point } from './gestures.ts';

/** Dots at `ends`, and a line through `outline`. A dark rim keeps them clear on any colour. */
export function drawMarks(context: CanvasRenderingContext2D, ends: readonly Point[], outline = ends): void {
  for (const [colour, width] of [
    ['#10141a', 4.5],
    ['#ffd43b', 2],
  ] as const) {
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: width, lineJoin: 'round' });
    context.beginPath();
    for (const [x, y] of outline) context.lineTo(x, y);
    context.closePath();
    context.stroke();
    for (const [x, y] of ends) {
      context.beginPath();
      context.arc(x, y, 3 + width / 2, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
