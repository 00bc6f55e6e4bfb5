// Answers the editor's two questions about a place in the code: what could go here, and what is this?

import type { Definitions } from "./definitions.ts";
import { Inference } from "./inference.ts";
import { parse, type Site } from "./parser.ts";
import { emptyNamed, type Named } from "./shapes.ts";
import { GLOBALS } from "./standard.ts";
import { KEYWORDS, type Token, tokenize } from "./tokens.ts";

export interface Candidate {
  role: "member" | "key" | "variable" | "keyword" | "string";
  named: Named;
}

const isWord = ({ kind }: Token) => kind === "name" || KEYWORDS.has(kind);

const inRole = (role: Candidate["role"], list: Named[]) => list.map((named) => ({ role, named }));

function candidatesAt(site: Site, inference: Inference): Candidate[] {
  if (site.kind === "member") return inRole("member", inference.members(site.owner.type, site.method));
  if (site.kind === "string") {
    const texts = [...site.value.wanted].flatMap((shape) => (shape.kind === "literal" ? [shape.text] : []));
    return inRole("string", texts.map(emptyNamed));
  }
  const names = [...inRole("variable", site.visible), ...inRole("keyword", [...KEYWORDS].map(emptyNamed))];
  if (site.kind !== "key") return names;
  const forms = inference.forms(site.table);
  const keys = forms.flatMap((form) => [...form.fields.values()]);
  if (site.assigned) return inRole("member", keys);
  const free = inRole("key", keys).filter(({ named }) => !site.taken.has(named.name));
  const mayBeList = !keys.length || forms.some((form) => form.items.type.size);
  return mayBeList ? [...free, ...names] : free;
}

function analyze(definitions: Definitions, tokens: Token[], focus: Token) {
  const code = tokens.filter(({ kind }) => kind !== "comment");
  const program = parse(code, focus, GLOBALS);
  const { site } = program;
  if (!site) return undefined;
  const inference = new Inference(definitions);
  inference.run(program);
  return { site, candidates: candidatesAt(site, inference).filter(({ named }) => /^\w/.test(named.name)) };
}

/** What could replace the text from `from` up to the cursor, with one candidate to a name. */
export function suggest(definitions: Definitions, source: string, cursor: number) {
  const tokens = tokenize(source);
  const reaches = (token: Token) => token.open || token.kind === "number" || isWord(token);
  let focus = tokens.find((token) => token.from < cursor && cursor < token.to + Number(reaches(token)));
  if (!focus) {
    focus = { kind: "name", text: "", from: cursor, to: cursor };
    tokens.splice(tokens.findLastIndex(({ to }) => to <= cursor) + 1, 0, focus);
  }
  const quoted = /^["']/.test(focus.text);
  if (!quoted && !isWord(focus)) return undefined;
  // Half a word is not yet a keyword, and defines nothing.
  if (!quoted) Object.assign(focus, { kind: "name", text: "" });

  const found = analyze(definitions, tokens, focus);
  if (!found || found.site.kind === "declaration") return undefined;
  const byName = new Map<string, Candidate>();
  for (const candidate of found.candidates) {
    if (!byName.has(candidate.named.name)) byName.set(candidate.named.name, candidate);
  }
  return { from: focus.from + Number(quoted), site: found.site.kind, candidates: [...byName.values()] };
}

/** What the name with a character at `position` may mean. Only a member can have several meanings. */
export function explain(definitions: Definitions, source: string, position: number) {
  const tokens = tokenize(source);
  const focus = tokens.find(({ from, to }) => from <= position && position < to);
  const found = focus?.kind === "name" && analyze(definitions, tokens, focus);
  if (!found) return undefined;
  const matches = found.candidates.filter(({ role, named }) => role !== "key" && named.name === focus.text);
  const meanings = matches.slice(0, found.site.kind === "member" ? undefined : 1).map(({ named }) => named);
  const declared = meanings.filter(({ written }) => written !== undefined);
  const best = declared.length ? [...new Set(declared)] : meanings.filter(({ type }) => type.size).slice(0, 1);
  if (!best.length) return undefined;
  const method = found.site.kind === "member" && found.site.method;
  return { from: focus.from, to: focus.to, meanings: best, method };
}
