// Turns gestures and the buttons of the sights into poses.
import { buttonGroup } from '../dom.ts';
import { listen, type Point } from '../gestures.ts';
import { type Camera, type CameraPose, SIGHTS, type Spot } from './camera.ts';
import { pickPoint } from './pick.ts';
import type { Scene } from './renderer.ts';

const RADIANS_PER_PIXEL = 0.006;
/** The eye stays between these shares of the distance that fits the cloud. */
const [NEAREST, FARTHEST] = [1e-7, 100];
/** A zoom keeps its anchor while the cursor stays within these pixels, as finding one looks at many points. */
const SAME_SPOT = 6;

export interface Navigated {
  /** Undefined until there is a cloud. */
  scene(): Scene | undefined;
  cameraAt(pose: CameraPose): Camera;
  outline(): readonly Spot[];
  move(pose: CameraPose): void;
  click(scene: Scene, at: Point): void;
}

/** Returns a function that marks the button of a pose's sight. */
export function navigate(canvas: HTMLCanvasElement, view: Navigated): (pose: CameraPose) => void {
  let anchor: { at: Point; position: Spot; pose: CameraPose } | undefined;
  const withScene =
    <Given extends unknown[]>(act: (scene: Scene, ...given: Given) => void) =>
    (...given: Given): void => {
      const scene = view.scene();
      if (scene) act(scene, ...given);
    };

  listen(canvas, {
    drag: withScene(({ camera }, dx, dy, isSecond) => {
      const { pose } = camera;
      if (isSecond || pose.isFlat) return view.move(camera.panned(dx, dy));
      const tilt = Math.max(-Math.PI / 2, Math.min(pose.tilt + dy * RADIANS_PER_PIXEL, Math.PI / 2));
      view.move({ ...pose, tilt, turn: (pose.turn + dx * RADIANS_PER_PIXEL) % (2 * Math.PI) });
    }),
    zoom: withScene((scene, factor, at) => {
      const { camera } = scene;
      const isSame = anchor?.pose === camera.pose && Math.hypot(at[0] - anchor.at[0], at[1] - anchor.at[1]) < SAME_SPOT;
      const kept = isSame && anchor ? anchor : { at, position: anchorUnder(scene, at) };
      const whole = camera.fitting(view.outline()).distance;
      const distance = Math.max(NEAREST * whole, Math.min(camera.pose.distance / factor, FARTHEST * whole));
      anchor = { ...kept, pose: camera.zoomed(camera.pose.distance / distance, kept.position) };
      view.move(anchor.pose);
    }),
    reset: withScene(({ camera }) => view.move(camera.fitting(view.outline()))),
    click: withScene(view.click),
    doubleClick: withScene((scene, at) => {
      const target = pickPoint(scene, at)?.position;
      if (target) view.move({ ...scene.camera.pose, target, distance: scene.camera.pose.distance / 2 });
    }),
  });

  const mark = buttonGroup(
    'sights',
    withScene(({ camera }, name) => {
      const turned = view.cameraAt({ ...camera.pose, ...SIGHTS[name as keyof typeof SIGHTS] });
      const showsAll = camera.pose.distance > 0.9 * camera.fitting(view.outline()).distance;
      view.move(showsAll ? turned.fitting(view.outline()) : turned.pose);
    }),
  );
  return ({ isFlat, turn, tilt }) => {
    const isAt = (sight: Pick<CameraPose, 'turn' | 'tilt'>): boolean =>
      Math.hypot(sight.turn - turn, sight.tilt - tilt) < 1e-3;
    mark(isFlat ? Object.entries(SIGHTS).find(([, sight]) => isAt(sight))?.[0] : '3d');
  };
}

/** Exactly under the cursor, and as far away as the point that is drawn there. */
function anchorUnder(scene: Scene, at: Point): Spot {
  const { camera } = scene;
  const picked = pickPoint(scene, at);
  if (!picked) return camera.under(at);
  const [, , beyond] = camera.toView(picked.position);
  return camera.fromView([at[0] / camera.scaleAt(beyond), -at[1] / camera.scaleAt(beyond), beyond]);
}
