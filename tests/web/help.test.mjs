// The editor's completion and hover help. In each piece of code, ‸ marks the cursor or the pointer.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const root = new URL("../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");
const { outputFiles } = createRequire(new URL("web/", root))("esbuild").buildSync({
  stdin: {
    contents: `
      ${["completion", "definitions", "lookup", "tokens", "wording"].map((name) => `export * from "./${name}.ts";`).join("")}
      export { CompletionContext } from "@codemirror/autocomplete";
      export { EditorState } from "@codemirror/state";`,
    resolveDir: fileURLToPath(new URL("web/src/help", root)),
  },
  bundle: true,
  format: "esm",
  write: false,
});
const { complete, CompletionContext, EditorState, entryFor, explain, readDefinitions, tokenize } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
);

const meta = read("bindings/meta/steer.lua");
const steer = readDefinitions(meta);
const scripts = readdirSync(new URL("scripts", root))
  .filter((name) => name.endsWith(".lua"))
  .map((name) => [name, read(`scripts/${name}`)]);

function completion(code, { explicit = false, definitions = steer } = {}) {
  const state = EditorState.create({ doc: code.replace("‸", "") });
  return complete(definitions, new CompletionContext(state, code.indexOf("‸"), explicit));
}

const offered = (code, options) => (completion(code, options)?.options ?? []).map(({ label }) => label).sort();

function hover(code, definitions = steer) {
  const found = explain(definitions, code.replace("‸", ""), code.indexOf("‸"));
  return found?.meanings.map((named) => entryFor(named, found.method, definitions)) ?? [];
}

