import { formatNumber } from '../../base/format.ts';
import type { PageGrid } from '../page-data.ts';
import { animate, byId } from './dom.ts';
import { listen, type Point } from './gestures.ts';
import { drawVoxels, project, type ScreenMapping, type Vector, type Voxels } from './voxels.ts';

interface Camera {
  /** Radians: the turn about the vertical, and the height of the eye above the horizon. */
  readonly turn: number;
  readonly tilt: number;
  readonly zoom: number;
  /** Pixels. */
  readonly shift: Point;
}

const HOME: Camera = { turn: 0.5, tilt: 0.55, zoom: 1, shift: [0, 0] };
const RADIANS_PER_PIXEL = 0.008;
const STEEPEST = 1.55;
const LEAST_ZOOM = 0.25;
const LARGEST_VOXEL = 80;
const CORNERS: readonly Point[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** The 3D view: the voxels in a box, true to scale, with the level that the map shows outlined. */
export class OrbitView {
  readonly #canvas = byId<HTMLCanvasElement>('orbit');
  readonly #image = document.createElement('canvas');
  readonly #redraw = animate(this.#canvas, (context) => this.#draw(context));
  readonly #page: PageGrid;
  /** Along x, y and z: the length of a voxel of the page, and how many of them span the volume. */
  readonly #voxel: number[];
  readonly #counts: number[];
  readonly #diagonal: number;
  #camera = HOME;
  #voxels: Voxels | undefined;
  #level = 0;

  constructor(page: PageGrid) {
    const { region, block, ground } = page;
    this.#page = page;
    this.#counts = [region.cols / block.cols, region.rows / block.rows, region.levels / block.levels];
    this.#voxel = [
      region.xresolution * block.cols * ground.perX,
      region.yresolution * block.rows * ground.perY,
      region.zresolution * block.levels,
    ];
    this.#diagonal = Math.hypot(...this.#voxel.map((length, axis) => length * this.#counts[axis]));
    listen(this.#canvas, {
      drag: (dx, dy, withShift) => {
        const { turn, tilt, shift } = this.#camera;
        const tilted = Math.max(-STEEPEST, Math.min(tilt + dy * RADIANS_PER_PIXEL, STEEPEST));
        this.#move(
          withShift ? { shift: [shift[0] + dx, shift[1] + dy] } : { turn: turn + dx * RADIANS_PER_PIXEL, tilt: tilted },
        );
      },
      zoom: (factor, [x, y]) => {
        const { zoom, shift } = this.#camera;
        const most = Math.max(1, (zoom * LARGEST_VOXEL) / (this.#scale * Math.max(...this.#voxel)));
        const next = Math.max(LEAST_ZOOM, Math.min(zoom * factor, most));
        this.#move({ zoom: next, shift: [x + ((shift[0] - x) * next) / zoom, y + ((shift[1] - y) * next) / zoom] });
      },
      reset: () => this.#move(HOME),
    });
  }

  show(voxels: Voxels): void {
    this.#voxels = voxels;
    this.#redraw();
  }

  markLevel(level: number): void {
    this.#level = level;
    this.#redraw();
  }

  /** Pixels to a unit of length. */
  get #scale(): number {
    return (
      (Math.min(this.#canvas.clientWidth * 0.95, this.#canvas.clientHeight * 1.1) * this.#camera.zoom) / this.#diagonal
    );
  }

  #move(change: Partial<Camera>): void {
    this.#camera = { ...this.#camera, ...change };
    this.#redraw();
  }

  /** `density` is the image's pixels to one of the page's. */
  #projection(density: number): ScreenMapping {
    const { turn, tilt, shift } = this.#camera;
    const [dx, dy, dz] = this.#voxel.map((length) => length * this.#scale * density);
    const view = (east: number, north: number, up: number): Vector => {
      const away = east * Math.sin(turn) + north * Math.cos(turn);
      const right = east * Math.cos(turn) - north * Math.sin(turn);
      return [right, -away * Math.sin(tilt) - up * Math.cos(tilt), up * Math.sin(tilt) - away * Math.cos(tilt)];
    };
    const steps = [view(dx, 0, 0), view(0, -dy, 0), view(0, 0, dz)] as const;
    const [x, y] = [this.#canvas.clientWidth / 2 + shift[0], this.#canvas.clientHeight / 2 + shift[1]];
    const [cols, rows, levels] = this.#counts;
    return {
      steps,
      origin: project({ steps, origin: [x * density, y * density, 0] }, -cols / 2, -rows / 2, -levels / 2),
    };
  }

  #draw(context: CanvasRenderingContext2D): void {
    if (!this.#voxels) return;
    const { clientWidth, clientHeight, width, height } = this.#canvas;
    const { bottom, top } = this.#page.region;
    const [cols, rows, levels] = this.#counts;
    const projection = this.#projection(1);
    const at = ([east, south]: Point, level: number): Vector => project(projection, east * cols, south * rows, level);
    const stroke = (colour: string, ...points: Vector[]): void => {
      context.strokeStyle = colour;
      context.beginPath();
      for (const [x, y] of points) context.lineTo(x, y);
      context.closePath();
      context.stroke();
    };
    const ring = (level: number): Vector[] => CORNERS.map((corner) => at(corner, level));

    for (const level of [0, levels]) stroke('#aab2bd', ...ring(level));
    for (const corner of CORNERS) stroke('#aab2bd', at(corner, 0), at(corner, levels));
    const shown = ring(Math.min(this.#level + 0.5, levels));
    stroke('#e0301e', ...shown);

    Object.assign(this.#image, { width, height });
    this.#image
      .getContext('2d')
      ?.putImageData(drawVoxels(this.#voxels, this.#projection(devicePixelRatio), width, height), 0, 0);
    context.drawImage(this.#image, 0, 0, clientWidth, clientHeight);

    // The two edges at the nearest corner pass in front of the voxels.
    const nearest = shown.indexOf(shown.toSorted((a, b) => b[2] - a[2])[0]);
    for (const next of [1, 3]) stroke('#e0301e', shown[nearest], shown[(nearest + next) % 4]);

    const [leftmost] = CORNERS.toSorted((a, b) => at(a, 0)[0] - at(b, 0)[0]);
    Object.assign(context, { font: '12px system-ui, sans-serif', fillStyle: '#1f2630', textAlign: 'center' });
    const label = (text: string, [x, y]: Vector, below: number): void => context.fillText(text, x, y + below);
    label(`z ${formatNumber(top)}`, at(leftmost, levels), -8);
    label(`z ${formatNumber(bottom)}`, at(leftmost, 0), 18);
    label('N', at([0.5, -0.05], levels), 0);
  }
}
