/** Two floats and four bytes of color, as `Vertex` in workbench.h. */
export const VERTEX_SIZE = 12;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Draws in the order of the calls. All is in pixels, and a color is 0xRRGGBBAA. */
export interface Painter {
  readonly canvas: OffscreenCanvas;
  clear(color: number): void;
  triangles(vertices: Uint8Array): void;
  picture(pixels: Uint8Array, columns: number, rows: number, place: Box): void;
  /** In the cell whose corner is at x and y. */
  glyph(glyph: Glyph, x: number, y: number, color: number): void;
  /** Returns once all so far has been drawn. */
  wait(): void;
  /** Ends the frame. False if the browser has taken the context away. */
  finish(): boolean;
}

export interface Glyph {
  letter: string;
  isAccent: boolean;
  density: number;
}

/** In points, as the workbench lays text out. */
export const CELL = 8;
export const LINE = 16;
const SIZE = 13;
const BASELINE = 9;
const FONTS = '"DejaVu Sans Mono", Menlo, "Liberation Mono", "Noto Sans Mono", Consolas, monospace';

export function fontFor(density: number): string {
  return `${SIZE * density}px ${FONTS}`;
}

/** In the context's font and color. An accent goes by its ink, as fonts differ in where they put one that has no letter. */
export function drawGlyph(context: OffscreenCanvasRenderingContext2D, glyph: Glyph, x: number, y: number): void {
  const cell = CELL * glyph.density;
  const baseline = y + Math.round(BASELINE * glyph.density);
  if (glyph.isAccent) {
    const ink = context.measureText(glyph.letter);
    const middle = (ink.actualBoundingBoxRight - ink.actualBoundingBoxLeft) / 2;
    context.fillText(glyph.letter, x + cell / 2 - middle, baseline);
  } else {
    context.fillText(glyph.letter, x, baseline, cell);
  }
}
