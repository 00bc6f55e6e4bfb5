import { element } from "./dom.ts";

const SHOWN_MS = 7000;
const box = element("notice");
let timer = 0;

export function dismiss(): void {
  box.hidden = true;
}

function show(text: string, isTrouble: boolean): void {
  clearTimeout(timer);
  element("notice-text").textContent = text;
  box.classList.toggle("trouble", isTrouble);
  box.hidden = false;
}

/** It goes by itself. */
export function tell(text: string): void {
  show(text, false);
  timer = setTimeout(dismiss, SHOWN_MS);
}

/** It stays until it is dismissed. */
export function complain(trouble: unknown): void {
  show(trouble instanceof Error ? trouble.message : String(trouble), true);
}

element("notice-close").onclick = dismiss;
