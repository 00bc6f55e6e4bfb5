// Works out types by running a program's steps until nothing more is learned. It is blind to order: a variable or a
// field has every type that is ever put in it.

import type { Definitions } from "./definitions.ts";
import type { Program, Step } from "./parser.ts";
import {
  emptyNamed,
  emptySlot,
  emptyTable,
  functionsIn,
  isMethod,
  isObject,
  type Named,
  type Shape,
  type Slot,
  type Table,
  type Type,
  tablesIn,
} from "./shapes.ts";
import { STRING_METHODS } from "./standard.ts";

// These two keep the time in step with the length of the code.
const MAX_ROUNDS = 10;
const MAX_SHAPES = 24;

const isString = (shape: Shape) => shape.kind === "literal" || (shape.kind === "primitive" && shape.name === "string");

export class Inference {
  private learned = false;
  /** Guesses come last, so that they spoil nothing that can be known. */
  private guessing = false;
  private objects: Set<Table>;
  /** For each class, the fields that the scene gives it, such as a mover's variables. */
  private additions = new Map<Table, Table>();
  /** A callback's plain `table` is the same table wherever it has the same name, as a scene's `state` is. */
  private shared = new Map<string, Table>();

  constructor(private definitions: Definitions) {
    this.objects = new Set([...definitions.classes.values()].filter(isObject));
  }

  run({ steps, variables, result }: Program) {
    const { classes, module } = this.definitions;
    const scene = classes.get(`${module}.Scene`);
    // An unfinished file may not return its scene yet.
    for (const slot of [result, ...variables.filter(({ name }) => name === "scene")]) {
      if (scene && slot?.written === undefined) slot?.wanted.add(scene);
    }
    this.settle(steps);

    // What nothing calls or assigns is known by the name that the scene's callbacks have for it.
    const callbacks = [...(scene?.fields.values() ?? [])].flatMap((field) => functionsIn(field.type));
    const usual = new Map(callbacks.flatMap(({ parameters }) => parameters).map((known) => [known.name, known]));
    for (const variable of variables) {
      if (variable.type.size) continue;
      this.receive(usual.get(variable.name), variable);
      if (variable.name === module) this.grow(variable.type, this.classNamed(module));
    }
    if (this.learned) this.settle(steps);
    this.guessing = true;
    this.settle(steps);
  }

  /** What may follow `owner:` or `owner.`; for an unknown owner, that of every class. */
  members(owner: Type, method: boolean): Named[] {
    const tables = tablesIn(owner.size ? owner : this.objects).flatMap((table) => this.layers(table));
    const fields = tables.flatMap((table) => [...table.fields.values()]);
    if (!method) return fields.filter((field) => !isMethod(field));
    const takesSelf = (field: Named) => isMethod(field) || functionsIn(field.type)[0]?.parameters[0]?.name === "self";
    return [...fields.filter(takesSelf), ...(!owner.size || [...owner].some(isString) ? STRING_METHODS : [])];
  }

  /** The declared tables that a constructor may be meant for. */
  forms(table: Slot) {
    return tablesIn(table.wanted).filter((form) => !this.objects.has(form));
  }

  /** A table with the others that lend it fields, the better described first. */
  private layers(table: Table): Table[] {
    if (table.origin) return [...this.forms(table.origin).filter((form) => form.name), table];
    const added = this.additions.get(table);
    return added ? [table, added] : [table];
  }

  private classNamed(name: string) {
    const table = this.definitions.classes.get(name);
    return table ? [table] : [];
  }

