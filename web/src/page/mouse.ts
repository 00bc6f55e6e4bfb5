import type { Order } from "../messages.ts";

const BUTTONS = ["mouse1", "mouse2", "mouse3", "mouse4"]; // by their bits in `buttons`
const NOTCH = 50; // pixels of scrolling that make a step, as a touchpad sends many small ones

export function placeOf(event: MouseEvent, canvas: HTMLElement): [x: number, y: number] {
  const box = canvas.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** A pen counts as a mouse. */
export function listenToMouse(canvas: HTMLElement, send: (order: Order) => void): void {
  let held = 0;
  let scrolled = 0;

  // A second button comes as a move, so each event is read for what has changed.
  const follow = (event: PointerEvent): void => {
    if (event.pointerType === "touch") return;
    if (event.type === "pointerdown") {
      canvas.setPointerCapture(event.pointerId);
      canvas.focus();
    }
    const place = placeOf(event, canvas);
    const buttons = canvas.hasPointerCapture(event.pointerId) && event.type !== "pointercancel" ? event.buttons : 0;
    send(["event", "move", "", ...place]);
    BUTTONS.forEach((name, bit) => {
      if ((buttons ^ held) & (1 << bit)) send(["event", buttons & (1 << bit) ? "down" : "up", name, ...place]);
    });
    held = buttons;
  };
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, follow);
  }
  for (const type of ["contextmenu", "mousedown", "auxclick"]) {
    canvas.addEventListener(type, (event) => event.preventDefault());
  }

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const isPinch = event.ctrlKey; // on a touchpad, whose steps are smaller still
      const pixels = event.deltaY * (event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL ? NOTCH : isPinch ? 4 : 1);
      scrolled = scrolled * pixels > 0 ? scrolled + pixels : pixels;
      if (Math.abs(scrolled) < NOTCH) return;
      send(["event", "wheel", scrolled < 0 ? "in" : "out"]);
      scrolled = 0;
    },
    { passive: false },
  );
}
