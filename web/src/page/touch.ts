import type { Order } from "../messages.ts";
import { element, setPressed } from "./dom.ts";
import { placeOf } from "./mouse.ts";

type Place = [x: number, y: number];

const SECOND_FINGER_MS = 80; // a press waits so long, in case it is the start of a pinch
const MOST_KEYS = 24;

/** One finger is the mouse, and two pan and zoom. Under the scene are its keys, and what the finger stands for. */
export class Touch {
  private readonly bar = element("touch");
  private readonly keys = element("touch-keys");
  private readonly fingers = new Map<number, Place>();
  private button = "mouse1";
  private waiting?: { timer: number; place: Place };
  private isPressing = false;

  constructor(
    private readonly canvas: HTMLElement,
    private readonly send: (order: Order) => void,
    private readonly onFirstUse: () => void,
  ) {
    const listen = (
      type: "pointerdown" | "pointermove" | "pointerup" | "pointercancel",
      use: (id: number, place: Place) => void,
    ) =>
      canvas.addEventListener(
        type,
        (event) => event.pointerType === "touch" && use(event.pointerId, placeOf(event, canvas)),
      );
    listen("pointerdown", (id, place) => this.land(id, place));
    listen("pointermove", (id, place) => this.move(id, place));
    listen("pointerup", (id) => this.lift(id));
    listen("pointercancel", (id) => this.lift(id));

    const modes = this.bar.querySelectorAll<HTMLElement>("[data-button]");
    for (const mode of modes) {
      mode.onclick = () => {
        this.button = mode.dataset.button ?? "";
        for (const other of modes) setPressed(other, other === mode);
      };
    }
    if (matchMedia("(pointer: coarse)").matches) this.appear();
  }

  forgetKeys(): void {
    this.keys.replaceChildren();
  }

  addKey(name: string): void {
    if (name.startsWith("mouse") || this.keys.childElementCount >= MOST_KEYS) return;
    const key = Object.assign(document.createElement("button"), { textContent: name.slice(0, 12) });
    key.onpointerdown = (event) => {
      key.setPointerCapture(event.pointerId);
      this.send(["event", "down", name]);
    };
    key.onlostpointercapture = () => this.send(["event", "up", name]);
    key.oncontextmenu = (event) => event.preventDefault();
    this.keys.append(key);
  }

  private appear(): void {
    if (this.bar.hidden) this.onFirstUse();
    this.bar.hidden = false;
  }

  private land(id: number, place: Place): void {
    this.canvas.focus();
    if (this.fingers.size) this.release();
    else this.waiting = { timer: setTimeout(() => this.press(), SECOND_FINGER_MS), place };
    this.fingers.set(id, place);
  }

  private press(): void {
    if (!this.waiting) return;
    const [now = this.waiting.place] = this.fingers.values();
    clearTimeout(this.waiting.timer);
    this.send(["finger", "down", this.button, ...this.waiting.place]);
    this.send(["finger", "move", this.button, ...now]);
    this.waiting = undefined;
    this.isPressing = true;
  }

  private release(): void {
    const [place] = this.fingers.values();
    clearTimeout(this.waiting?.timer);
    if (this.isPressing && place) this.send(["finger", "up", this.button, ...place]);
    this.waiting = undefined;
    this.isPressing = false;
  }

  private move(id: number, place: Place): void {
    const from = this.fingers.get(id);
    if (!from) return;
    this.fingers.set(id, place);
    if (this.isPressing) this.send(["finger", "move", this.button, ...place]);
    const other = [...this.fingers].find(([otherId]) => otherId !== id)?.[1];
    if (!other || this.fingers.size > 2) return;
    const middle = ([x, y]: Place): Place => [(x + other[0]) / 2, (y + other[1]) / 2];
    const spread = ([x, y]: Place): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
    this.send(["pinch", ...middle(from), ...middle(place), spread(place) / spread(from)]);
  }

  /** The bar waits for this, as it moves the scene. */
  private lift(id: number): void {
    this.press();
    this.release();
    this.fingers.delete(id);
    if (!this.fingers.size) this.appear();
  }
}
