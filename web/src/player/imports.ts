import type { Message, Reply } from "../messages.ts";
import { VERTEX_SIZE } from "./painter.ts";
import { Screen } from "./screen.ts";

const MOST_PRINTED = 16384; // bytes in a frame; the last are kept
const SILENCE = 0.5; // seconds

/** The functions of src/player/browser/page.h: all that a scene can do outside its own memory. */
export class Imports {
  readonly screen = new Screen();
  /** A function, as the memory is another array after it grows. */
  heap: () => Uint8Array = () => new Uint8Array();
  private messages: Message[] = [];
  private message: Message = [];
  private printed = "";
  private answered = 0;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private readonly printDecoder = new TextDecoder();

  private bytes(address: number, size: number): Uint8Array {
    return this.heap().subarray(address, address + size);
  }

  private string(address: number, size: number): string {
    return this.decoder.decode(this.bytes(address, size));
  }

  take(): Reply {
    const reply = { messages: this.messages, printed: this.printed.slice(-MOST_PRINTED) };
    this.messages = [];
    this.printed = "";
    this.answered = this.now();
    return reply;
  }

  now(): number {
    return performance.now() / 1000;
  }

  alive(): void {
    if (this.now() - this.answered < SILENCE) return;
    this.answered = this.now();
    self.postMessage(null);
  }

  clear(color: number): void {
    this.screen.painter.clear(color);
  }

  triangles(address: number, count: number): void {
    this.screen.painter.triangles(this.bytes(address, count * VERTEX_SIZE));
  }

  picture(address: number, columns: number, rows: number, place: number): void {
    const [x = 0, y = 0, width = 0, height = 0] = new Float32Array(this.heap().buffer, place, 4);
    this.screen.painter.picture(this.bytes(address, 4 * columns * rows), columns, rows, { x, y, width, height });
  }

  text(x: number, y: number, address: number, size: number, color: number, isAccent: number): void {
    this.screen.text(x, y, this.string(address, size), color, isAccent !== 0);
  }

  print(address: number, size: number): void {
    const kept = Math.min(size, MOST_PRINTED);
    this.printed += this.printDecoder.decode(this.bytes(address + size - kept, kept), { stream: true });
    if (this.printed.length > 2 * MOST_PRINTED) this.printed = this.printed.slice(-MOST_PRINTED);
  }

  give_up(address: number, size: number): never {
    throw new Error(this.string(address, size));
  }

  add_string(address: number, size: number): void {
    this.message.push(this.string(address, size));
  }

  add_number(value: number): void {
    this.message.push(value);
  }

  post(): void {
    this.messages.push(this.message);
    this.message = [];
  }
}
