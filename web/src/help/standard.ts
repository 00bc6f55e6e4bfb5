// The common part of Lua's own library.

import { readDefinitions } from "./definitions.ts";

const { classes } = readDefinitions(`
---@class _G
---@field math math
---@field string strings
---@field table tables
---@field assert fun(value: any, message?: string): any Raises an error if \`value\` is nil or false.
---@field error fun(message: any, level?: integer) Raises an error.
---@field getmetatable fun(value: any): table? Its metatable.
---@field ipairs fun(list: table): function For a loop over each index and item, in order.
---@field next fun(t: table, key?: any): any, any The key after \`key\`, and its value.
---@field pairs fun(t: table): function For a loop over each key and value, in no fixed order.
---@field pcall fun(f: function, ...: any): boolean, any Calls \`f\`: true and its results, or false and its error.
---@field print fun(...: any) Writes its arguments as a line.
---@field require fun(name: string): any Loads a module, once.
---@field select fun(n: integer|"#", ...: any): any The arguments from the \`n\`th on, or their count.
---@field setmetatable fun(t: table, metatable?: table): table Sets its metatable, and returns \`t\`.
---@field tonumber fun(value: any, base?: integer): number? The number that it spells, or nil.
---@field tostring fun(value: any): string It as text.
---@field type fun(value: any): string "number", "table" and so on.

---@class math
---@field abs fun(x: number): number Its magnitude.
---@field atan fun(y: number, x?: number): number The angle of (x, y), in radians.
---@field ceil fun(x: number): integer Rounds up.
---@field cos fun(angle: number): number The cosine of an angle in radians.
---@field deg fun(angle: number): number Radians to degrees.
---@field exp fun(x: number): number e to that power.
---@field floor fun(x: number): integer Rounds down.
---@field huge number Infinity.
---@field log fun(x: number, base?: number): number The logarithm, natural by default.
---@field max fun(x: number, ...: number): number The largest.
---@field min fun(x: number, ...: number): number The smallest.
---@field pi number Half a turn, in radians.
---@field rad fun(angle: number): number Degrees to radians.
---@field random fun(m?: integer, n?: integer): number A random number. Unlike \`world:random\`, it does not rewind.
---@field sin fun(angle: number): number The sine of an angle in radians.
---@field sqrt fun(x: number): number The square root.
---@field tan fun(angle: number): number The tangent of an angle in radians.

---@class strings
---@field byte fun(s: string, i?: integer, j?: integer): integer The codes of its bytes.
---@field find fun(s: string, pattern: string, from?: integer, plain?: boolean): integer?, integer? Where it first matches.
---@field format fun(s: string, ...: any): string Fills in %d, %s, %.2f and so on.
---@field gmatch fun(s: string, pattern: string): fun(): string For a loop over the matches.
---@field gsub fun(s: string, pattern: string, with: any, most?: integer): string, integer Replaces the matches.
---@field lower fun(s: string): string In lower case.
---@field match fun(s: string, pattern: string, from?: integer): string? The captures of the first match.
---@field rep fun(s: string, n: integer, between?: string): string Repeats it \`n\` times.
---@field sub fun(s: string, i: integer, j?: integer): string Its bytes from \`i\` to \`j\`; -1 is the last.
---@field upper fun(s: string): string In upper case.

---@class tables
---@field concat fun(list: table, between?: string): string Joins its items.
---@field insert fun(list: table, ...: any) Appends an item, or with an index before it, puts it there.
---@field remove fun(list: table, index?: integer): any Takes out an item, by default the last, and returns it.
---@field sort fun(list: table, before?: function) Sorts it in place.
---@field unpack fun(list: table, i?: integer, j?: integer): any Its items, as several values.
`);

export const GLOBALS = [...(classes.get("_G")?.fields.values() ?? [])];

// The classes of the libraries cannot be declared by the names of the types `string` and `table`.
for (const global of GLOBALS) {
  global.owner = undefined;
  for (const library of global.type) if (library.kind === "table") library.name = global.written = global.name;
}

export const STRING_METHODS = [...(classes.get("strings")?.fields.values() ?? [])];
