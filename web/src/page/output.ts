// What a scene prints.
import { element } from "./dom.ts";

const MOST_KEPT = 20000; // characters
const pane = element("output");
const lines = element("output-text");

export function addOutput(text: string): void {
  const isAtEnd = lines.scrollHeight - lines.scrollTop - lines.clientHeight < 8;
  pane.hidden = false;
  lines.textContent = (lines.textContent + text).slice(-MOST_KEPT);
  if (isAtEnd) lines.scrollTop = lines.scrollHeight;
}

export function clearOutput(): void {
  pane.hidden = true;
  lines.textContent = "";
}

element("output-clear").onclick = clearOutput;
