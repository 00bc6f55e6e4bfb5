// The two panes: the divider between them, and hiding the editor.
import { element, setPressed } from "./dom.ts";

const LEAST = 0.15;
const STEP = 0.03;
const panes = element("panes");
const divider = element("divider");

function isStacked(): boolean {
  return getComputedStyle(panes).flexDirection !== "row";
}

function setShare(share: number): void {
  const kept = Math.min(Math.max(share, LEAST), 1 - LEAST);
  panes.style.setProperty("--code-share", `${100 * kept}%`);
  divider.setAttribute("aria-valuenow", (100 * kept).toFixed());
}

export function showCode(isShown: boolean): void {
  element("code").hidden = divider.hidden = !isShown;
  setPressed(element("toggle-code"), isShown);
}

export function arrangePanes(): void {
  element("toggle-code").onclick = () => showCode(Boolean(element("code").hidden));
  divider.onpointerdown = (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = (event) => {
    if (!divider.hasPointerCapture(event.pointerId)) return;
    const box = panes.getBoundingClientRect();
    setShare(isStacked() ? (box.bottom - event.clientY) / box.height : (event.clientX - box.left) / box.width);
  };
  divider.onkeydown = ({ key }) => {
    const [code, all] = [element("code").getBoundingClientRect(), panes.getBoundingClientRect()];
    const share = isStacked() ? code.height / all.height : code.width / all.width;
    if (key === "ArrowRight" || key === "ArrowUp") setShare(share + STEP);
    if (key === "ArrowLeft" || key === "ArrowDown") setShare(share - STEP);
  };
}

/** A click on a button or a choice from the menu leaves the keys with a pane. One who comes by tab stays there. */
export function keepFocusInPanes(canvas: HTMLElement): void {
  const menu = element("scenes");
  let isByPointer = true;
  addEventListener("mousedown", (event) => {
    if (event.target instanceof Element && event.target.closest("button:not(#editor *)")) event.preventDefault();
  });
  for (const type of ["pointerdown", "keydown"]) {
    menu.addEventListener(type, () => {
      isByPointer = type === "pointerdown";
    });
  }
  menu.addEventListener("change", () => isByPointer && canvas.focus());
  element("toggle-code").addEventListener("click", (event) => event.detail && canvas.focus());
}
