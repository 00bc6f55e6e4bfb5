// Parses Lua, however broken, into the steps by which values move. What is missing is taken as read, and what is out
// of place is skipped.

import { type Callable, emptyNamed, emptySlot, emptyTable, type Named, type Slot, type Table } from "./shapes.ts";
import type { Token } from "./tokens.ts";

export type Step =
  | { kind: "assign"; from: Slot; to: Slot }
  | { kind: "member"; owner: Slot; name: string; method: boolean; written?: boolean; value: Slot }
  | { kind: "index"; owner: Slot; written?: boolean; value: Slot }
  | { kind: "call"; callee: Slot; path: string; method: boolean; args: Slot[]; results: Slot[] }
  | { kind: "entry"; table: Slot; key?: string; value: Slot }
  | { kind: "function"; callable: Callable; value: Slot }
  | { kind: "operator"; name: string; operands: Slot[]; value: Slot }
  | { kind: "compare"; left: Slot; right: Slot };

/** What the token in focus is. */
export type Site =
  | { kind: "member"; owner: Slot; method: boolean }
  | { kind: "key"; table: Slot; taken: Set<string>; assigned: boolean; visible: Named[] }
  | { kind: "variable"; visible: Named[] }
  | { kind: "declaration"; visible: Named[] }
  | { kind: "string"; value: Slot };

export interface Program {
  steps: Step[];
  variables: Named[];
  /** What the file returns. */
  result?: Slot;
  site?: Site;
}

/** An expression's value, with how it was written if that matters to an assignment or a call. */
interface Expression {
  value: Slot;
  step?: Step;
  path?: string;
}

const MAX_DEPTH = 200; // Lua's own limit
const NUMBER = { kind: "primitive", name: "number" } as const;
const STRING = { kind: "primitive", name: "string" } as const;
const ARITHMETIC: Record<string, string> = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const words = (text: string) => new Set(text.split(" "));
// Operators share a level where their order makes no difference to a type.
const PRECEDENCE = ["or", "and", "== ~= < > <= >=", "..", "+ - * / // % ^ & | ~ << >>"].map(words);
const UNARY = words("not - # ~");
const EXPRESSION_STARTS = words("name string number nil true false ... function ( { not - # ~");
const BLOCK_ENDS = words("end else elseif until eof");
const EOF: Token = { kind: "eof", text: "", from: -1, to: -1 };

class Parser {
  program: Program = { steps: [], variables: [] };
  private at = 0;
  private depth = 0;
  private globals: Map<string, Named>;
  /** Innermost last. */
  private scopes: Map<string, Named>[] = [];
  private results: Slot[] = [];
  /** The globals that the library has, or the file assigns. */
  private defined: Set<Slot>;

  constructor(
    private tokens: Token[],
    private focus: Token,
    globals: Named[],
  ) {
    this.globals = new Map(globals.map((global) => [global.name, global]));
    this.defined = new Set(globals);
  }

  file() {
    this.scoped(() => {
      do this.statements();
      while (this.next() !== EOF);
    });
    const { site } = this.program;
    if (site && "visible" in site) {
      site.visible.push(...[...this.globals.values()].filter((global) => this.defined.has(global)));
    }
    return this.program;
  }

  private peek(ahead = 0) {
    return this.tokens[this.at + ahead] ?? EOF;
  }

  private next() {
    return this.tokens[this.at++] ?? EOF;
  }

  private take(kind: string) {
    return this.peek().kind === kind ? this.next() : undefined;
  }

  private add<S extends Step>(step: S) {
    this.program.steps.push(step);
    return step;
  }

  private scoped(parse: () => void) {
    this.scopes.push(new Map());
    parse();
    this.scopes.pop();
  }

  /** Innermost first. */
  private locals() {
    return this.scopes.flatMap((scope) => [...scope.values()]).reverse();
  }

  private newVariable(name: string) {
    const variable = emptyNamed(name);
    this.program.variables.push(variable);
    return variable;
  }

  private declare(variables: Named[]) {
    for (const variable of variables) this.scopes.at(-1)?.set(variable.name, variable);
  }

  private newNames() {
    const variables: Named[] = [];
    do {
      const token = this.take("name") ?? this.take("...");
      if (!token) break;
      const variable = this.newVariable(token.text);
      variables.push(variable);
      if (token === this.focus) this.program.site = { kind: "declaration", visible: [variable] };
      if (this.peek().kind === "<" && this.peek(2).kind === ">") this.at += 3;
    } while (this.take(","));
    return variables;
  }

