// The card that shows help, beside a completion or under the pointer, and the look of both.

import { EditorView } from "@codemirror/view";
import type { Entry } from "./wording.ts";

function element(tag: string, className: string, text = "") {
  const made = document.createElement(tag);
  made.className = `cm-steer-${className}`;
  made.textContent = text;
  return made;
}

/** Text in which backticks mark code. */
function prose(text: string) {
  const paragraph = element("div", "description");
  paragraph.append(...text.split("`").map((part, i) => (i % 2 ? element("code", "code", part) : part)));
  return paragraph;
}

/** Entries with one description share it, as a behavior of Mover and of Group do. Only a lone one has its parameters. */
export function card(entries: Entry[]) {
  const whole = element("div", "card");
  const descriptions = new Set(entries.map(({ description }) => description));
  for (const description of descriptions) {
    const alike = entries.filter((entry) => entry.description === description);
    const section = whole.appendChild(element("div", "entry"));
    for (const { signature } of alike) section.append(element("div", "signature", signature));
    if (description) section.append(prose(description));
    for (const parameter of descriptions.size === 1 ? (alike[0]?.parameters ?? []) : []) {
      const row = section.appendChild(element("div", "parameter"));
      row.append(element("code", "code", parameter.signature));
      if (parameter.description) row.append(prose(parameter.description));
    }
  }
  return whole;
}

const PANEL = {
  background: "var(--panel)",
  color: "var(--text)",
  border: "1px solid var(--line)",
  borderRadius: "6px",
};

export const helpTheme = EditorView.baseTheme({
  ".cm-steer-card": {
    boxSizing: "border-box",
    maxWidth: "min(460px, 90vw)",
    maxHeight: "min(340px, 45vh)",
    overflowY: "auto",
    overflowWrap: "anywhere",
    whiteSpace: "normal",
    font: "13px/1.45 var(--sans)",
  },
  ".cm-steer-entry": { padding: "7px 10px" },
  ".cm-steer-entry + .cm-steer-entry": { borderTop: "1px solid var(--line)" },
  ".cm-steer-signature": { font: "12.5px/1.5 var(--mono)", color: "var(--accent)", whiteSpace: "pre-wrap" },
  ".cm-steer-code": { font: "12px var(--mono)" },
  ".cm-steer-description .cm-steer-code": { background: "var(--line)", borderRadius: "3px", padding: "0 3px" },
  ".cm-steer-signature + .cm-steer-description, .cm-steer-parameter": { marginTop: "4px" },
  ".cm-steer-parameter .cm-steer-description": { color: "var(--dim)", paddingLeft: "14px" },
  // The extra classes outrank CodeMirror's own light and dark looks.
  "&.cm-editor .cm-tooltip:has(.cm-steer-card), &.cm-editor .cm-tooltip.cm-steer-list": PANEL,
  "&.cm-editor .cm-steer-list > .cm-completionInfo": { padding: "0" },
  "&.cm-editor .cm-tooltip.cm-steer-list > ul": { fontFamily: "var(--mono)", maxHeight: "16em", borderRadius: "5px" },
  "&.cm-editor .cm-tooltip.cm-steer-list > ul > li": { padding: "2px 8px", maxWidth: "min(400px, 85vw)" },
  "&.cm-editor .cm-tooltip.cm-steer-list > ul > li[aria-selected]": { background: "var(--line)", color: "var(--text)" },
  ".cm-steer-list .cm-completionMatchedText": { color: "var(--accent)", textDecoration: "none" },
  ".cm-steer-list .cm-completionDetail": { color: "var(--dim)", fontStyle: "normal" },
});
