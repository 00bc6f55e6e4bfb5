// The editor's looks, in the colors of style.css.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const code = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--purple)" },
  { tag: tags.comment, color: "var(--dim)" },
  { tag: tags.string, color: "var(--green)" },
  { tag: tags.number, color: "var(--orange)" },
  { tag: tags.standard(tags.variableName), color: "var(--accent)" },
]);

const frame = EditorView.theme(
  {
    "&": { height: "100%", color: "var(--text)", fontSize: "var(--code-size)" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
    ".cm-content": { padding: "10px 0 40px" },
    ".cm-line": { padding: "0 12px 0 calc(6px + var(--hang, 0px))", textIndent: "calc(-1 * var(--hang, 0px))" },
    ".cm-cursor": { borderLeft: "2px solid var(--accent)" },
    ".cm-gutters": { background: "none", border: "none", color: "var(--faint)" },
    ".cm-lineNumbers .cm-gutterElement": { minWidth: "38px", paddingRight: "8px" },
    ".cm-activeLine, .cm-activeLineGutter": { background: "none" },
    "&.cm-focused .cm-activeLine": { background: "#ffffff08" },
    "&.cm-focused .cm-activeLineGutter": { color: "var(--text)" },
    ".cm-selectionBackground": { background: "#6cc4ff30 !important" },
    "&.cm-focused .cm-matchingBracket": { background: "#6cc4ff30" },
    ".cm-panels": { background: "var(--panel)", color: "var(--text)", fontFamily: "var(--sans)" },
    ".cm-panels .cm-button": { background: "var(--line)", border: "none", borderRadius: "4px" },
    ".cm-panels .cm-textfield": { border: "1px solid var(--line)", borderRadius: "4px", fontSize: "inherit" },
    ".cm-line.cm-written-line": { background: "#86e39a1c" },
    ".cm-line.cm-fault-line, &.cm-focused .cm-line.cm-fault-line": { background: "#ff6b6b24" },
    ".cm-fault-reason": {
      padding: "4px 12px 5px 9px",
      borderLeft: "3px solid var(--red)",
      background: "#ff6b6b14",
      color: "#ffb3b3",
      fontFamily: "var(--sans)",
      whiteSpace: "pre-wrap",
      overflowWrap: "anywhere",
    },
  },
  { dark: true },
);

export const theme: Extension = [frame, syntaxHighlighting(code)];
