import { meta } from "steer:bundle";
import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory, redo, undo } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";
import { steerHelp } from "../help/help.ts";
import { lua } from "./lua.ts";
import { faultLine, marks, setFault, setWritten } from "./marks.ts";
import { theme } from "./theme.ts";

const PAUSE_MS = 300; // in typing, after which the scene reloads
const fromSlider = Annotation.define<true>();

export interface EditorListener {
  /** At each change. */
  changed(text: string): void;
  /** When typing has paused. */
  settled(text: string): void;
  restart(): void;
}

/** The part of `before` that must be replaced to give `after`. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const most = Math.min(before.length, after.length);
  let from = 0;
  let tail = 0;
  while (from < most && before[from] === after[from]) from++;
  while (from + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  /** By scene, so that undo outlives a visit to another. */
  private readonly states = new Map<string, EditorState>();
  private name = "";
  private timer?: number;

  constructor(
    parent: HTMLElement,
    private readonly listener: EditorListener,
  ) {
    const restart = (): true => {
      this.settle();
      listener.restart();
      return true;
    };
    this.extensions = [
      lua,
      steerHelp(meta),
      theme,
      marks,
      [lineNumbers(), highlightActiveLine(), highlightActiveLineGutter(), highlightSpecialChars(), drawSelection()],
      [history(), indentOnInput(), bracketMatching(), search({ top: true })],
      keymap.of([
        { key: "Mod-Enter", run: restart },
        { key: "Tab", run: acceptCompletion },
        indentWithTab,
        ...searchKeymap,
        ...historyKeymap,
        ...defaultKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": "The scene's script. F2 goes to the scene." }),
      EditorView.updateListener.of((update) => this.notice(update)),
    ];
    this.view = new EditorView({ parent });
  }

  open(name: string, text: string): void {
    this.states.set(this.name, this.view.state);
    const old = this.states.get(name);
    this.name = name;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.view.setState(
      old?.doc.toString() === text ? old : EditorState.create({ doc: text, extensions: this.extensions }),
    );
    this.view.dispatch({
      effects: [setFault.of(null), EditorView.scrollIntoView(this.view.state.selection.main.head)],
    });
  }

  /** Hands over what has been typed, without waiting for a pause. */
  settle(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.listener.settled(this.view.state.doc.toString());
  }

  /** A slider's change, which is one step to undo. */
  write(text: string): void {
    const changes = difference(this.view.state.doc.toString(), text);
    this.view.dispatch({
      changes,
      effects: [setWritten.of(changes.from), EditorView.scrollIntoView(changes.from, { yMargin: 60 })],
      annotations: [fromSlider.of(true), isolateHistory.of("full")],
    });
  }

  /** Undoes or redoes. */
  travel(way: "back" | "on"): void {
    (way === "back" ? undo : redo)(this.view);
    this.settle();
  }

  showFault(line: number, reason: string): void {
    this.view.dispatch({ effects: setFault.of(line ? { line, reason } : null) });
    if (line && !this.view.hasFocus) this.revealFault();
  }

  goToFault(): void {
    const place = faultLine(this.view.state);
    if (place !== undefined) this.view.dispatch({ selection: { anchor: place } });
    this.revealFault();
    this.focus();
  }

  focus(): void {
    this.view.focus();
  }

  private revealFault(): void {
    const place = faultLine(this.view.state);
    if (place !== undefined) this.view.dispatch({ effects: EditorView.scrollIntoView(place, { yMargin: 100 }) });
  }

  private notice(update: ViewUpdate): void {
    if (!update.docChanged) return;
    this.listener.changed(update.state.doc.toString());
    if (update.transactions.every((change) => change.annotation(fromSlider))) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.settle(), PAUSE_MS);
  }
}
