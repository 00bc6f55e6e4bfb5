// Reads a file of definitions for the Lua language server (LuaCATS): its classes, fields, operators and aliases.

import type { Callable, Named, Shape, Slot, Table } from "./shapes.ts";

export interface Definitions {
  /** What `require` calls it, which is also the name of its class. */
  module: string;
  classes: Map<string, Table>;
  /** The description of each alias and class. */
  glossary: Map<string, string>;
}

type Resolve = (name: string) => Shape[];

const UNINFORMATIVE = new Set(["any", "nil", "false", "table"]);

function fixedSlot(shapes: Shape[], written = ""): Slot {
  const type = new Set(shapes);
  return { type, wanted: type, written };
}

const fixedTable = (items = fixedSlot([])): Table => ({ kind: "table", fields: new Map(), items });

/** Reads types from the start of a line, and leaves the description in `rest`. */
class TypeReader {
  constructor(
    public rest: string,
    private resolve: Resolve,
  ) {}

  take(pattern: RegExp) {
    const match = pattern.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  slot(): Slot {
    const before = this.rest;
    const shapes = this.union();
    return fixedSlot(shapes, before.slice(0, before.length - this.rest.length).trim());
  }

  private union(): Shape[] {
    const shapes: Shape[] = [];
    do {
      let part = this.single();
      while (this.take(/^\[\]/)) part = [fixedTable(fixedSlot(part))];
      shapes.push(...part);
      this.take(/^\?/);
    } while (this.take(/^\s*\|/));
    return shapes;
  }

  private single(): Shape[] {
    if (this.take(/^\s*fun\(/)) return [this.callable()];
    if (this.take(/^\s*\{/)) {
      return [{ ...fixedTable(), fields: new Map(this.namedList().map((field) => [field.name, field])) }];
    }
    if (this.take(/^\s*table<[^,]*,/)) {
      const items = this.slot();
      this.take(/^>/);
      return [{ ...fixedTable(items), keyed: true }];
    }
    if (this.take(/^\s*\(/)) {
      const shapes = this.union();
      this.take(/^\)/);
      return shapes;
    }
    const [, text, name] = this.take(/^\s*(?:"([^"]*)"|([\w.]+))/) ?? [];
    if (text !== undefined) return [{ kind: "literal", text }];
    return name && !UNINFORMATIVE.has(name) ? this.resolve(name) : [];
  }

  private callable(): Callable {
    const method = !!this.take(/^self\b[^,)]*,?/);
    const parameters = this.namedList();
    const results: Slot[] = [];
    // A comma before `name:` belongs to a list round this function.
    while (this.take(results.length ? /^,(?!\s*[\w.]+\??:)/ : /^:/)) results.push(this.slot());
    return { kind: "function", method, parameters, results };
  }

  /** Parameters or fields, with the bracket that closes them. */
  private namedList(): Named[] {
    const list: Named[] = [];
    for (;;) {
      const [, name, optional] = this.take(/^,?\s*([\w.]+)(\??):?/) ?? [];
      if (!name) break;
      list.push({ ...this.slot(), name, optional: !!optional });
    }
    this.take(/^\s*[)}]/);
    return list;
  }
}

/** Each `---@tag name rest` line, with the comment above it. */
function annotationsOf(text: string) {
  const lines = text.matchAll(/((?:^---(?!@).*\r?\n)*)^---@(\w+) +(\[\w+\]|[\w.]+)(\??)(.*)/gm);
  return [...lines].map(([, above = "", tag, name = "", optional, rest = ""]) => {
    return { tag, name, rest, optional: !!optional, comment: above.replace(/\s*^---\s*/gm, " ").trim() };
  });
}

export function readDefinitions(text: string): Definitions {
  const annotations = annotationsOf(text);
  const definitions: Definitions = { module: "", classes: new Map(), glossary: new Map() };
  const { classes, glossary } = definitions;
  const aliases = new Map(annotations.filter(({ tag }) => tag === "alias").map((alias) => [alias.name, alias]));
  const resolved = new Map<string, Shape[]>();

  function resolve(name: string): Shape[] {
    const known = resolved.get(name);
    if (known) return known;
    const alias = aliases.get(name);
    // This also ends an alias that names itself.
    resolved.set(name, [classes.get(name) ?? { kind: "primitive", name }]);
    if (alias) {
      const reader = new TypeReader(alias.rest, resolve);
      resolved.set(name, [...reader.slot().type]);
      glossary.set(name, alias.comment || reader.rest.trim());
    }
    return resolve(name);
  }

  // A class may be named before it is declared.
  const parents = new Map<Table, string[]>();
  for (const { tag, name, rest, comment } of annotations) {
    if (tag === "meta") definitions.module = name;
    if (tag !== "class") continue;
    const table: Table = { ...fixedTable(), name, description: comment, operators: new Map() };
    classes.set(name, table);
    glossary.set(name, comment);
    parents.set(table, rest.match(/[\w.]+/g) ?? []);
  }

  let owner: Table | undefined;
  for (const { tag, name, rest, optional, comment } of annotations) {
    if (tag === "class") owner = classes.get(name);
    if (!owner) continue;
    if (tag === "operator") owner.operators?.set(name, new TypeReader(rest.replace(/.*:/, ""), resolve).slot());
    if (tag !== "field") continue;
    const reader = new TypeReader(rest, resolve);
    const slot = reader.slot();
    const description = `${comment} ${reader.rest}`.trim();
    if (name.startsWith("[")) owner.items = slot;
    else owner.fields.set(name, { ...slot, name, optional, description, owner });
  }

  function inherit(table: Table) {
    for (const name of parents.get(table)?.splice(0) ?? []) {
      const parent = classes.get(name);
      if (!parent) continue;
      inherit(parent);
      for (const [key, field] of parent.fields) if (!table.fields.has(key)) table.fields.set(key, field);
    }
  }
  classes.forEach(inherit);
  return definitions;
}
