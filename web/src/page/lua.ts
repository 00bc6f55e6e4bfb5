// How Lua is shown: CodeMirror's mode with calls marked, one step of indent a line, and long lines hung under theirs.
import { indentService, StreamLanguage } from "@codemirror/language";
import { lua as mode } from "@codemirror/legacy-modes/mode/lua";
import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin } from "@codemirror/view";

const HANG = 4; // columns
const MOST_HANG = 16;

const language = StreamLanguage.define({
  ...mode,
  languageData: { ...mode.languageData, indentOnInput: /^\s*((end|else|elseif|until)\w?|[)}])$/ },
  token(stream, state) {
    const style = mode.token(stream, state);
    return style === "variable" && stream.match(/^ ?[({"]/, false) ? "builtin" : style;
  },
});

const NOT_CODE = /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|--.*/g;
const OPENER = /\b(function|do|if|repeat)\b|[({]/g;
const CLOSER = /\b(end|until)\b|[)}]/g;
const LEADING_CLOSERS = /^(\s*(end\b|until\b|[)}]))+/;
const BRANCH = /^\s*else(if)?\b/;

/** The mode's own rule takes two steps after `f(function()`. */
const indentation = indentService.of((context, position) => {
  let above = context.lineAt(position, -1);
  if (above.from === context.lineAt(position, 1).from || !above.text.trim()) {
    do above = context.lineAt(Math.max(above.from - 1, 0));
    while (above.from > 0 && !above.text.trim());
  }
  if (above.from === context.lineAt(position, 1).from) return 0;
  const code = above.text.replace(NOT_CODE, "").replace(LEADING_CLOSERS, "");
  const depth = (code.match(OPENER)?.length ?? 0) + Number(BRANCH.test(code)) - (code.match(CLOSER)?.length ?? 0);
  const own = context.textAfterPos(position);
  const steps = Number(depth > 0) - Number(LEADING_CLOSERS.test(own) || BRANCH.test(own));
  return Math.max(context.lineIndent(above.from, -1) + steps * context.unit, 0);
});

const indents = new MatchDecorator({
  regexp: /^ *\S/g,
  decorate(add, from, to) {
    const style = `--hang: ${Math.min(to - from - 1 + HANG, MOST_HANG)}ch`;
    add(from, from, Decoration.line({ attributes: { style } }));
  },
});

const hanging = ViewPlugin.define(
  (view) => ({
    decorations: indents.createDeco(view),
    update(update) {
      if (update.docChanged || update.viewportChanged) this.decorations = indents.createDeco(update.view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

export const lua: Extension = [language, indentation, hanging, EditorView.lineWrapping];
