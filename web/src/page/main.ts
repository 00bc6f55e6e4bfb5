// Joins the library, the editor and the player.

import type { Order } from "../messages.ts";
import { element, setPressed, setText } from "./dom.ts";
import { Editor } from "./editor.ts";
import { fetchPlayer } from "./fetch_player.ts";
import { listenToKeys } from "./keys.ts";
import { arrangePanes, keepFocusInPanes, showCode } from "./layout.ts";
import { Library } from "./library.ts";
import { listenToMouse } from "./mouse.ts";
import { addOutput, clearOutput } from "./output.ts";
import { type Listener, Player } from "./player.ts";
import { listenToShortcuts } from "./shortcuts.ts";
import { Touch } from "./touch.ts";

const canvas = element<HTMLCanvasElement>("canvas");
const progress = element<HTMLProgressElement>("progress");

function cover(text: string): void {
  progress.hidden = true;
  setText(element("cover-text"), text);
  element("cover").hidden = !text;
}

function showFault(line: number, reason: string): void {
  editor.showFault(line, reason);
  element("fault").hidden = !line;
  setText(element("fault"), `Error at line ${line}`);
}

function goToEditor(): void {
  showCode(true);
  editor.focus();
}

const listener: Listener = {
  title(title) {
    document.title = `${title.replace(/^Steer: /, "").slice(0, 100)} · Steer`;
  },
  fault: showFault,
  state(tick, hash, paused, forces, sliders, outdated) {
    cover("");
    element("restart").classList.toggle("due", outdated !== 0);
    setText(element("tick"), `tick ${tick}`);
    setText(element("hash"), hash.slice(0, 16));
    for (const [id, isOn] of Object.entries({ pause: paused, forces, sliders })) setPressed(element(id), isOn !== 0);
  },
  wrote(text, revision) {
    editor.settle();
    if (player.accept(text, revision)) editor.write(text);
  },
  key: (name) => touch.addKey(name),
  next: () => library.openNext(),
  leave: goToEditor,
  printed: addOutput,
  starting() {
    touch.forgetKeys();
    for (const id of ["tick", "hash"]) setText(element(id), "");
  },
  lost: (why) => cover(`${why}\nEdit the script or press Restart to run it again.`),
};

const player = new Player(canvas, element("frame"), listener);
const send = (order: Order): void => player.send(order);
const touch = new Touch(canvas, send, () => player.listKeys());

const editor = new Editor(element("editor"), {
  changed: (text) => library.save(text),
  settled: (text) => player.edit(text),
  restart: () => player.restart(),
});

const library = new Library((name, text) => {
  editor.open(name, text);
  showFault(0, "");
  clearOutput();
  player.open(`${name}.lua`, text);
});

for (const button of document.querySelectorAll<HTMLElement>("[data-command]")) {
  button.onclick = (event) => {
    editor.settle();
    if (button.dataset.command === "restart") player.restart();
    else send(["command", button.dataset.command ?? ""]);
    if (event.detail) canvas.focus(); // after a click; one who came by tab stays there
  };
}
element("fault").onclick = () => editor.goToFault();
canvas.addEventListener("focus", () => editor.settle());
element("new").addEventListener("click", goToEditor);
keepFocusInPanes(canvas);
listenToShortcuts({ canvas, editor, player, goToEditor });
listenToKeys(canvas, send);
listenToMouse(canvas, send);
arrangePanes();
canvas.focus();

library.followLink();
fetchPlayer((share) => {
  progress.value = share;
}).then(
  (module) => player.load(module),
  (error: Error) => cover(error.message),
);
