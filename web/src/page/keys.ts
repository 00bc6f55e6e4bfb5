// The keyboard, by SDL's names in lower case.
import type { Order } from "../messages.ts";

const NAMES = new Map(
  Object.entries({
    Enter: "return",
    Backquote: "`",
    Minus: "-",
    Equal: "=",
    BracketLeft: "[",
    BracketRight: "]",
    Backslash: "\\",
    Semicolon: ";",
    Quote: "'",
    Comma: ",",
    Period: ".",
    Slash: "/",
    NumpadAdd: "keypad +",
    NumpadSubtract: "keypad -",
    NumpadMultiply: "keypad *",
    NumpadDivide: "keypad /",
    NumpadDecimal: "keypad .",
    ContextMenu: "application",
  }),
);
const MODIFIERS = new Map(Object.entries({ Shift: "shift", Control: "ctrl", Alt: "alt", Meta: "gui" }));
const NOT_THE_SCENES = new Set(["f2", "f5", "f6", "f11", "f12"]);

/** A key goes by what it types unshifted; a digit, and a key of another alphabet, by what it is on a US keyboard. */
function nameOf({ key, code, shiftKey }: KeyboardEvent): string {
  const [, modifier = "", side] = /^(.+)(Left|Right)$/.exec(code) ?? [];
  if (side && MODIFIERS.has(modifier)) return `${side.toLowerCase()} ${MODIFIERS.get(modifier)}`;
  const isLatin = /^[!-\u036f]$/.test(key) && !/^(Digit|Numpad)/.test(code);
  if (isLatin && (!shiftKey || key.toLowerCase() !== key.toUpperCase())) return key.toLowerCase();
  return (
    NAMES.get(code) ??
    (code || key)
      .replace(/^(Key|Digit|Arrow)/, "")
      .replace("Numpad", "keypad ")
      .toLowerCase()
  );
}

export function listenToKeys(canvas: HTMLElement, send: (order: Order) => void): void {
  const held = new Map<string, string>(); // names by code, as shift may be let go first

  canvas.addEventListener("keydown", (event) => {
    const name = held.get(event.code) ?? nameOf(event);
    const isShortcut = (event.ctrlKey || event.metaKey || event.altKey) && !MODIFIERS.has(event.key);
    if (isShortcut || NOT_THE_SCENES.has(name) || (name === "tab" && event.shiftKey)) return;
    event.preventDefault();
    send(["event", event.repeat ? "repeat" : "down", name]);
    held.set(event.code, name);
  });

  const release = (code: string): void => {
    const name = held.get(code);
    if (name !== undefined) send(["event", "up", name]);
    held.delete(code);
  };
  canvas.addEventListener("keyup", (event) => release(event.code));
  canvas.addEventListener("blur", () => {
    for (const code of held.keys()) release(code);
  });
}
