import { GpuPainter } from "./gpu_painter.ts";
import { CELL, LINE, type Painter } from "./painter.ts";
import { PlainPainter } from "./plain_painter.ts";

const MOST_AHEAD_MS = 50;

function newPainter(): Painter {
  return GpuPainter.open() ?? new PlainPainter();
}

/** The picture that the player draws on. */
export class Screen {
  private current = newPainter();
  private density = 1;
  private caughtUp?: number;

  /** A browser draws later than it is told to. Waiting for it now and then keeps that time within the scene's limit. */
  get painter(): Painter {
    this.caughtUp ??= performance.now();
    if (performance.now() - this.caughtUp > MOST_AHEAD_MS) {
      this.current.wait();
      this.caughtUp = performance.now();
    }
    return this.current;
  }

  resize(width: number, height: number, density: number): void {
    this.density = density;
    this.current.canvas.width = Math.round(width * density);
    this.current.canvas.height = Math.round(height * density);
  }

  /** A character to a cell; x and y are in points. */
  text(x: number, y: number, line: string, color: number, isAccent: boolean): void {
    const { density, painter } = this;
    const margin = LINE * density;
    const top = Math.floor(y * density);
    if (!(top > -margin && top < painter.canvas.height + margin)) return;
    let left = x * density;
    for (const letter of line) {
      if (!(left < painter.canvas.width)) return;
      if (left > -margin && letter !== " ") painter.glyph({ letter, isAccent, density }, Math.floor(left), top, color);
      left += CELL * density;
    }
  }

  takePicture(): ImageBitmap | undefined {
    const { canvas } = this.current;
    this.caughtUp = undefined;
    if (this.current.finish()) return canvas.transferToImageBitmap();
    this.current = newPainter();
    this.resize(canvas.width / this.density, canvas.height / this.density, this.density);
    return undefined;
  }
}