  private variable(token: Token): Expression {
    const name = token.text;
    if (token === this.focus) this.program.site ??= { kind: "variable", visible: this.locals() };
    const local = this.scopes.findLast((scope) => scope.has(name))?.get(name);
    if (local) return { value: local };
    const global = this.globals.get(name) ?? this.newVariable(name);
    this.globals.set(name, global);
    return { value: global, path: name };
  }

  private statements() {
    while (!BLOCK_ENDS.has(this.peek().kind)) {
      const start = this.at;
      if (++this.depth < MAX_DEPTH) this.statement();
      this.depth--;
      if (this.at === start) this.at++;
    }
  }

  private block(variables: Named[] = []) {
    this.scoped(() => {
      this.declare(variables);
      this.statements();
      if (this.take("until")) this.expression();
    });
  }

  // A condition needs no rule of its own: it reads as a statement, and its `then` or `do` opens the block.
  private statement() {
    if (this.take("local")) this.local();
    else if (this.take("for")) this.loop();
    else if (this.take("goto")) this.take("name");
    else if (this.take("::")) this.at += 2;
    else if (this.take("repeat")) this.block();
    else if (this.take("then") ?? this.take("do")) {
      do this.block();
      while (this.take("else"));
      if (!this.take("elseif")) this.take("end");
    } else if (this.take("return")) {
      const values = this.list();
      this.program.result = values[0]?.value;
      while (this.results.length < values.length) this.results.push(emptySlot());
      this.assign(this.results, values);
    } else if (this.peek().kind === "function" && this.peek(1).kind === "name") {
      this.next();
      let target = this.variable(this.next());
      while (this.peek().kind === "." || this.peek().kind === ":") target = this.member(target);
      const self = target.step?.kind === "member" && target.step.method ? target.step.owner : undefined;
      this.assign([this.asTarget(target)], [this.function(self)]);
    } else {
      const targets = this.list();
      if (!this.take("=")) return;
      const slots = targets.map((target) => this.asTarget(target));
      this.assign(slots, this.list());
    }
  }

  private asTarget({ value, step }: Expression) {
    if (step?.kind === "member" || step?.kind === "index") step.written = true;
    this.defined.add(value);
    return value;
  }

  private assign(targets: Slot[], values: Expression[]) {
    const slots = values.map(({ value }) => value);
    const last = values.at(-1)?.step;
    targets.forEach((to, i) => {
      const from = slots[i] ?? emptySlot();
      if (!slots[i] && last?.kind === "call") last.results.push(from);
      this.add({ kind: "assign", from, to });
    });
  }

  private local() {
    const isFunction = this.take("function");
    const variables = this.newNames();
    if (isFunction) {
      this.declare(variables);
      this.assign(variables, [this.function()]);
    } else {
      if (this.take("=")) this.assign(variables, this.list());
      this.declare(variables);
    }
  }

  private loop() {
    const variables = this.newNames();
    if (this.take("=")) {
      variables[0]?.type.add(NUMBER);
      this.list();
    } else if (this.take("in")) {
      const callee = this.list()[0]?.value ?? emptySlot();
      this.add({ kind: "call", callee, path: "", method: false, args: [], results: variables });
    }
    if (!this.take("do")) return;
    this.block(variables);
    this.take("end");
  }

  private function(self?: Slot): Expression {
    const parameters = this.take("(") ? this.newNames() : [];
    this.take(")");
    const callable: Callable = { kind: "function", method: !!self, parameters, results: [] };
    const variables = [...parameters];
    if (self) {
      const to = this.newVariable("self");
      variables.push(to);
      this.add({ kind: "assign", from: self, to });
    }
    const { value } = this.add({ kind: "function", callable, value: emptySlot() });
    value.type.add(callable);
    const outer = this.results;
    this.results = callable.results;
    this.block(variables);
    this.results = outer;
    this.take("end");
    return { value };
  }

  private startsExpression() {
    const { kind } = this.peek();
    return EXPRESSION_STARTS.has(kind) && !(kind === "function" && this.peek(1).kind === "name");
  }

  private list() {
    const list: Expression[] = [];
    if (!this.startsExpression()) return list;
    do list.push(this.expression());
    while (this.take(","));
    return list;
  }

