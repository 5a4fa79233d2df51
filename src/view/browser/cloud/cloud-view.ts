// The view of the points. It joins the camera, the streamer, the renderer and the controls.
import { formatCount, MEGABYTE, plural } from '../../../base/format.ts';
import { scaleBar } from '../../../picture/look/ground.ts';
import { VERTEX_BYTES } from '../../cloud/packet.ts';
import type { CloudService } from '../../cloud/service.ts';
import type { CloudState } from '../../page-data.ts';
import { animate, byId, input, setText } from '../dom.ts';
import type { MapPicture } from '../grid.ts';
import { fromAddress, toAddress } from './address.ts';
import { Camera, type CameraPose, SIGHTS } from './camera.ts';
import { ColourPanel } from './colour-panel.ts';
import { type Drape, drapeOf } from './drape.ts';
import { navigate } from './navigation.ts';
import { Renderer, type Scene } from './renderer.ts';
import type { SourceEvents } from './served.ts';
import { type Appetite, CACHE_BUDGETS, Streamer } from './streamer.ts';
import { Tools } from './tools.ts';

/** Pixels between points at the middle of the slider of detail. */
const GAP = 1.5;
/** To save bandwidth, points are this many times as far apart, and nothing is fetched until the camera rests. */
const FRUGAL_GAP = 3;
const REST_MS = 300;
const SCALE_BAR_ROOM = 120;
const NO_WEBGL =
  'The points cannot be drawn, as this browser has no WebGL 2. Turn on its hardware acceleration, or use another.';

export class CloudView implements SourceEvents {
  readonly #canvas = byId<HTMLCanvasElement>('points');
  readonly #redraw = animate(byId('marks'), (context) => this.#draw(context));
  readonly #colours = new ColourPanel(() => this.#changed());
  readonly #tools = new Tools(this.#redraw);
  readonly #markSight: (pose: CameraPose) => void;
  readonly #troubles = new Map<'graphics' | 'server' | 'node', string | undefined>();
  #renderer: Renderer | undefined;
  /** What is drawn, and a better cloud that takes its place once it has loaded. */
  #streamer: Streamer | undefined;
  #next: Streamer | undefined;
  /** Until the user moves, the camera fits whatever there is. */
  #pose: CameraPose | undefined;
  #picture: MapPicture | undefined;
  #drape: Drape | undefined;
  /** A timer that runs while the user is changing the view. */
  #unrest: number | undefined;

