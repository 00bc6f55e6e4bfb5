// What is known of a Lua value, whether the definitions declare it or a scene's code shows it.

/** The shapes that a value may have. An empty set is an unknown value. */
export type Type = Set<Shape>;

export type Shape = Table | Callable | { kind: "primitive"; name: string } | { kind: "literal"; text: string };

/** Something that holds a value: a variable, a field or an expression. */
export interface Slot {
  type: Type;
  /** What its uses ask for. A table learns its keys from this, and a callback its parameters. */
  wanted: Type;
  /** The type as the definitions write it. Such a slot never changes. */
  written?: string;
}

export interface Named extends Slot {
  name: string;
  description?: string;
  optional?: boolean;
  /** The class that declares it. */
  owner?: Table;
}

export interface Table {
  kind: "table";
  fields: Map<string, Named>;
  /** What an index gives. */
  items: Slot;
  /** Whether any name is an index too, as in `table<string, boolean>`. */
  keyed?: boolean;
  /** The constructor of a table that the scene makes. */
  origin?: Slot;
  /** Only classes have these. */
  name?: string;
  description?: string;
  operators?: Map<string, Slot>;
}

export interface Callable {
  kind: "function";
  /** Whether it takes `self`, which is not among its parameters. */
  method: boolean;
  parameters: Named[];
  results: Slot[];
}

export const emptySlot = (): Slot => ({ type: new Set(), wanted: new Set() });

export const emptyNamed = (name: string): Named => ({ name, type: new Set(), wanted: new Set() });

export const emptyTable = (origin?: Slot): Table => ({ kind: "table", fields: new Map(), items: emptySlot(), origin });

export const tablesIn = (type: Iterable<Shape>) => [...type].filter((shape) => shape.kind === "table");

export const functionsIn = (type: Iterable<Shape>) => [...type].filter((shape) => shape.kind === "function");

export const isMethod = (field: Slot) => functionsIn(field.type).some((shape) => shape.method);

/** Whether it is a class with methods, which no table constructor can make. */
export const isObject = (table: Table) => [...table.fields.values()].some(isMethod);
