import { type Box, drawGlyph, fontFor, type Glyph, type Painter, VERTEX_SIZE } from "./painter.ts";

const MOST_IN_PATH = 256; // triangles; the cost of a fill grows faster than their number

function styleOf(color: number): string {
  return `#${(color >>> 0).toString(16).padStart(8, "0")}`;
}

function contextOf(canvas: OffscreenCanvas): OffscreenCanvasRenderingContext2D {
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("this browser cannot draw in a worker");
  return context;
}

/** Paints with a 2D canvas, where there is no GPU. */
export class PlainPainter implements Painter {
  readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context = contextOf(this.canvas);
  private readonly sheet = contextOf(new OffscreenCanvas(1, 1));
  private density = 0;

  clear(color: number): void {
    this.density = 0; // a new size has reset the font
    this.context.fillStyle = styleOf(color | 255);
    this.context.fillRect(0, 0, this.canvas.width, this.canvas.height);
  }

  /** Neighbors of one color are one path, so that no seam shows between them. A fade gets its middle. */
  triangles(vertices: Uint8Array): void {
    const { context } = this;
    const data = new DataView(vertices.buffer, vertices.byteOffset, vertices.length);
    let current = -1;
    let inPath = 0;
    context.beginPath();
    for (let a = 0; a < vertices.length; a += 3 * VERTEX_SIZE) {
      const b = a + VERTEX_SIZE;
      const c = b + VERTEX_SIZE;
      const alphas = [data.getUint8(a + 11), data.getUint8(b + 11), data.getUint8(c + 11)];
      const color = data.getUint32(a + 8) - data.getUint8(a + 11) + ((Math.min(...alphas) + Math.max(...alphas)) >> 1);
      if (color !== current || ++inPath === MOST_IN_PATH) {
        context.fill();
        context.beginPath();
        context.fillStyle = styleOf(color);
        current = color;
        inPath = 0;
      }
      const ax = data.getFloat32(a, true),
        ay = data.getFloat32(a + 4, true);
      const bx = data.getFloat32(b, true),
        by = data.getFloat32(b + 4, true);
      const cx = data.getFloat32(c, true),
        cy = data.getFloat32(c + 4, true);
      context.moveTo(ax, ay);
      if ((bx - ax) * (cy - ay) > (by - ay) * (cx - ax)) {
        context.lineTo(bx, by);
        context.lineTo(cx, cy);
      } else {
        context.lineTo(cx, cy);
        context.lineTo(bx, by);
      }
    }
    context.fill();
  }

  picture(pixels: Uint8Array, columns: number, rows: number, place: Box): void {
    Object.assign(this.sheet.canvas, { width: columns, height: rows });
    this.sheet.putImageData(new ImageData(new Uint8ClampedArray(pixels), columns, rows), 0, 0);
    this.context.imageSmoothingEnabled = false;
    this.context.drawImage(this.sheet.canvas, place.x, place.y, place.width, place.height);
  }

  glyph(glyph: Glyph, x: number, y: number, color: number): void {
    if (glyph.density !== this.density) this.context.font = fontFor(glyph.density);
    this.density = glyph.density;
    this.context.fillStyle = styleOf(color);
    drawGlyph(this.context, glyph, x, y);
  }

  wait(): void {
    this.context.getImageData(0, 0, 1, 1);
  }

  finish(): boolean {
    return true;
  }
}
