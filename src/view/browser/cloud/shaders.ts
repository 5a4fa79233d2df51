/** What the `mode` of the point shader takes the colour from. */
export const MODES = { height: 0, value: 1, rgb: 2, class: 3, surface: 4, waiting: 5 };
/** In perspective, the depth buffer spans this many halvings and doublings of the distance to the target. */
export const OCTAVES = 24;

export const POINT_VERTEX = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec4 colourAndClass;
layout(location = 2) in float value;
// From the packet's origin to the target, in distances to the target.
uniform mat3 toView;
uniform vec3 origin;
// The focal length in half widths and half heights of the canvas.
uniform vec2 focal;
// For a parallel projection, how far the cloud reaches before and beyond the target; else 0.
uniform float flatDepth;
uniform vec3 middle;
uniform float sizes[8];
uniform vec2 sizeLimits;
uniform int mode;
uniform vec2 stretch;
// A row for the ramp, and a row for the classes, whose hidden ones are transparent.
uniform sampler2D palette;
out vec3 colour;

void main() {
  vec3 view = toView * position + origin;
  float w = flatDepth > 0.0 ? 1.0 : 1.0 + view.z;
  float depth = flatDepth > 0.0 ? view.z / flatDepth : log2(max(w, 1e-9)) / ${OCTAVES / 2}.0;
  gl_Position = vec4(view.xy * focal, depth * w, w);
  ivec3 side = ivec3(greaterThan(position, middle));
  gl_PointSize = clamp(sizes[side.x + 2 * side.y + 4 * side.z] / w, sizeLimits.x, sizeLimits.y);

  vec4 ofClass = texelFetch(palette, ivec2(colourAndClass.a, 1), 0);
  if (ofClass.a == 0.0 && mode != ${MODES.surface}) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  float shown = mode == ${MODES.height} ? position.z : value;
  if (mode == ${MODES.class}) colour = ofClass.rgb;
  else if (mode == ${MODES.rgb} || mode == ${MODES.surface}) colour = colourAndClass.rgb / 255.0;
  else if (mode == ${MODES.waiting} || isnan(shown)) colour = vec3(0.45);
  else colour = texelFetch(palette, ivec2(clamp((shown - stretch.x) * stretch.y, 0.0, 1.0) * 255.0 + 0.5, 0), 0).rgb;
}`;

export const POINT_FRAGMENT = `#version 300 es
precision mediump float;
in vec3 colour;
uniform bool isRound;
out vec4 pixel;

void main() {
  if (isRound && distance(gl_PointCoord, vec2(0.5)) > 0.55) discard;
  pixel = vec4(colour, 1.0);
}`;

/** One triangle that covers the canvas. */
export const LIGHT_VERTEX = `#version 300 es
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`;

/** Eye-dome lighting (Boucheny, 2009): a pixel darkens by how far it lies behind its neighbours. */
export const LIGHT_FRAGMENT = `#version 300 es
precision highp float;
uniform sampler2D colours;
uniform highp sampler2D depths;
uniform float strength;
uniform int radius;
out vec4 pixel;

float depthAt(ivec2 at) {
  return texelFetch(depths, clamp(at, ivec2(0), textureSize(depths, 0) - 1), 0).r;
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  float depth = depthAt(at);
  vec4 around = vec4(
    depthAt(at + ivec2(radius, 0)), depthAt(at - ivec2(radius, 0)),
    depthAt(at + ivec2(0, radius)), depthAt(at - ivec2(0, radius)));
  float behind = depth < 1.0 ? dot(max(depth - around, 0.0), vec4(0.25)) : 0.0;
  pixel = vec4(texelFetch(colours, at, 0).rgb * mix(0.3, 1.0, exp(-behind * strength)), 1.0);
}`;
