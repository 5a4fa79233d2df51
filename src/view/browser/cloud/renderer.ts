// Draws the points, and perhaps a surface, into textures; then lights them onto the canvas.
import type { Packet } from '../../cloud/packet.ts';
import { type Camera, positionOf, type Spot } from './camera.ts';
import { type Colouring, paletteOf } from './colouring.ts';
import type { Drape } from './drape.ts';
import { compile, type GlProgram, textureOn, type Uploaded, upload } from './gl.ts';
import { LIGHT_FRAGMENT, LIGHT_VERTEX, MODES, OCTAVES, POINT_FRAGMENT, POINT_VERTEX } from './shaders.ts';
import type { DrawnNode } from './streamer.ts';

const BACKGROUND = [0.086, 0.106, 0.137, 1] as const;
/** Points this many spacings wide nearly close a surface. They stay between these pixels. */
export const POINT_WIDTH = 1.3;
export const POINT_PIXELS = [1.6, 6] as const;
/** How dark a step gets, for each doubling of the distance. */
const SHADE = 160;
const SHARPEST = 2;
/** Units of the textures. */
const [PALETTE, COLOURS, DEPTHS] = [0, 1, 2];

export interface Scene {
  readonly camera: Camera;
  readonly nodes: readonly DrawnNode[];
  readonly colouring: Colouring;
  readonly drape?: Drape;
  /** A factor for the size of points. */
  readonly size: number;
  readonly isLit: boolean;
}

export class Renderer {
  readonly #gl: WebGL2RenderingContext;
  readonly #points: GlProgram;
  readonly #light: GlProgram;
  readonly #frame: WebGLFramebuffer;
  readonly #uploads = new Map<Packet | Drape, Uploaded>();
  #targets: WebGLTexture[] = [];

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#points = compile(gl, POINT_VERTEX, POINT_FRAGMENT);
    this.#light = compile(gl, LIGHT_VERTEX, LIGHT_FRAGMENT);
    this.#frame = gl.createFramebuffer();
    textureOn(gl, PALETTE, gl.RGBA8, 256, 2);
  }

  release(packet: Packet | Drape): void {
    this.#uploads.get(packet)?.free();
    this.#uploads.delete(packet);
  }

  draw(scene: Scene): void {
    const gl = this.#gl;
    const { camera, nodes, drape, isLit } = scene;
    const { distance, isFlat } = camera.pose;
    const density = Math.min(devicePixelRatio, SHARPEST);
    const boxes = [...nodes, ...(drape ? [drape] : [])].map(({ box }) => camera.depthOf(box) / distance);
    const flatDepth = isFlat ? 1.01 * Math.max(1, ...boxes) : 0;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#frame);
    this.#resize(Math.round(camera.width * density), Math.round(camera.height * density));
    gl.clearColor(...BACKGROUND);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    this.#drawScene(scene, flatDepth, density);

    const { program, uniform } = this.#light;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.disable(gl.DEPTH_TEST);
    gl.bindVertexArray(null);
    gl.useProgram(program);
    gl.uniform1i(uniform('colours'), COLOURS);
    gl.uniform1i(uniform('depths'), DEPTHS);
    gl.uniform1i(uniform('radius'), Math.round(1.4 * density));
    gl.uniform1f(uniform('strength'), isLit ? SHADE * (isFlat ? 2 * flatDepth * Math.LOG2E : OCTAVES) : 0);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  #drawScene({ camera, nodes, colouring, drape, size }: Scene, flatDepth: number, density: number): void {
    const gl = this.#gl;
    const { program, uniform } = this.#points;
    const { distance } = camera.pose;
    const place = (shape: Packet | Drape, origin: Spot, triangles?: Uint32Array): void => {
      const uploaded = this.#uploads.get(shape) ?? upload(gl, shape.vertices, triangles);
      this.#uploads.set(shape, uploaded);
      gl.bindVertexArray(uploaded.array);
      gl.uniform3fv(
        uniform('origin'),
        camera.toView(origin).map((length) => length / distance),
      );
    };
    gl.useProgram(program);
    gl.activeTexture(gl.TEXTURE0 + PALETTE);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 256, 2, gl.RGBA, gl.UNSIGNED_BYTE, paletteOf(colouring));
    gl.uniformMatrix3fv(
      uniform('toView'),
      true,
      camera.axes.flat().map((step) => step / distance),
    );
    gl.uniform2f(uniform('focal'), (2 * camera.focal) / camera.width, (2 * camera.focal) / camera.height);
    gl.uniform1f(uniform('flatDepth'), flatDepth);
    gl.uniform2fv(
      uniform('sizeLimits'),
      POINT_PIXELS.map((pixels) => Math.max(1, pixels * size * density)),
    );
    gl.uniform1i(uniform('isRound'), 1);

    const { mode, value, style } = colouring;
    const toPixels = POINT_WIDTH * size * density * camera.scaleAt(0);
    for (const node of nodes) {
      const { packet, middle, spacings } = node;
      place(packet, packet.origin);
      gl.uniform3fv(
        uniform('middle'),
        positionOf((axis) => middle[axis] - packet.origin[axis]),
      );
      gl.uniform1fv(
        uniform('sizes'),
        spacings.map((spacing) => spacing * toPixels),
      );
      gl.uniform1i(uniform('mode'), MODES[mode === 'value' && (node.value !== value || !style) ? 'waiting' : mode]);
      const zero = mode === 'height' ? packet.origin[2] : packet.base;
      // All of one value take the middle of the ramp, as in the legend.
      const { low = 0, high = 0 } = style ?? {};
      if (high > low) gl.uniform2f(uniform('stretch'), low - zero, 1 / (high - low));
      else gl.uniform2f(uniform('stretch'), low - zero - 0.5, 1);
      gl.drawArrays(gl.POINTS, 0, packet.count);
    }
    if (!drape) return;
    place(drape, drape.box.min, drape.triangles);
    gl.uniform1i(uniform('mode'), MODES.surface);
    gl.uniform1i(uniform('isRound'), 0);
    gl.drawElements(gl.TRIANGLES, drape.triangles.length, gl.UNSIGNED_INT, 0);
  }

  #resize(width: number, height: number): void {
    const gl = this.#gl;
    if (this.#targets.length > 0 && gl.canvas.width === width && gl.canvas.height === height) return;
    Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    for (const texture of this.#targets) gl.deleteTexture(texture);
    this.#targets = [
      textureOn(gl, COLOURS, gl.RGBA8, width, height),
      textureOn(gl, DEPTHS, gl.DEPTH_COMPONENT24, width, height),
    ];
    for (const [at, attachment] of [gl.COLOR_ATTACHMENT0, gl.DEPTH_ATTACHMENT].entries()) {
      gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, this.#targets[at], 0);
    }
  }
}
