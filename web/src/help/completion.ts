// When the list of completions opens, and what is in it.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { card } from "./card.ts";
import type { Definitions } from "./definitions.ts";
import { type Candidate, suggest } from "./lookup.ts";
import { KEYWORDS } from "./tokens.ts";
import { entryFor, summary } from "./wording.ts";

function optionFor({ role, named }: Candidate, method: boolean, definitions: Definitions): Completion {
  const declared = named.written !== undefined;
  return {
    label: named.name,
    apply: role === "key" ? `${named.name} = ` : undefined,
    detail: summary(named, method),
    info: declared ? () => card([entryFor(named, method, definitions)]) : undefined,
    boost: role === "key" ? 2 : Number(role !== "keyword" && !declared),
  };
}

export function complete(definitions: Definitions, context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  // After a brace, a comma or a space, Enter is for a new line.
  if (!explicit && !context.matchBefore(/[\w.:"']/)) return null;
  const found = suggest(definitions, state.doc.toString(), pos);
  if (!found?.candidates.length) return null;
  const { from, site, candidates } = found;
  const typed = state.sliceDoc(from, pos);
  const awaited = site === "member" || site === "string";

  // So it is after a whole word: the list closes, and comes back if more is typed.
  const names = new Set(candidates.map(({ named }) => named.name));
  const isWhole = (word: string) => names.has(word) || (!awaited && KEYWORDS.has(word));
  if (!explicit && (isWhole(typed) || (!typed && !awaited))) return null;

  const method = state.sliceDoc(from - 1, from) === ":";
  return {
    from,
    options: candidates.map((candidate) => optionFor(candidate, method, definitions)),
    validFor: (word) => /^\w+$/.test(word) && !isWhole(word),
  };
}
