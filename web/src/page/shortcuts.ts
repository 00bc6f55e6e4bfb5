// The keys that are the page's, and neither the editor's nor the scene's.
import type { Editor } from "./editor.ts";
import { tell } from "./notice.ts";
import type { Player } from "./player.ts";

interface Parts {
  canvas: HTMLElement;
  editor: Editor;
  player: Player;
  goToEditor(): void;
}

export function listenToShortcuts({ canvas, editor, player, goToEditor }: Parts): void {
  addEventListener("keydown", (event) => {
    const isInScene = document.activeElement === canvas;
    const letter = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    if (event.key === "F2") {
      if (isInScene) goToEditor();
      else canvas.focus();
    } else if (letter === "s") {
      editor.settle();
      tell("Drafts stay in this browser as you type. Download gives you the file.");
    } else if (isInScene && (letter === "z" || letter === "y")) {
      editor.travel(letter === "z" && !event.shiftKey ? "back" : "on");
    } else if (isInScene && letter === "enter") {
      player.restart();
    } else {
      return;
    }
    event.preventDefault();
  });
}
