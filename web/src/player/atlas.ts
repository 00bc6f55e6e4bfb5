import { type Box, CELL, drawGlyph, fontFor, type Glyph, LINE } from "./painter.ts";

export const ATLAS_SIDE = 2048;
const MARGIN = 5; // points round a cell, for ink that leaves it

interface Entry {
  /** In the texture, from 0 to 1. */
  source: Box;
  /** In pixels from the corner of the cell. */
  frame: Box;
}

/** Which glyph is where in a texture. When that is full, or the density changes, it starts again. */
export class Atlas {
  private readonly entries = new Map<string, Entry>();
  private readonly pad = new OffscreenCanvas(1, 1);
  private density = 0;

  find(glyph: Glyph, store: (image: ImageData, left: number, top: number) => void): Entry {
    if (glyph.density !== this.density) this.entries.clear();
    this.density = glyph.density;
    const key = glyph.isAccent ? ` ${glyph.letter}` : glyph.letter;
    const known = this.entries.get(key);
    if (known) return known;

    const margin = Math.ceil(MARGIN * glyph.density);
    const width = Math.ceil(CELL * glyph.density) + 2 * margin;
    const height = Math.ceil(LINE * glyph.density) + 2 * margin;
    const across = Math.floor(ATLAS_SIDE / width);
    if (this.entries.size >= across * Math.floor(ATLAS_SIDE / height)) this.entries.clear();
    const left = (this.entries.size % across) * width;
    const top = Math.floor(this.entries.size / across) * height;

    Object.assign(this.pad, { width, height });
    const context = this.pad.getContext("2d", { willReadFrequently: true });
    if (context) {
      context.font = fontFor(glyph.density);
      context.fillStyle = "white";
      drawGlyph(context, glyph, margin, margin);
      store(context.getImageData(0, 0, width, height), left, top);
    }
    const entry = {
      source: { x: left / ATLAS_SIDE, y: top / ATLAS_SIDE, width: width / ATLAS_SIDE, height: height / ATLAS_SIDE },
      frame: { x: -margin, y: -margin, width, height },
    };
    this.entries.set(key, entry);
    return entry;
  }
}
