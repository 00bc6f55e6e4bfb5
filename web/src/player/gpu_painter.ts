import { ATLAS_SIDE, Atlas } from "./atlas.ts";
import { type Box, type Glyph, type Painter, VERTEX_SIZE } from "./painter.ts";

const PLACE = 0;
const COLOR = 1;
const SOURCE = 2;
const STAMP_WORDS = 5; // a Vertex, and then a place in the texture
const MOST_STAMPS = 1024;
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
] as const;
const WHOLE: Box = { x: 0, y: 0, width: 1, height: 1 };

const VERTEX_SHADER = `#version 300 es
layout(location = ${PLACE}) in vec2 place;
layout(location = ${COLOR}) in vec4 color;
layout(location = ${SOURCE}) in vec2 source;
uniform vec2 size;
out vec4 tint;
out vec2 at;
void main() {
  gl_Position = vec4(place / size * vec2(2, -2) + vec2(-1, 1), 0, 1);
  tint = color, at = source;
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform sampler2D image;
in vec4 tint;
in vec2 at;
out vec4 result;
void main() { result = tint * texture(image, at); }`;

function newTexture(gl: WebGL2RenderingContext, side: number, pixels: Uint8Array | null = null): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, side, side, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return texture;
}

function newProgram(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX_SHADER],
    [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) continue; // the context is lost, which the end of the frame finds
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return program;
}

/** Paints with WebGL. Glyphs and pictures are stamps: boxes cut from a texture. */
export class GpuPainter implements Painter {
  private readonly size: WebGLUniformLocation | null;
  private readonly textures: Record<"white" | "glyphs" | "picture", WebGLTexture>;
  private readonly atlas = new Atlas();
  private readonly stamps = new DataView(new ArrayBuffer(MOST_STAMPS * CORNERS.length * STAMP_WORDS * 4));
  private stamped = 0; // bytes

  /** Nothing if there is no GPU, as WebGL in software is slower than a plain canvas. */
  static open(): GpuPainter | undefined {
    const canvas = new OffscreenCanvas(1, 1);
    const gl = canvas.getContext("webgl2", { alpha: false, depth: false, failIfMajorPerformanceCaveat: true });
    const name = gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
    return gl && !/swiftshader|llvmpipe|software/i.test(name) ? new GpuPainter(canvas, gl) : undefined;
  }

  private constructor(
    readonly canvas: OffscreenCanvas,
    private readonly gl: WebGL2RenderingContext,
  ) {
    const program = newProgram(gl);
    gl.useProgram(program);
    this.size = gl.getUniformLocation(program, "size");
    const white = newTexture(gl, 1, new Uint8Array(4).fill(255));
    this.textures = { white, glyphs: newTexture(gl, ATLAS_SIDE), picture: newTexture(gl, 1) };
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    for (const attribute of [PLACE, COLOR, SOURCE]) gl.enableVertexAttribArray(attribute);
    gl.enable(gl.BLEND);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE);
  }

  private draw(vertices: Uint8Array, stride: number, texture: WebGLTexture): void {
    const { gl } = this;
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STREAM_DRAW);
    gl.vertexAttribPointer(PLACE, 2, gl.FLOAT, false, stride, 0);
    gl.vertexAttribPointer(COLOR, 4, gl.UNSIGNED_BYTE, true, stride, 8);
    gl.vertexAttribPointer(SOURCE, 2, gl.FLOAT, false, stride, stride > VERTEX_SIZE ? VERTEX_SIZE : 0);
    gl.drawArrays(gl.TRIANGLES, 0, vertices.length / stride);
  }

  private stamp(place: Box, source: Box, color: number): void {
    for (const [across, down] of CORNERS) {
      const at = this.stamped;
      this.stamps.setFloat32(at, place.x + across * place.width, true);
      this.stamps.setFloat32(at + 4, place.y + down * place.height, true);
      this.stamps.setUint32(at + 8, color);
      this.stamps.setFloat32(at + 12, source.x + across * source.width, true);
      this.stamps.setFloat32(at + 16, source.y + down * source.height, true);
      this.stamped += 4 * STAMP_WORDS;
    }
  }

  private drawStamps(texture = this.textures.glyphs): void {
    if (this.stamped) this.draw(new Uint8Array(this.stamps.buffer, 0, this.stamped), 4 * STAMP_WORDS, texture);
    this.stamped = 0;
  }

  clear(color: number): void {
    const { gl, canvas } = this;
    this.stamped = 0;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.uniform2f(this.size, canvas.width, canvas.height);
    gl.clearColor((color >>> 24) / 255, ((color >>> 16) & 255) / 255, ((color >>> 8) & 255) / 255, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  triangles(vertices: Uint8Array): void {
    this.drawStamps();
    this.draw(vertices, VERTEX_SIZE, this.textures.white);
  }

  picture(pixels: Uint8Array, columns: number, rows: number, place: Box): void {
    const { gl } = this;
    this.drawStamps();
    gl.bindTexture(gl.TEXTURE_2D, this.textures.picture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, columns, rows, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    this.stamp(place, WHOLE, 0xffffffff);
    this.drawStamps(this.textures.picture);
  }

  glyph(glyph: Glyph, x: number, y: number, color: number): void {
    const { gl } = this;
    if (this.stamped === this.stamps.byteLength) this.drawStamps();
    const { source, frame } = this.atlas.find(glyph, (image, left, top) => {
      this.drawStamps(); // which may use the place that this takes
      gl.bindTexture(gl.TEXTURE_2D, this.textures.glyphs);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, left, top, gl.RGBA, gl.UNSIGNED_BYTE, image);
    });
    this.stamp({ ...frame, x: x + frame.x, y: y + frame.y }, source, color);
  }

  wait(): void {
    this.gl.readPixels(0, 0, 1, 1, this.gl.RGBA, this.gl.UNSIGNED_BYTE, new Uint8Array(4));
  }

  finish(): boolean {
    this.drawStamps();
    return !this.gl.isContextLost();
  }
}
