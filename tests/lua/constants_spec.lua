local files, open = require "support.files", require "support.project"
local contains = require("support.checks").contains

local compile = loadstring or load

local function showing(expression)
  return "\nreturn { update = function(_, state) state.seen = " .. expression .. " end }"
end

local ENDING = showing "0"

local function names(source, modules) return open(source .. ENDING, modules):names() end

-- "restart" if only the start reads a constant, "both" if other code does too, and otherwise "live".
local function timing(source, modules)
  local found = {}
  for _, constant in ipairs(open(source, modules).live:constants()) do
    found[constant.name] = constant.restart and "restart" or constant.at_start and "both" or "live"
  end
  return found
end

local function utf16(ascii)
  return (ascii:gsub(".", function(c) return c .. "\0" end))
end

describe("a name", function()
  -- Each follows `local A = 1`, in the Luas that compile it.
  local function check(expected, cases)
    for _, case in ipairs(cases) do
      local source = "local A = 1 " .. case
      if compile(source .. ENDING) then assert.equal(expected, names(source), case) end
    end
  end

  it("that another declaration has taken is not the constant", function()
    check("A", {
      "for A = 1, 2 do A = 3 end",
      "for _, A in pairs {} do A = 3 end",
      "local function f(A) A = 2 end",
      "do local function A() A = 2 end end",
      "do local A A = 2 end",
      "repeat local A until (function() A = 2 return true end)()",
      "local A = {} A = nil",
      "local t = { A = A == 2 or nil } t.A, t[A] = nil",
      "local t = {} function t.A() end function t:A() end",
      "do goto A ::A:: end",
      "do global A A = nil end",
      "do global function A() end end",
      "do local <const> B, A <close> = 2 end",
      "local goto goto = A",
      "local global global = A",
    })
    assert.equal("self", names "local self, t = 1, {} function t:f() self = 2 end")
  end)

  it(
    "is the constant again outside that declaration's scope",
    function()
      check("", {
        "for A = 1, 2 do end A = 2",
        "local function f() for A in pairs {} do end A = 2 end",
        "if not A then local A else A = 2 end",
        "if not A then local A elseif A then A = 2 end",
        "for A = 1, (function() A = 2 return 0 end)() do end",
        "do local A = function() A = 2 end end",
        "repeat local A until true A = 2",
        "local function f(A) end A = 2",
        "function A() end",
        "do goto on ::on:: A = 2 end",
        "global * A = 2",
      })
    end
  )

  it("may have an attribute on either side", function()
    check("A B C", { "local B <const>, C = 2, 3", "local <const> B, C = 2, 3", "local B, C = 2, 3 global <const> *" })
    assert.equal("A B", names "local A, B = 1, 2")
  end)

  if _VERSION ~= "Lua 5.1" then
    it(
      "is a field of a local _ENV",
      function() assert.equal("T.b", names "local T = { a = 1, b = 2 } local function f() local _ENV = T a = 3 end") end
    )
  end

  if _VERSION >= "Lua 5.5" then
    it("may be that of the varargs", function()
      local source = "local A = 1 return { setup = function() return A end, update = function(...A) return A end }"
      assert.same({ A = "restart" }, timing(source))
    end)
  end

  if jit then
    it("may have any letters, beside LuaJIT's own numbers", function()
      local project = open("local é, éA, A, L, I, B = 1, 2, 3, 1LL, 2e+1i, 0b11 éA = 4" .. showing "é + B")
      assert.same({ ["é"] = 1, A = 3, B = 3 }, project:listed())
      assert(project.live:tune("é", 5))
      assert.equal(8, project:seen())
    end)
  end
end)