  private settle(steps: Step[]) {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.learned = false;
      for (const step of steps) this.apply(step);
      if (!this.learned) break;
    }
    this.learned = false;
  }

  private grow(type: Type, shapes: Iterable<Shape>) {
    for (const shape of shapes) {
      if (type.has(shape) || type.size >= MAX_SHAPES) continue;
      type.add(shape);
      this.learned = true;
    }
  }

  /** Types go with a value, and wants against it. */
  private flow(from?: Slot, to?: Slot) {
    if (!from || !to) return;
    if (to.written === undefined) this.grow(to.type, from.type);
    if (from.written === undefined) this.grow(from.wanted, to.wanted);
  }

  private receive(declared: Named | undefined, parameter: Named) {
    if (declared?.written !== "table") return this.flow(declared, parameter);
    const table = this.shared.get(declared.name) ?? emptyTable(emptySlot());
    this.shared.set(declared.name, table);
    this.grow(parameter.type, [table]);
  }

  /** The scene's own field of that name, which is made if need be. */
  private ownField(table: Table, name: string) {
    const own = table.origin ? table : (this.additions.get(table) ?? emptyTable());
    if (own !== table) this.additions.set(table, own);
    if (!own.fields.has(name)) {
      own.fields.set(name, emptyNamed(name));
      this.learned = true;
    }
    return own.fields.get(name);
  }

  private apply(step: Step) {
    switch (step.kind) {
      case "assign":
        return this.flow(step.from, step.to);
      case "member":
        return this.member(step);
      case "call":
        return this.call(step);
      case "index":
        for (const table of step.owner.type) {
          if (table.kind !== "table") continue;
          if (!step.written) this.flow(table.items, step.value);
          else if (table.origin) this.flow(step.value, table.items);
        }
        return;
      case "entry": {
        const { table, key, value } = step;
        for (const own of tablesIn(table.type)) this.flow(value, key ? this.ownField(own, key) : own.items);
        for (const form of this.forms(table)) {
          const declared = key && !form.keyed ? form.fields.get(key) : form.items;
          if (declared?.written !== undefined) this.flow(value, declared);
        }
        return;
      }
      case "function":
        for (const { parameters } of functionsIn(step.value.wanted)) {
          for (const [i, parameter] of step.callable.parameters.entries()) this.receive(parameters[i], parameter);
        }
        return;
      case "compare":
        if (step.right.written !== undefined) return;
        for (const shape of step.left.type) if (shape.kind === "literal") this.grow(step.right.wanted, [shape]);
        return;
      case "operator":
        for (const operand of step.operands) {
          for (const shape of operand.type) {
            if (shape.kind === "table") this.flow(shape.operators?.get(step.name), step.value);
          }
        }
    }
  }

  private member({ owner, name, method, written, value }: Step & { kind: "member" }) {
    const guessed = !owner.type.size;
    if (guessed && !this.guessing) return;
    for (const shape of guessed ? this.objects : owner.type) {
      if (shape.kind !== "table") {
        const named = (field: Named) => field.name === name;
        if (method && isString(shape)) this.flow(STRING_METHODS.find(named), value);
        continue;
      }
      if (written && !guessed && !shape.fields.has(name)) this.ownField(shape, name);
      for (const table of this.layers(shape)) {
        // A field that nothing assigns by name may have come from `state[name] = ...`.
        const keyed = table.keyed || (table.origin && this.guessing);
        const field = table.fields.get(name) ?? (keyed ? table.items : undefined);
        if (written && !guessed) this.flow(value, field);
        // The scene's own value says more than a form's list of all that it might have been.
        if (table === shape || !shape.origin) this.flow(field, value);
      }
    }
  }

  private call({ callee, path, method, args, results }: Step & { kind: "call" }) {
    for (const shape of callee.type) {
      if (shape.kind !== "function") continue;
      const { parameters } = shape;
      const shift = Number(method) - Number(shape.method);
      const rest = parameters.at(-1)?.name === "..." ? parameters.at(-1) : undefined;
      for (const [i, arg] of args.entries()) this.flow(arg, parameters[i + shift] ?? rest);
      for (const [i, result] of results.entries()) this.flow(shape.results[i], result);
    }
    const [first, second] = args;
    const [result] = results;
    if (path && first && result) this.standardCall(path, first, second, args.at(-1), result);
  }

  /** The standard functions whose results depend on their arguments. */
  private standardCall(path: string, first: Slot, second: Slot | undefined, last: Slot | undefined, result: Slot) {
    if (path.startsWith("require ")) this.grow(result.type, this.classNamed(path.slice("require ".length)));
    if (path === "assert" || path === "setmetatable") this.flow(first, result);
    if (path === "setmetatable") {
      for (const metatable of tablesIn(second?.type ?? [])) this.flow(metatable.fields.get("__index"), result);
    }
    for (const table of tablesIn(first.type)) {
      if (path === "table.insert" && second && table.origin) this.flow(last, table.items);
      if (path === "table.remove") this.flow(table.items, result);
      if (path !== "ipairs" && path !== "pairs") continue;
      let item = functionsIn(result.type)[0]?.results[1];
      if (!item) {
        item = emptySlot();
        this.grow(result.type, [{ kind: "function", method: false, parameters: [], results: [emptySlot(), item] }]);
      }
      this.flow(table.items, item);
      if (path === "pairs" && table.origin) for (const field of table.fields.values()) this.flow(field, item);
    }
  }
}
