import { scaleBar } from '../../picture/look/ground.ts';
import type { PageGrid } from '../page-data.ts';
import { animate, byId } from './dom.ts';
import { listen, type Point } from './gestures.ts';
import { drawMarks } from './marks.ts';

/** A place on the map, and the cell of the page that holds it. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly col: number;
  readonly row: number;
}

export interface MapEvents {
  /** Without a place when the pointer is off the grid. */
  hover(place?: Place): void;
  click(place: Place): void;
}

/** The share of the canvas that the whole grid takes. */
const FIT = 0.94;
const LEAST_ZOOM = 0.25;
const LARGEST_CELL = 300;
const SCALE_BAR_ROOM = 160;

/** The map: an image of one pixel per cell that pans and zooms. */
export class MapView {
  readonly #canvas = byId<HTMLCanvasElement>('map');
  readonly #image = document.createElement('canvas');
  readonly #redraw = animate(this.#canvas, (context) => this.#draw(context));
  readonly #page: PageGrid;
  /** The coordinates at the centre of the canvas. */
  #centre: Point = [0, 0];
  /** 1 fits the grid to the canvas. */
  #zoom = 1;
  #marked: Place | undefined;
  #line: readonly Place[] = [];

  constructor(page: PageGrid, events: MapEvents) {
    this.#page = page;
    this.#reset();
    listen(this.#canvas, {
      drag: (dx, dy) => this.#moveTo(this.#coordinatesOf([-dx, -dy])),
      zoom: (factor, about) => this.#zoomBy(factor, about),
      reset: () => this.#reset(),
      hover: (at) => events.hover(at && this.#placeOf(at)),
      click: (at) => {
        const place = this.#placeOf(at);
        if (place) events.click(place);
      },
    });
  }

  show(image: ImageData): void {
    this.#image.width = image.width;
    this.#image.height = image.height;
    this.#image.getContext('2d')?.putImageData(image, 0, 0);
    this.#redraw();
  }

  mark(place: Place): void {
    this.#marked = place;
    this.#redraw();
  }

  /** The ends of a profile, or just its start. */
  showLine(ends: readonly Place[]): void {
    this.#line = ends;
    this.#redraw();
  }

  /** Pixels to a unit of x and of y. */
  get #scale(): Point {
    const { region, ground } = this.#page;
    const across = this.#canvas.clientWidth / ((region.east - region.west) * ground.perX);
    const down = this.#canvas.clientHeight / ((region.north - region.south) * ground.perY);
    const perLength = (Math.min(across, down) || 1) * FIT * this.#zoom;
    return [perLength * ground.perX, perLength * ground.perY];
  }

  /** The pixels that a cell of the page takes. */
  get #cellSize(): Point {
    const { region, block } = this.#page;
    return [region.xresolution * block.cols * this.#scale[0], region.yresolution * block.rows * this.#scale[1]];
  }

  #coordinatesOf([right, down]: Point): Point {
    return [this.#centre[0] + right / this.#scale[0], this.#centre[1] - down / this.#scale[1]];
  }

  #placeOf(at: Point): Place | undefined {
    const { region, block } = this.#page;
    const [x, y] = this.#coordinatesOf(at);
    const [col, row] = [(x - region.west) / region.xresolution, (region.north - y) / region.yresolution];
    if (!(col >= 0 && col < region.cols && row >= 0 && row < region.rows)) return undefined;
    return { x, y, col: Math.floor(col / block.cols), row: Math.floor(row / block.rows) };
  }

  #moveTo(centre: Point): void {
    this.#centre = centre;
    this.#redraw();
  }

  #zoomBy(factor: number, about: Point): void {
    const before = this.#coordinatesOf(about);
    const most = Math.max(2, (this.#zoom * LARGEST_CELL) / Math.min(...this.#cellSize));
    this.#zoom = Math.max(LEAST_ZOOM, Math.min(this.#zoom * factor, most));
    const after = this.#coordinatesOf(about);
    this.#moveTo([this.#centre[0] + before[0] - after[0], this.#centre[1] + before[1] - after[1]]);
  }

  #reset(): void {
    const { west, east, south, north } = this.#page.region;
    this.#zoom = 1;
    this.#moveTo([(west + east) / 2, (south + north) / 2]);
  }

  #draw(context: CanvasRenderingContext2D): void {
    const { region, block, ground } = this.#page;
    const [cellWidth, cellHeight] = this.#cellSize;
    const [width, height] = [(region.cols / block.cols) * cellWidth, (region.rows / block.rows) * cellHeight];
    context.translate(
      this.#canvas.clientWidth / 2 + (region.west - this.#centre[0]) * this.#scale[0],
      this.#canvas.clientHeight / 2 - (region.north - this.#centre[1]) * this.#scale[1],
    );
    context.fillStyle = 'white';
    context.fillRect(0, 0, width, height);
    context.imageSmoothingEnabled = Math.min(cellWidth, cellHeight) * devicePixelRatio < 2;
    context.imageSmoothingQuality = 'high';
    context.drawImage(this.#image, 0, 0, region.cols / block.cols, region.rows / block.rows, 0, 0, width, height);
    context.strokeStyle = '#566070';
    context.strokeRect(-0.5, -0.5, width + 1, height + 1);
    if (this.#marked) {
      const { col, row } = this.#marked;
      context.strokeStyle = '#e0301e';
      context.lineWidth = 2;
      context.strokeRect(col * cellWidth - 2, row * cellHeight - 2, cellWidth + 4, cellHeight + 4);
    }
    const [perX, perY] = this.#scale;
    drawMarks(
      context,
      this.#line.map(({ x, y }) => [(x - region.west) * perX, (region.north - y) * perY]),
    );
    const { pixels, label } = scaleBar(ground, ground.perX / this.#scale[0], SCALE_BAR_ROOM);
    byId('scale-bar').style.width = `${pixels}px`;
    byId('scale-label').textContent = label;
  }
}