  constructor(showsRaster: boolean) {
    this.#markSight = navigate(this.#canvas, {
      scene: () => this.#streamer && this.#sceneOf(this.#streamer),
      cameraAt: (pose) => this.#cameraAt(this.#streamer as Streamer, pose),
      outline: () => (this.#streamer as Streamer).service.facts.outline,
      move: (pose) => {
        this.#pose = pose;
        this.#changed();
      },
      click: (scene, at) => this.#tools.click(scene, (this.#streamer as Streamer).service, at),
    });
    input('with-raster').checked = showsRaster;
    if (matchMedia('(pointer: coarse)').matches) input('budget').value = '1000000';
    for (const id of ['size', 'lighting', 'with-raster', 'detail', 'budget', 'requests', 'frugal'])
      byId(id).oninput = this.#redraw;
    this.#canvas.addEventListener('webglcontextlost', (event) => {
      event.preventDefault();
      this.#renderer = undefined;
      this.#report(
        'graphics',
        'The browser has taken the graphics card away. Reload the page, and choose fewer points.',
      );
    });
    this.#canvas.addEventListener('webglcontextrestored', () => this.#startGraphics());
    addEventListener('hashchange', () => this.#restore());
    this.#startGraphics();
    this.#restore();
  }

  captions({ subtitle, notes }: Pick<CloudState, 'subtitle' | 'notes'>): void {
    setText('points-subtitle', subtitle);
    setText('points-notes', notes.join(' '));
  }

  service(service: CloudService): void {
    this.#next?.close();
    this.#next = new Streamer(service, {
      changed: this.#redraw,
      released: (packet) => this.#renderer?.release(packet),
    });
    this.#redraw();
  }

  lost(message?: string): void {
    this.#report('server', message);
    // Failed nodes are tried again.
    if (!message && this.#streamer?.failure) this.#redraw();
  }

  showRaster(picture: MapPicture): void {
    if (this.#drape) this.#renderer?.release(this.#drape);
    [this.#picture, this.#drape] = [picture, undefined];
    byId('with-raster-row').hidden = false;
    this.#redraw();
  }

  #startGraphics(): void {
    const gl = this.#canvas.getContext('webgl2', {
      alpha: false,
      antialias: false,
      depth: false,
      preserveDrawingBuffer: true,
    });
    this.#renderer = gl ? new Renderer(gl) : undefined;
    this.#report('graphics', gl ? undefined : NO_WEBGL);
    this.#redraw();
  }

  #restore(): void {
    const bookmark = fromAddress(location.hash);
    this.#pose = bookmark.pose;
    this.#colours.restore(bookmark);
    this.#redraw();
  }

  #changed(): void {
    clearTimeout(this.#unrest);
    this.#unrest = setTimeout(() => {
      this.#unrest = undefined;
      history.replaceState(null, '', toAddress({ ...this.#colours.bookmark, pose: this.#pose }));
      if (input('frugal').checked) this.#redraw();
    }, REST_MS);
    this.#redraw();
  }

  #report(kind: 'graphics' | 'server' | 'node', message: string | undefined): void {
    this.#troubles.set(kind, message);
    const worst = this.#troubles.get('graphics') ?? this.#troubles.get('server') ?? this.#troubles.get('node');
    byId('trouble').hidden = !worst;
    setText('trouble', worst ?? '');
  }

  #cameraAt(streamer: Streamer, pose: CameraPose | undefined): Camera {
    const { ground, outline } = streamer.service.facts;
    const at = (given: CameraPose): Camera =>
      new Camera(given, ground, this.#canvas.clientWidth, this.#canvas.clientHeight);
    return at(pose ?? at({ ...SIGHTS['3d'], target: outline[0], distance: 1 }).fitting(outline));
  }

  #sceneOf(streamer: Streamer): Scene {
    const showsRaster = input('with-raster').checked;
    if (showsRaster && this.#picture) this.#drape ??= drapeOf(this.#picture, streamer.service.facts.body);
    return {
      camera: this.#cameraAt(streamer, this.#pose),
      nodes: streamer.drawn,
      colouring: this.#colours.colouring,
      drape: showsRaster ? this.#drape : undefined,
      size: input('size').valueAsNumber,
      isLit: input('lighting').checked,
    };
  }

  get #appetite(): Appetite {
    const isFrugal = input('frugal').checked;
    return {
      budget: Number(input('budget').value),
      gap: (GAP * (isFrugal ? FRUGAL_GAP : 1)) / 2 ** input('detail').valueAsNumber,
      requests: isFrugal && this.#unrest !== undefined ? 0 : Math.max(1, input('requests').valueAsNumber || 1),
      value: this.#colours.colouring.value,
    };
  }

  #draw(context: CanvasRenderingContext2D): void {
    if (!this.#renderer || this.#canvas.clientWidth === 0) return;
    const next = this.#next;
    if (this.#streamer) next?.update(this.#cameraAt(next, this.#pose), this.#appetite);
    if (next && next.missing === 0) {
      this.#streamer?.close();
      [this.#streamer, this.#next] = [next, undefined];
      this.#colours.showCloud(next.service.facts);
    }
    const streamer = this.#streamer;
    if (!streamer) return;
    const appetite = this.#appetite;
    // The server may have dropped a sample that is being replaced.
    streamer.update(this.#cameraAt(streamer, this.#pose), this.#next ? { ...appetite, requests: 0 } : appetite);
    this.#colours.showNodes(streamer.drawn);
    const scene = this.#sceneOf(streamer);
    this.#renderer.draw(scene);
    this.#tools.draw(context, scene, streamer.service);
    this.#showStatus(scene, streamer, appetite);
  }

  #showStatus({ camera, nodes }: Scene, streamer: Streamer, { budget }: Appetite): void {
    const { missing, failure, cachedPoints, service } = streamer;
    const { pixels, label } = scaleBar(service.facts.ground, 1 / camera.scaleAt(0), SCALE_BAR_ROOM);
    const megabytes = (points: number): string => formatCount((points * VERTEX_BYTES) / MEGABYTE);
    const drawn = plural(
      nodes.reduce((sum, { packet }) => sum + packet.count, 0),
      'point',
    );
    const cache = `cache ${megabytes(cachedPoints)} of ${megabytes(CACHE_BUDGETS * budget)} MB`;
    const isBusy = missing > 0 || this.#next !== undefined;
    setText('status', `${isBusy ? 'Loading… · ' : ''}${drawn} drawn · ${cache}`);
    this.#canvas.ariaBusy = String(isBusy);
    byId('points-bar').style.width = `${pixels}px`;
    setText('points-scale', label);
    byId('north').style.rotate = `${-camera.pose.turn}rad`;
    this.#markSight(camera.pose);
    this.#report('node', failure && `Some points cannot be loaded: ${failure}`);
  }
}