  private expression(lowest = 0): Expression {
    if (!this.startsExpression()) return { value: emptySlot() };
    if (this.depth >= MAX_DEPTH) return { value: emptySlot(), path: this.next().text };
    this.depth++;
    let left = this.operand();
    for (;;) {
      const { kind } = this.peek();
      const level = PRECEDENCE.findIndex((operators) => operators.has(kind));
      if (level < lowest) break;
      this.next();
      left = { value: this.binary(kind, level, left.value, this.expression(level + 1).value) };
    }
    this.depth--;
    return left;
  }

  private binary(operator: string, level: number, left: Slot, right: Slot) {
    const value = emptySlot();
    if (operator === "and") return right;
    if (operator === "or") for (const from of [left, right]) this.add({ kind: "assign", from, to: value });
    else if (operator === "..") value.type.add(STRING);
    else if (PRECEDENCE[level]?.has("==")) this.add({ kind: "compare", left, right });
    else this.add({ kind: "operator", name: ARITHMETIC[operator] ?? "", operands: [left, right], value });
    return value;
  }

  private operand(): Expression {
    const { kind } = this.peek();
    if (kind === "name" || kind === "(") return this.suffixed();
    if (kind === "{") return this.table();
    const token = this.next();
    if (kind === "function") return this.function();
    const value = emptySlot();
    if (kind === "number" || kind === "#") value.type.add(NUMBER);
    if (kind === "string") {
      value.type.add(STRING);
      if (token === this.focus) this.program.site = { kind: "string", value };
    }
    if (UNARY.has(kind)) {
      const operands = [this.expression(PRECEDENCE.length).value];
      if (kind === "-") this.add({ kind: "operator", name: "unm", operands, value });
    }
    return { value };
  }

  private suffixed() {
    let left: Expression;
    if (this.take("(")) {
      left = { value: this.expression().value };
      this.take(")");
    } else left = this.variable(this.next());
    for (;;) {
      const { kind } = this.peek();
      if (kind === "." || kind === ":") left = this.member(left);
      else if (kind === "(" || kind === "{" || kind === "string") left = this.call(left);
      else if (this.take("[")) {
        this.expression();
        this.take("]");
        const step = this.add({ kind: "index", owner: left.value, value: emptySlot() });
        left = { value: step.value, step };
      } else return left;
    }
  }

  private member({ value: owner, path }: Expression): Expression {
    const sign = this.next();
    const method = sign.kind === ":";
    // A name that stands apart from the sign is more likely the start of the next statement.
    const token = this.peek().from === sign.to ? this.take("name") : undefined;
    if (token === this.focus) this.program.site = { kind: "member", owner, method };
    const name = token?.text ?? "";
    const step = this.add({ kind: "member", owner, name, method, value: emptySlot() });
    return { value: step.value, step, path: path && `${path}.${name}` };
  }

  private call({ value: callee, step: before, path = "" }: Expression): Expression {
    const first = this.peek(this.peek().kind === "(" ? 1 : 0);
    const bracketed = this.take("(");
    const args = (bracketed ? this.list() : [this.operand()]).map(({ value }) => value);
    if (bracketed) this.take(")");
    if (path === "require") path += ` ${first.text.slice(1, -1)}`;
    const method = before?.kind === "member" && before.method;
    const value = emptySlot();
    return { value, step: this.add({ kind: "call", callee, path, method, args, results: [value] }) };
  }

  private table(): Expression {
    this.next();
    const table = emptySlot();
    const shape: Table = emptyTable(table);
    table.type.add(shape);
    const taken = new Set<string>();
    // Commas may be missing, as they are while a key is typed before another.
    while (this.startsExpression() || this.peek().kind === "[") {
      const token = this.peek();
      const assigned = token.kind === "name" && this.peek(1).kind === "=";
      if (token === this.focus && token.kind === "name") {
        this.program.site = { kind: "key", table, taken, assigned, visible: this.locals() };
      }
      if (assigned) taken.add(this.next().text);
      else if (this.take("[")) {
        this.expression();
        this.take("]");
      }
      this.take("=");
      this.add({ kind: "entry", table, key: assigned ? token.text : undefined, value: this.expression().value });
      while (this.take(",") ?? this.take(";"));
    }
    this.take("}");
    return { value: table };
  }
}

export const parse = (tokens: Token[], focus: Token, globals: Named[]) => new Parser(tokens, focus, globals).file();
