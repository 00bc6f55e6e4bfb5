// Splits Lua into tokens. The editor's own mode will not do: it takes `a.b.c` for one word, and parses only what shows.

export const KEYWORDS = new Set(
  "and break do else elseif end false for function goto if in local nil not or repeat return then true until while".split(
    " ",
  ),
);

export interface Token {
  /** "name", "string", "number" or "comment"; a keyword or a sign is its own kind. */
  kind: string;
  text: string;
  from: number;
  to: number;
  /** Whether a string or a comment also takes in what is typed at its end. */
  open?: boolean;
}

// An unfinished string ends with its line, and an unfinished long bracket with the file.
const TOKEN =
  /(--)?\[(=*)\[[\s\S]*?(\]\2\]|$)|(--).*|(["'])(?:\\z\s*|\\[\s\S]?|(?!\5).)*(\5)?|([A-Za-z_]\w*)|(\.?\d(?:[eE][-+]|[\w.])*)|\.{2,3}|[=~<>]=|::|\/\/|<<|>>|\S/g;

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (const match of source.matchAll(TOKEN)) {
    const [text, longComment, level, longEnd, comment, quote, endQuote, word, number] = match;
    let kind = text;
    if (longComment || comment) kind = "comment";
    else if (quote || level !== undefined) kind = "string";
    else if (number) kind = "number";
    else if (word && !KEYWORDS.has(word)) kind = "name";
    const open = (kind === "comment" || kind === "string") && !longEnd && !endQuote;
    tokens.push({ kind, text, from: match.index, to: match.index + text.length, open });
  }
  return tokens;
}
