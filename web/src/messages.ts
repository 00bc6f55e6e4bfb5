// What the page and the player say to each other. The player's side is src/player/browser/lua/browser.lua.
// Places are in CSS pixels, which the workbench calls points. Lua's booleans arrive as 0 and 1.

export type Order =
  | [kind: "open", path: string, text: string, revision: number]
  | [kind: "edit", text: string, revision: number]
  | [kind: "resize", width: number, height: number, density: number]
  | [kind: "event", what: "down" | "repeat" | "up" | "wheel", name: string]
  | [kind: "event", what: "down" | "move" | "up", button: string, x: number, y: number]
  | [kind: "command", name: string]
  | [kind: "finger", what: "down" | "move" | "up", button: string, x: number, y: number]
  | [kind: "pinch", fromX: number, fromY: number, x: number, y: number, factor: number]
  | [kind: "list_keys"]
  | [kind: "frame", seconds: number];

export interface News {
  title(title: string): void;
  /** A line of 0 says that the fault is gone. */
  fault(line: number, reason: string): void;
  /** The hash is empty while the scene runs. `outdated` says that a restart would set it up otherwise. */
  state(tick: number, hash: string, paused: number, forces: number, sliders: number, outdated: number): void;
  /** A slider has changed that revision of the text. */
  wrote(text: string, revision: number): void;
  key(name: string): void;
  next(): void;
  leave(): void;
}

export type Message = (string | number)[];

/** The worker's first message is the compiled WebAssembly. After that, each request gets one reply, and nulls before it if it is slow. */
export type Request = Order[];

export interface Reply {
  messages: Message[];
  printed: string;
  picture?: ImageBitmap;
  crash?: string;
}