/** The names that the definitions give these classes, found without the reader that is under test. */
function declared(pattern, ...classes) {
  const blocks = classes.map((name) => meta.match(new RegExp(`@class ${name}\\b(?!\\.)[^]*?\\n\\n`))[0]);
  return blocks.flatMap((block) => [...block.matchAll(pattern)].map(([, name]) => name)).sort();
}
const methodsOf = (...classes) => declared(/@field (\w+) fun\(self/g, ...classes);
const fieldsOf = (...classes) => declared(/@field (\w+)\?? (?!fun\(self)/g, ...classes);

// The code comes before the setup that gives `state` its fields, and the parameters have names of their own.
const inScene = (code) => `
local S = {}
function S.update(w, s, dt, keys)
  ${code}
  w:update(dt)
end
function S.setup(world, state)
  state.pack, state.hero = world:group { count = 9 }, world:mover()
  state.squads = {}
  table.insert(state.squads, { units = world:group() })
end
return S`;

const GROUP = methodsOf("steer.Group");
const MOVER = methodsOf("steer.Mover");
const VEC = methodsOf("steer.Vec");

for (const [code, expected] of [
  ["steer.‸", fieldsOf("steer")],
  ['local lib = require "steer" lib.‸', fieldsOf("steer")],
  ["w:‸", methodsOf("steer.World")],
  ["w.‸", fieldsOf("steer.World")],
  ["keys.‸", fieldsOf("steer.Input")],
  ["s.‸", ["hero", "pack", "squads"]],
  ["s.pack:‸", GROUP],
  ["s.pack[1]:‸", MOVER],
  ["s.hero.position.‸", ["x", "y"]],
  ["s.hero.for‸", fieldsOf("steer.Mover")],
  ["s.hero.fear = 1 s.pack[2].‸", [...fieldsOf("steer.Mover"), "fear"].sort()],
  ["w:group{ count = 3 }:‸", GROUP],
  ["local a, birds = 1, s.pack birds:se‸", GROUP],
  ["local m = s.hero do local m = s.pack end m:‸", MOVER],
  ["if dt then local m = s.pack elseif s then local m = s.hero else m = w.size m:‸ end", VEC],
  ["for m in s.pack:movers() do m:‸ end", MOVER],
  ["for _, m in ipairs(w:near(s.hero, 9)) do m:‸ end", MOVER],
  ["for _, squad in pairs(s.squads) do squad.units:‸ end", GROUP],
  ["local _, normal = w:raycast(a, b) normal:‸", VEC],
  ["local v = (2 * s.hero.velocity - keys.mouse):‸", VEC],
  ["local prey = dt > 1 and w:nearest(a) or nil prey:‸", MOVER],
  ["local function lead(g) return g[1] end lead(s.pack):‸", MOVER],
  ["local function order(g) g:‸ end order(s.pack)", GROUP],
  ["local function uncalled(world) world:‸ end", methodsOf("steer.World")],
  ['steer.behavior("b", function(it) it:‸ end)', MOVER],
  ["s.hero:sum(9, function(_, away) return away:‸ end)", VEC],
  ["local C = {} C.__index = C function C:hurt() end local c = setmetatable({}, C) c:‸", ["hurt"]],
  ["unknown.velocity:‸", VEC],
  ["w:group { co‸ }", fieldsOf("steer.GroupDef", "steer.MoverDef")],
  ["local RATS = { co‸ } w:group(RATS)", fieldsOf("steer.GroupDef", "steer.MoverDef")],
  ["steer.world { s‸ edges = 'wrap', seed = 1 }", ["simd", "size", "threads"]],
  ["s.pack:separate(9, { a‸ })", ["among", "fov"]],
  ["w:tiles { legend = { T = { s‸ } } }", fieldsOf("steer.TileKind")],
  ['steer.world { edges = "‸" }', ["open", "solid", "wrap"]],
  ['if w.edges == "w‸" then end', ["open", "solid", "wrap"]],
  ["s.pack:go_to(a, { formation = dt > 1 and 'g‸' or 'line' })", ["circle", "column", "grid", "line", "wedge"]],
]) {
  test(`completes ${code}`, () => {
    assert.ok(expected.length);
    assert.deepEqual(offered(inScene(code)), expected);
  });
}

test("knows a scene's own keys and callbacks before the file is finished", () => {
  assert.deepEqual(offered("local scene = {}\nfunction scene.up‸"), fieldsOf("steer.Scene"));
  assert.deepEqual(offered("local scene = {}\nfunction scene.draw(_, _, d)\n  d.‸"), fieldsOf("steer.Draw"));
  assert.deepEqual(offered('local scene = { world = { edges = "‸'), ["open", "solid", "wrap"]);
});

test("offers the methods of every class for an unknown value", () => {
  const names = offered("thing:‸");
  for (const name of [...MOVER, ...VEC, ...methodsOf("steer.Tiles")]) assert.ok(names.includes(name), name);
  assert.equal(new Set(names).size, names.length);
});

test("offers the locals in scope, keywords and standard functions", () => {
  const names = offered("local seen = 1 do local gone end function f(given) print(s‸) end local later");
  for (const name of ["seen", "given", "f", "while", "ipairs", "math"]) assert.ok(names.includes(name), name);
  for (const name of ["gone", "later", "s"]) assert.ok(!names.includes(name), name);
  assert.ok(offered("math.‸").includes("floor"));
  assert.ok(offered("local SIDE = 9 steer.world { size = { S‸ } }").includes("SIDE"));
});

test("adds the equals sign to a key that lacks one", () => {
  const applied = (code) => completion(code).options.find(({ label }) => label === "seed").apply;
  assert.equal(applied("steer.world { se‸ }"), "seed = ");
  assert.equal(applied("steer.world { se‸ = 1 }"), undefined);
});

test("offers nothing in a comment, a string, a number or a new name", () => {
  for (const code of [
    "-- steer.‸",
    "--[==[ ]]\nsteer.‸ ]==]",
    'print "steer.‸"',
    'print "a \\" steer.‸',
    "x = [[\nsteer.‸]]",
    "x = 1.‸",
    "local wo‸",
    "goto ne‸",
    "function f(wo‸) end",
  ]) {
    assert.equal(completion(code, { explicit: true }), null, code);
  }
});

test("leaves Enter alone after a whole word or a sign", () => {
  const before = "local door, ending, dt, dt2 = 1, 2, 3, 4 ";
  for (const code of ["if dt then end‸", "while dt do‸", "x = dt‸", "steer.world {‸", 'x = "a"‸', "x = dt ..‸"]) {
    assert.equal(completion(before + code), null, code);
  }
  assert.equal(completion(inScene("x = s.hero.x‸")), null);
  const { validFor } = completion(`${before}e‸`);
  assert.deepEqual(["en", "end", "endi"].map(validFor), [true, false, true]);
  assert.ok(offered(`${before}end‸`, { explicit: true }).includes("ending"));
  assert.ok(offered("steer.world { ‸ }", { explicit: true }).includes("edges"));
});

test("hover gives the signature, description and parameters", () => {
  const [entry, ...others] = hover(inScene("s.pack:‸flee(s.hero)"));
  assert.deepEqual(others, []);
  assert.equal(entry.signature, "Group:flee(target, radius?): Mix");
  assert.match(entry.description, /away/);
  assert.deepEqual(
    entry.parameters.map(({ signature }) => signature),
    ["target: Point|Among", "radius?: number"],
  );
});

test("hover knows keys and variables, and gives each class's member for an unknown value", () => {
  const signatures = (code) => hover(inScene(code)).map(({ signature }) => signature);
  assert.deepEqual(signatures("w:group { ‸mass = 2 }"), ["MoverDef.mass: number"]);
  assert.deepEqual(signatures("local ‸near = w:near(a, 9)"), ["near: Mover[]"]);
  assert.deepEqual(signatures("print(s.‸pack)"), ["pack: Group"]);
  assert.deepEqual(signatures('local ‸b = steer.behavior("b", f)'), ["b(mover, ...): Vec\nb(group, ...): Mix"]);
  assert.deepEqual(signatures("thing:‸brake()"), ["Mover:brake(): Vec", "Group:brake(): Mix"]);
  for (const code of ["w:‸brake()", "-- w:‸update()", "print(‸thing)"]) assert.deepEqual(signatures(code), [], code);
});

test("a function that is added to the definitions shows up", () => {
  const added = '---Makes a <b>nest</b>.\n---@field nest fun(self, def: { kind?: "twig"|"mud" }): steer.Group\n';
  const definitions = readDefinitions(meta.replace("---@class steer.World\n", `$&${added}`));
  assert.ok(offered(inScene("w:‸"), { definitions }).includes("nest"));
  assert.deepEqual(offered(inScene('w:nest { kind = "‸" }'), { definitions }), ["mud", "twig"]);
  assert.deepEqual(offered(inScene("w:nest {}:‸"), { definitions }), GROUP);
  assert.equal(hover(inScene("w:‸nest {}"), definitions)[0].description, "Makes a <b>nest</b>.");
});

test("every class and field has a description, with nothing of its type left in it", () => {
  const lacking = [];
  for (const table of steer.classes.values()) {
    const fields = [...table.fields.values()].filter(({ owner }) => owner === table);
    for (const { name, description } of [table, ...fields]) {
      if (!/^[A-Z`"(].*\.$/.test(description)) lacking.push(`${table.name} ${name}: ${description}`);
    }
  }
  assert.deepEqual(lacking, []);
});

for (const [name, source] of scripts) {
  test(`every method that ${name} calls has the help of one class`, () => {
    const tokens = tokenize(source);
    const calls = tokens.filter((_, i) => tokens[i - 1]?.kind === ":");
    assert.ok(calls.length);
    for (const { from, text } of calls) {
      const meanings = explain(steer, source, from)?.meanings ?? [];
      const where = `${text} on line ${source.slice(0, from).split("\n").length}`;
      assert.equal(meanings.length, 1, where);
      assert.ok(meanings[0].description, where);
    }
  });
}

test("broken code before the cursor does not stop it", () => {
  const ask = (code) => assert.deepEqual(offered(`${code}\n;steer.vec():‸`), VEC, code.slice(-200));
  for (const [, source] of scripts) {
    const tokens = tokenize(source);
    for (let cut = 0; cut < tokens.length; cut += 37) {
      ask(source.slice(0, tokens[cut].to));
      ask(source.slice(0, tokens[cut].from) + source.slice(tokens[cut + 2]?.to));
    }
  }
  for (const piece of ["(", "{", "do ", "function() ", "-", "a.", "a[", "a..", "end ", "t = { t } "]) {
    assert.doesNotThrow(() => completion(`${piece.repeat(20000)}\nx:‸`), piece);
  }
});

test("a scene of 2,000 lines takes well under a second", () => {
  const all = scripts.map(([, source]) => source.replace(/return scene\s*$/, "")).join("");
  const code = `${all.repeat(Math.ceil(2000 / all.split("\n").length))}function scene.reload(w) w:‸ end return scene`;
  const times = [1, 2, 3].map(() => {
    const start = performance.now();
    assert.deepEqual(offered(code), methodsOf("steer.World"));
    return performance.now() - start;
  });
  assert.ok(Math.min(...times) < 500, `${times} ms`);
});