describe("the numbers in a top-level table", function()
  it("follow the plain locals, named as Lua would", function()
    local project = open([[
      local RATS = { max_speed = 120, size = { w = -3 }, ["quoted"] = 1, ["a b"] = 2, ['\65'] = 3, [0] = 4; sum = 1 + 2 }
      local A, HOME = 5, { 6, "x", 7, [RATS] = 8 }
      WAVES = { { count = 9 } }
      RATS.size.h, GRAVITY = 10, 11
      local function f() local INNER = { a = 1 } end]] .. ENDING)
    assert.equal(
      'A RATS.max_speed RATS.size.w RATS.quoted RATS["a b"] RATS.A RATS[0] HOME[1] HOME[3] WAVES[1].count RATS.size.h GRAVITY',
      project:names()
    )
    assert.same(
      { name = "RATS.size.w", value = -3, saved = -3, line = 1, whole = false, restart = false, at_start = false },
      project.live:constants()[3]
    )
  end)

  it("are tuned and written", function()
    local source = "local T = { a = %s, { b = %s } }\nlocal A = %s" .. showing "T.a + T[1].b + A"
    local project = open(source:format("1", "-2.0", "3"))
    for name, value in pairs { ["T.a"] = -10, ["T[1].b"] = 200, A = 4000 } do
      assert(project.live:tune(name, value))
    end
    assert.equal(4190, project:seen())
    assert.is_true(project.live:write())
    assert.equal(source:format("-10", "200.0", "4000"), project.files["s.lua"])
  end)

  it("are state if they are assigned again, under any name", function()
    for statement, left in pairs {
      ["T.n = T.n + 1"] = "T.k T.sub.n",
      ["T['n'], T.sub = 1, {}"] = "T.k",
      ["T = {}"] = "",
      ["T.sub[key] = 0"] = "T.n T.k",
      ["local sub = T.sub sub.n = 0"] = "T.n T.k",
      ["local n, sub = T.n, T.sub n, sub = 0, nil"] = "T.n T.k T.sub.n",
      ["for _, one in pairs(T) do one.n = 0 end"] = "T.n T.k",
      ["function T:f() self.k = 0 end"] = "T.n T.sub.n",
      ["local T = {} T.n = 0"] = "T.n T.k T.sub.n",
    } do
      local source = "local T = { n = 0, k = 1, sub = { n = 2 } } local function f(key) " .. statement .. " end"
      assert.equal(left, names(source), statement)
    end
    assert.equal("T.b", names "local T = { a = 1, b = 2 } T.a = 3")
    assert.equal("G.b", names "G = { a = 1, b = 2 } local function f() _G.G.a = 3 end")
  end)

  it("leave out the scene's world, but not its other fields", function()
    local world = "world = { size = { 90, 90 } }"
    assert.equal("scene.k", open("return { k = 1, update = print, " .. world .. " }"):names())
    assert.equal("s.k", open("local s = { k = 1, update = print } s." .. world .. " return s"):names())
    assert.equal(
      "W.size[1] W.size[2]",
      open("local W = { size = { 9, 9 } } return { world = W, update = print }"):names()
    )
  end)

  it("leave out data", function()
    local keyed, assigned = {}, {}
    for i = 1, 201 do
      keyed[i], assigned[i] = ("k%d = 1,"):format(i), ("U.k%d = 1 "):format(i)
    end
    local source = "local T = { route = { { 1, 2 }, { 3, 4 } }, k = 5, cells = { %s }, keyed = { %s } } local U = {} %s"
    assert.equal("T.k", names(source:format(("1, "):rep(9), table.concat(keyed), table.concat(assigned))))
    for _, map in ipairs { "examples/love/field.lua", "tests/fixtures/tiled/templates.lua" } do
      assert.equal("", names("local map = require 'map'", { map = files.read(map) }))
    end
  end)

  it("do not hide what a long list reads, or what follows it", function()
    local source = "local A, N = 1, 2 local T = { %s A, -1, 2 .. 3, function() N = 0 end, %s } local B = 3 "
    source = source:format(("1,\n"):rep(99), ("2.5, "):rep(99))
    assert.same(
      { A = "restart", B = "live" },
      timing(source .. "return { update = print, setup = function() return T end }")
    )
    assert.equal(100, open(source .. ENDING):listed("line").B)
  end)

  it(
    "say which are read at the start, field by field",
    function()
      assert.same(
        {
          ["RATS.radius"] = "restart",
          ["RATS.max_speed"] = "both",
          ["AREA[1]"] = "restart",
          ["T.first"] = "restart",
          ["T.later"] = "live",
          ["T.unused"] = "live",
          ["ANY.a"] = "both",
          FIRST = "restart",
          LATER = "live",
        },
        timing [[
        local FIRST, LATER, AREA = 1, 2, { 3 }
        local RATS, ANY = { radius = 4, max_speed = 5, area = AREA }, { a = 6 }
        local T = { first = 7, later = 8, unused = 9, f = FIRST * 2, g = function() return LATER end }
        local speed = RATS.max_speed
        return {
          setup = function() local t = T return type(RATS), t.first, T.f, ANY.a end,
          update = function(key) return speed, T.later, T.g(), ANY[key] end,
        }]]
      )
    end
  )

  it(
    "say which seem to count something",
    function()
      assert.same(
        { ["T.count"] = true, ["T.laps"] = true, ["T.speed"] = false, ["SEED.size"] = false, ["ROWS[1]"] = true },
        open(
          "local T, SEED, ROWS = { count = 1, laps = 2, speed = 3 }, { size = 4 }, { 5 } for _ = 1, T.laps do end"
            .. ENDING
        ):listed "whole"
      )
    end
  )

  it("do not hide a name among the rows of a long list", function()
    local rows = ('{ x = -1.5, ["a b"] = true, name = "}{" },\n'):rep(70)
    for row, expected in pairs {
      ["{ x = A }"] = "restart",
      ["{ x = A == 1 }"] = "restart",
      ["{ [A] = 1 }"] = "restart",
      ["{ true1 }"] = "restart",
      ['{ "{" }, A, { "}" }'] = "restart",
      ["{ '\"', A, '\"' }"] = "restart",
      ['{ [["]], A, [["]] }'] = "restart",
      ['{ -- "\nA -- "\n}'] = "restart",
      ['{ A = "A", "\\", A" }'] = "live",
      ['{ "{" }'] = "live",
    } do
      local source =
        "local A = 1 local true1 = A return { update = print, setup = function() return { { %s%s, %s}, } end }"
      assert.same({ A = expected }, timing(source:format(rows, row, rows)), row)
    end
  end)

  it("are whole under a key that takes nothing else", function()
    local source = "local HOLDS = 3 local LIFT, STAIRS = { capacity = 4 }, { capacity = HOLDS }" .. ENDING
    assert.same({ HOLDS = true, ["LIFT.capacity"] = true }, open(source):listed "whole")
  end)

  it("lose a tuned value that could be another's, or that has become state", function()
    local project = open("local T = { { a = 1 }, { a = 1 } }" .. showing "T[1].a")
    project.live:tune("T[1].a", 5)
    assert.is_true(project:save("s.lua", "local T = { { a = 1 } }" .. showing "T[1].a"))
    assert.equal(1, project:seen())
    project.live:tune("T[1].a", 5)
    assert.is_true(project:save("s.lua", "local T = { { a = 1 } } function f() T[1].a = 0 end" .. showing "T[1].a"))
    assert.same({ 1, "" }, { project:seen(), project:names() })
  end)
end)

