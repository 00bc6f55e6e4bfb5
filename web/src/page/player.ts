import { workerUrl } from "steer:bundle";
import type { News, Order, Reply } from "../messages.ts";

const WATCH_MS = 250;
const PATIENCE_MS = 6000; // for one call into the scene, which the player's own limit has failed to stop
const LONGEST_SIDE = 8192; // pixels

export interface Listener extends News {
  printed(text: string): void;
  starting(): void;
  /** The player has ended. The next edit or restart starts another. */
  lost(why: string): void;
}

/** Runs the player in a worker, a frame at a time, and shows its pictures. */
export class Player {
  private module?: WebAssembly.Module;
  private worker?: Worker;
  private orders: Order[] = [];
  private scene = { path: "", text: "", revision: 0 };
  private size = "";
  private listsKeys = false;
  private waitedMs?: number; // while a frame is being made
  private isFrameDue = false;
  private lastFrame = 0;
  private readonly picture: ImageBitmapRenderingContext | null;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly frame: HTMLElement,
    private readonly listener: Listener,
  ) {
    this.picture = canvas.getContext("bitmaprenderer");
    const animate = (time: number): void => {
      this.isFrameDue = true;
      this.askForFrame(time);
      requestAnimationFrame(animate);
    };
    requestAnimationFrame(animate);
    // Counted in turns, not by the clock, so that a device that slept is not blamed.
    setInterval(() => {
      if (this.waitedMs === undefined) return;
      this.waitedMs += WATCH_MS;
      if (this.waitedMs > PATIENCE_MS)
        this.end("The scene gave no answer for 6 seconds, and was stopped. Too many movers, or a loop in a finalizer?");
    }, WATCH_MS);
  }

  /** A scene that was opened before this starts now. */
  load(module: WebAssembly.Module): void {
    this.module = module;
    if (this.scene.path) this.restart();
  }

  /** In a new player, so that nothing that the last scene did to Lua or to memory is left. */
  open(path: string, text: string): void {
    this.stop();
    this.scene = { path, text, revision: this.scene.revision + 1 };
    if (!this.module) return;
    this.listener.starting();
    const worker = new Worker(workerUrl);
    worker.onmessage = ({ data }: MessageEvent<Reply | null>) => {
      if (data) this.take(data);
      else this.waitedMs = 0;
    };
    worker.onerror = (event) => this.end(`The player failed: ${event.message ?? "its script did not load"}`);
    worker.postMessage(this.module);
    this.worker = worker;
    this.orders = [["open", path, text, this.scene.revision]];
    if (this.listsKeys) this.send(["list_keys"]);
  }

  edit(text: string): void {
    if (!this.worker) {
      this.open(this.scene.path, text);
      return;
    }
    this.scene = { ...this.scene, text, revision: this.scene.revision + 1 };
    // One that still waits is not worth running, and may take its whole time limit.
    const waiting = this.orders.findIndex(([kind]) => kind === "edit");
    this.orders[waiting < 0 ? this.orders.length : waiting] = ["edit", text, this.scene.revision];
  }

  /** Takes a slider's text, unless an edit has overtaken it. */
  accept(text: string, revision: number): boolean {
    if (revision === this.scene.revision) this.scene.text = text;
    return revision === this.scene.revision;
  }

  restart(): void {
    if (this.worker) this.send(["command", "restart"]);
    else this.open(this.scene.path, this.scene.text);
  }

  /** Has the player tell which keys the scene asks about. */
  listKeys(): void {
    if (!this.listsKeys) this.send(["list_keys"]);
    this.listsKeys = true;
  }

  send(order: Order): void {
    if (this.worker) this.orders.push(order);
  }

  private stop(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = this.waitedMs = undefined;
    this.size = "";
    this.lastFrame = 0;
  }

  private end(why: string): void {
    this.stop();
    this.listener.lost(why);
  }

  private measure(): Order[] {
    const box = this.frame.getBoundingClientRect();
    const density = Math.min(Math.max(devicePixelRatio, 1), LONGEST_SIDE / Math.max(box.width, box.height));
    const whole = (length: number): number => Math.max(Math.round(length * density), 1) / density;
    const order: Order = ["resize", whole(box.width), whole(box.height), density];
    const isNew = this.size !== order.join();
    this.size = order.join();
    return isNew ? [order] : [];
  }

  private askForFrame(time: number): void {
    if (!this.worker || this.waitedMs !== undefined || !this.isFrameDue) return;
    const seconds = this.lastFrame ? Math.max(time - this.lastFrame, 0) / 1000 : 0;
    this.worker.postMessage([...this.measure(), ...this.orders, ["frame", seconds]]);
    this.orders = [];
    this.waitedMs = 0;
    this.isFrameDue = false;
    this.lastFrame = Math.max(time, this.lastFrame);
  }

  private take({ messages, printed, picture, crash }: Reply): void {
    this.waitedMs = undefined;
    if (crash === undefined) this.askForFrame(performance.now());
    if (picture) {
      if (this.canvas.width !== picture.width) this.canvas.width = picture.width;
      if (this.canvas.height !== picture.height) this.canvas.height = picture.height;
      this.picture?.transferFromImageBitmap(picture);
    }
    if (printed) this.listener.printed(printed);
    if (crash !== undefined) this.end(`The player failed: ${crash}`);
    const { worker } = this;
    for (const [kind, ...values] of messages) {
      if (this.worker !== worker) return; // another scene is open now, and this one has no say in that
      if (isNews(kind, values)) (this.listener[kind] as (...values: unknown[]) => void)(...values);
    }
  }
}

const SHAPES: Record<keyof News, string> = {
  title: "string",
  fault: "number string",
  state: "number string number number number number",
  wrote: "string number",
  key: "string",
  next: "",
  leave: "",
};

/** A scene shares its Lua with the player, and so could send anything. */
function isNews(kind: unknown, values: unknown[]): kind is keyof News {
  return SHAPES[kind as keyof News] === values.map((value) => typeof value).join(" ");
}
