// What the player marks in the editor: an error under its line, and the line that a slider has written.
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";

const LONGEST_REASON = 1000;

export const setFault = StateEffect.define<{ line: number; reason: string } | null>();
export const setWritten = StateEffect.define<number>();

class Reason extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Reason): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), {
      className: "cm-fault-reason",
      role: "alert",
      textContent: this.text,
    });
  }
}

const fault = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { effects, changes, state }) {
    const effect = effects.findLast((candidate) => candidate.is(setFault));
    if (!effect) return before.map(changes);
    if (!effect.value) return Decoration.none;
    const line = state.doc.line(Math.min(Math.max(Math.trunc(effect.value.line), 1), state.doc.lines));
    const widget = new Reason(effect.value.reason.slice(0, LONGEST_REASON));
    return Decoration.set([
      Decoration.line({ class: "cm-fault-line" }).range(line.from),
      Decoration.widget({ widget, block: true, side: 1 }).range(line.to),
    ]);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const written = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { effects, docChanged, selection, state }) {
    const effect = effects.findLast((candidate) => candidate.is(setWritten));
    if (effect)
      return Decoration.set(Decoration.line({ class: "cm-written-line" }).range(state.doc.lineAt(effect.value).from));
    return docChanged || selection ? Decoration.none : before;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const marks: Extension = [fault, written];

/** Where the line with the error starts. */
export function faultLine(state: EditorState): number | undefined {
  const first = state.field(fault).iter();
  return first.value ? first.from : undefined;
}
