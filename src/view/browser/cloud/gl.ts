// Plain WebGL 2. The viewer has two programs and one kind of vertex, which a scene library would not shorten.
import { COLOUR_BYTE, VALUE_FLOAT, VERTEX_BYTES } from '../../cloud/packet.ts';

type Gl = WebGL2RenderingContext;

export interface GlProgram {
  readonly program: WebGLProgram;
  uniform(name: string): WebGLUniformLocation | null;
}

export function compile(gl: Gl, vertex: string, fragment: string): GlProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ] as const) {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(`WebGL failed: ${gl.getProgramInfoLog(program)}`);
  const places = new Map<string, WebGLUniformLocation | null>();
  const uniform = (name: string): WebGLUniformLocation | null =>
    places.get(name) ?? places.set(name, gl.getUniformLocation(program, name)).get(name) ?? null;
  return { program, uniform };
}

/** An unfiltered texture, bound to a unit. */
export function textureOn(gl: Gl, unit: number, format: GLenum, width: number, height: number): WebGLTexture {
  const texture = gl.createTexture();
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  return texture;
}

export interface Uploaded {
  readonly array: WebGLVertexArrayObject;
  free(): void;
}

export function upload(gl: Gl, vertices: Uint8Array, triangles?: Uint32Array): Uploaded {
  const array = gl.createVertexArray();
  gl.bindVertexArray(array);
  const buffers = [vertices, ...(triangles ? [triangles] : [])].map((data) => {
    const [buffer, target] = [gl.createBuffer(), data === vertices ? gl.ARRAY_BUFFER : gl.ELEMENT_ARRAY_BUFFER];
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, data, gl.STATIC_DRAW);
    return buffer;
  });
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, VERTEX_BYTES, 0);
  gl.vertexAttribPointer(1, 4, gl.UNSIGNED_BYTE, false, VERTEX_BYTES, COLOUR_BYTE);
  gl.vertexAttribPointer(2, 1, gl.FLOAT, false, VERTEX_BYTES, 4 * VALUE_FLOAT);
  for (const attribute of [0, 1, 2]) gl.enableVertexAttribArray(attribute);
  return {
    array,
    free() {
      gl.deleteVertexArray(array);
      for (const buffer of buffers) gl.deleteBuffer(buffer);
    },
  };
}
