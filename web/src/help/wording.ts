// Puts what is known of a name into words.

import type { Definitions } from "./definitions.ts";
import { type Callable, functionsIn, isObject, type Named, type Shape, type Slot, tablesIn } from "./shapes.ts";

export interface Entry {
  signature: string;
  description: string;
  parameters: { signature: string; description: string }[];
}

/** Without the module's name before each class. */
const brief = (type: string) => type.replace(/\b\w+\.(?=[A-Z])/g, "");

function shapeName(shape: Shape) {
  if (shape.kind === "literal") return `"${shape.text}"`;
  if (shape.kind === "function") return "function";
  if (shape.name) return shape.name;
  const items = shape.kind === "table" && !shape.keyed ? [...shape.items.type] : [];
  const [item] = items;
  return items.length === 1 && item && "name" in item && item.name ? `${item.name}[]` : "table";
}

const typeText = (slot: Slot) => brief(slot.written ?? [...new Set([...slot.type].map(shapeName))].join("|"));

const typed = (name: string, type: string) => (type ? `${name}: ${type}` : name);

const nameOf = ({ name, optional }: Named) => (optional ? `${name}?` : name);

/** After a colon, a plain function's first parameter is the value before it. */
const shownParameters = (callable: Callable, method: boolean) =>
  callable.parameters.slice(Number(method && !callable.method));

function callText(callable: Callable, method: boolean) {
  const results = callable.results.map(typeText).filter(Boolean).join(", ");
  return typed(`(${shownParameters(callable, method).map(nameOf).join(", ")})`, results);
}

/** What goes beside a name in a list: its parameters and results, or its type. */
export function summary(named: Named, method: boolean) {
  const [callable] = functionsIn(named.type);
  return callable ? callText(callable, method) : typeText(named);
}

/** What the definitions say of the types in a slot, and the keys of its tables of options. */
function typeNotes(slot: Slot, { glossary }: Definitions) {
  const tables = tablesIn(slot.type);
  const names = slot.written?.match(/[\w.]+/g) ?? tables.map(({ name }) => name ?? "");
  const [form] = tables;
  const isForm = slot.written && slot.type.size === 1 && form?.name && !isObject(form);
  if (isForm) return `Keys: ${[...form.fields.keys()].map((key) => `\`${key}\``).join(", ")}.`;
  return [...new Set(names.map((name) => glossary.get(name)))].filter(Boolean).join(" ");
}

export function entryFor(named: Named, method: boolean, definitions: Definitions): Entry {
  const callables = functionsIn(named.type);
  // The parameters of one overload would belie the others.
  const callable = callables.length === 1 ? callables[0] : undefined;
  const prefix = named.owner?.name ? brief(named.owner.name) + (method ? ":" : ".") : "";
  const name = prefix + named.name;
  const parameters = callable ? shownParameters(callable, method) : [];
  const notes = parameters.map((parameter) => typeNotes(parameter, definitions));
  const unrepeated = notes.map((note, i) => (notes.indexOf(note) === i ? note : ""));
  const calls = callables.map((each) => name + callText(each, method));
  return {
    signature: [...new Set(calls)].join("\n") || typed(name, typeText(named)),
    description: named.description || typeNotes(named, definitions),
    parameters: parameters.map((parameter, i) => ({
      signature: typed(nameOf(parameter), typeText(parameter)),
      description: unrepeated[i] ?? "",
    })),
  };
}