describe("a module's constants", function()
  it("are found in each usual shape, after the scene's and in the order required", function()
    local project = open("require 'z' require 'lib.m' require 'plain' local T, A = { k = 1 }, 2" .. ENDING, {
      z = "require 'inner' return { speed = 3 }",
      inner = "local RATS = { size = 4 } return { RATS = RATS }",
      ["lib.m"] = "local M = { a = 5 }\nM.b = 6 return M",
      plain = "local SPEED = 7 return SPEED",
    })
    assert.equal("A T.k z.speed RATS.size lib.m.a lib.m.b SPEED", project:names())
    assert.same({
      name = "lib.m.b",
      value = 6,
      saved = 6,
      file = "lib/m.lua",
      line = 2,
      whole = false,
      restart = false,
      at_start = false,
    }, project.live:constants()[6])
  end)

  it("are state if another file assigns them", function()
    local modules = { m = "G = { a = 1, b = 2 } return { a = 3, b = 4, c = 5 }" }
    assert.equal("G.b m.b", names("local m = require 'm' m.c = 6 function f() G.a, m.a = 0, 0 end", modules))
  end)

  it("say when they are read, through `require`", function()
    local modules = {
      config = "return { first = 1, later = 2, both = 3, inner = 4 }",
      rats = [[local config, M, SIZE, FEAR = require "config", { own = 5, other = 6 }, 7, 8
        function M.spawn() return SIZE, config.inner end
        function M:steer() return FEAR, self.own end
        return M]],
    }
    local scene = [[local config, rats = require "config", require("rats")
      return {
        setup = function() return config.first, config.both, rats.spawn(), rats.other end,
        update = function() return config.later, require("config").both, rats:steer() end,
      }]]
    assert.same({
      ["config.first"] = "restart",
      ["config.later"] = "live",
      ["config.both"] = "both",
      ["config.inner"] = "restart",
      ["rats.own"] = "live",
      ["rats.other"] = "restart",
      SIZE = "restart",
      FEAR = "live",
    }, timing(scene, modules))
  end)

  it("may be in a table that is given a metatable, and be read through one", function()
    local source = [[local m = require "m" local RATS = setmetatable({ speed = 2, size = 3 }, { __index = m })
      return { setup = function() return RATS.size, m.k end, update = function() return RATS.speed, RATS.k end }]]
    assert.same(
      { ["RATS.speed"] = "live", ["RATS.size"] = "restart", ["m.k"] = "both" },
      timing(source, { m = "return { k = 1 }" })
    )
  end)

  it("are live if they may be read in a way that cannot be followed", function()
    for _, read in ipairs { "require(name)", "pcall(require, 'm')", "m:get()", "made.k", "second" } do
      local source = [[local m = require "m" local made, second = setmetatable({}, { __index = m })
        return { setup = function() return m.k, made.j end, update = function(name) return %s end }]]
      assert.same({ ["m.k"] = "both" }, timing(source:format(read), { m = "return { k = 1 }" }), read)
    end
  end)

  it("are qualified where a name is taken, and keep their values when that changes", function()
    local scene = "local a, b = require 'a', require 'b'" .. showing "{ a(), b() }"
    local module = "local SPEED = 1 return function() return SPEED end"
    local project = open(scene, { a = module, b = module })
    assert.equal("SPEED b:SPEED", project:names())
    assert(project.live:tune("a:SPEED", 2))
    assert(project.live:tune("b:SPEED", 3))
    project:save("s.lua", "local SPEED = 1 " .. scene)
    assert.same({ SPEED = 1, ["a:SPEED"] = 2, ["b:SPEED"] = 3 }, project:listed())
    project:save("s.lua", scene)
    project:save("a.lua", "return function() return 0 end")
    assert.same({ { SPEED = 3 }, { 0, 3 } }, { project:listed(), project:seen() })
  end)

  it("stay while a module that was required late may be required again", function()
    for _, name in ipairs { "'late'", "'la' .. 'te'" } do
      local scene = "local A = 1" .. showing("require(" .. name .. ").k")
      local project = open(scene, { late = "return { k = 2 }" })
      assert.same({ "A", 2, "A late.k" }, { project:names(), project:seen(), project:names() })
      assert(project.live:tune("late.k", 3))
      assert(project.live:tune("late.k", 4))
      assert.is_true(project:save("s.lua", scene .. " -- edited"))
      assert.is_true(project.live:write())
      assert.same({ "return { k = 4 }", 4 }, { project.files["late.lua"], project:seen() })
      project:save("s.lua", "local A = 1" .. ENDING)
      assert.equal("A", project:names())
    end
  end)

  it("are none while their file cannot be parsed, and then have their values again", function()
    local project = open("local A = 1" .. showing "require('late').k", { late = "return { k = 2 }" })
    project:seen()
    project.live:tune("late.k", 3)
    for _, broken in ipairs { "return { k = 2", "return [[", "return '", "\0\0\0", "return " .. ("("):rep(1e6) } do
      assert.is_true(project:save("late.lua", broken))
      assert.equal("A", project:names())
    end
    project:save("late.lua", "return { k = 2, j = 1 }")
    assert.equal(3, project:seen())
  end)
end)

describe("a module that has not changed", function()
  it("runs afresh at a reload, and a reload that fails leaves the running one its globals", function()
    local scene = "local A = 1 BASE = A local get = require 'm' assert(A < 3)" .. showing "get()"
    local project = open(scene, { m = "RUNS = (RUNS or 0) + 1 return function() return { RUNS, BASE } end" })
    assert(project.live:tune("A", 2))
    assert.is_false(project.live:tune("A", 3))
    assert.same({ 1, 2 }, project:seen())
  end)
end)

describe("live:write, with several files", function()
  local SCENE = "local A = %d local m, w = require 'm', require 'w'" .. showing "A + m.k + w.k"
  local function wide(k) -- with a pair of units, half of one, and a key past ASCII
    return "\255\254"
      .. utf16 "--"
      .. "\61\216\0\222\61\216"
      .. utf16 "\r\nreturn { ['"
      .. "\22\4"
      .. utf16("'] = 0, k = " .. k .. " }")
  end
  local function tuned()
    local project = open(SCENE:format(1), { m = "return { k = 2 }", w = wide(3) })
    for name, value in pairs { A = 10, ["m.k"] = 20, ["w.k"] = 30 } do
      assert(project.live:tune(name, value))
    end
    return project
  end

  it("puts each value in its own", function()
    local project = tuned()
    assert.equal("A m.k w.Ж w.k", project:names())
    assert.same({ true }, { project.live:write() })
    assert.same({ ["s.lua"] = SCENE:format(10), ["m.lua"] = "return { k = 20 }", ["w.lua"] = wide(30) }, project.files)
    assert.same({ 60, false }, { project:seen(), project.live:poll() or project.live:poll() })
  end)

  it("writes none if one of them has been changed", function()
    local project = tuned()
    project.files["w.lua"] = wide(4)
    contains(select(2, project.live:write()), "cannot write w.lua: it has been changed")
    assert.same({ SCENE:format(1), "return { k = 2 }" }, { project.files["s.lua"], project.files["m.lua"] })
    project.live:tune "w.k"
    assert.is_true(project.live:write())
    assert.same({ SCENE:format(10), wide(4) }, { project.files["s.lua"], project.files["w.lua"] })
  end)

  it("says which one failed, and keeps its values", function()
    local project = tuned()
    project.refusing["m.lua"] = "disk full"
    assert.same({ false, "cannot write m.lua: disk full" }, { project.live:write() })
    local saved = project:listed "saved"
    assert.same({ 10, 2, 30, 60 }, { saved.A, saved["m.k"], saved["w.k"], project:seen() })
    project.refusing = {}
    assert.is_true(project.live:write())
    assert.equal("return { k = 20 }", project.files["m.lua"])
  end)
end)
