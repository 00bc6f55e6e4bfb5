-- Random programs, in which what is said of each constant is compared with what running them shows.
local open, generator = require "support.project", require("support.motion").generator

local ROUNDS = tonumber(os.getenv "STEER_CONSTANT_ROUNDS") or 150
local compile = loadstring or load

-- Gives a function that expands each <symbol> by a random rule. The first rule of each ends the recursion.
local function grammar(seed, rules)
  local random = generator(seed)
  local function expand(text, depth)
    return (
      text:gsub("<(%u+)>", function(symbol)
        local choices = rules[symbol]
        return expand(choices[depth > 6 and 1 or math.floor(random(1, #choices + 1))], depth + 1)
      end)
    )
  end
  return function(text) return expand(text, 0) end
end

describe("in random programs", function()
  it("a local is a constant exactly if running everything leaves it alone", function()
    local statements = {
      "<NAME> = nil;",
      "local <NAME>;",
      "local <NAME>, <NAME> = <VALUE>;",
      "t.<NAME>, <NAME> = <VALUE>, nil;",
      "t.<NAME> = <VALUE>;",
      "function <NAME>() end",
      "local function <NAME>() end",
      "do <BLOCK> end",
      "if t then <BLOCK> end",
      "if not t then local <NAME> elseif t then <BLOCK> end",
      "if not t then local <NAME> else <BLOCK> end",
      "for <NAME> = 1, 1, run(function() <BLOCK> end) do <BLOCK> end",
      "for <NAME>, <NAME> in pairs { 1 } do <BLOCK> end",
      "while t do <BLOCK> break end",
      "repeat <BLOCK> until run(function() <BLOCK> end)",
      "function t:f(<NAME>) <BLOCK> end t:f();",
      "--[=[ <NAME> = ]] ]=] -- <NAME> = nil\n",
      "goto on do local <NAME> end ::on:: <BLOCK>",
      "do local <NAME> <const>; end",
      "do global <NAME>; global *; <BLOCK> end",
      "run(function(...<NAME>) <BLOCK> end);",
    }
    local names = { "A", "B", "C", "self" }
    for _, name in ipairs { "goto", "global", "é" } do
      if compile(("local %s %s = 1"):format(name, name)) then names[#names + 1] = name end
    end
    for i = #statements, 1, -1 do
      if not compile((statements[i]:gsub("<%u+>", { ["<NAME>"] = "A", ["<VALUE>"] = "1", ["<BLOCK>"] = "" }))) then
        table.remove(statements, i)
      end
    end
    local expand = grammar(7, {
      NAME = names,
      STATEMENT = statements,
      BLOCK = { "", "<STATEMENT>", "<STATEMENT> <STATEMENT>" },
      VALUE = {
        "<NAME>",
        "{ <NAME> = <VALUE>; <VALUE> }",
        "<VALUE> == <VALUE>",
        "not <VALUE>",
        "'\\' <NAME> = 1\\\\'",
        "[[ <NAME> = 1 ]]",
        "run(function(<NAME>, ...) <BLOCK> end)",
      },
    })
    local compared, constant = 0, 0
    for _ = 1, ROUNDS do
      local lines = { "local t, probes = {}, {} local function run(f) f() return 1 end" }
      for i = 1, 4 do
        local name = expand "<NAME>"
        lines[#lines + 1] = ("local %s = %d probes[%d] = function() return %s end"):format(name, i, i, name)
        lines[#lines + 1] = expand "<STATEMENT> <STATEMENT>"
      end
      local source = table.concat(lines, "\n") .. "\nreturn { update = print, probes = probes }"
      if compile(source) then -- a label may repeat, or a constant be assigned
        local live, expected, found = open(source).live, {}, {}
        for i, probe in ipairs(live.scene.probes) do
          if probe() == i then expected[#expected + 1] = i end
        end
        for i, one in ipairs(live:constants()) do
          found[i] = one.saved
        end
        assert.same(expected, found, source)
        compared, constant = compared + 4, constant + #found
      end
    end
    assert.is_true(compared > ROUNDS and constant > compared / 4 and constant < compared)
  end)

  it("tuning changes the start or an update only where a constant says that it may", function()
    local expand = grammar(11, {
      OWN = { "K", "U.a", "U.sub.b", "sum(U.sub)", "U[key]" },
      READ = {
        "A",
        "B",
        "T.a",
        "T.sub.b",
        "sum(T.sub)",
        "T.list[#key]",
        "G.a",
        "m.a",
        "m.f()",
        "m:g()",
        "m.made",
        "m.U.a",
        "sum(require('m').U)",
        "(function() local t = T return t.a end)()",
      },
      LATE = { "<READ>", "<READ>", "derived", "holder.a", "holder.t.b", "sum(holder)", "helper()", "proxy[key]" },
    })
    local common = [[local key = "a"
      local function sum(t) local n = 0 for _, v in pairs(t) do n = n + (tonumber(v) or sum(v)) end return n end ]]
    local restarts = 0
    for _ = 1, ROUNDS / 5 do
      local module = common
        .. expand [[local K, U = 1, { a = 2, sub = { b = 3 } }
        local M = { a = 4, U = U, made = <OWN> + 1 }
        G = { a = 5 }
        function M.f() return <OWN> end
        function M:g() return self.a + <OWN> end
        return M]]
      local source = common
        .. expand [[local m = require "m"
        local A, B, T = 6, 7, { a = 8, sub = { b = 9 }, list = { 10, 11 } }
        local derived, holder = <READ>, { a = <READ>, t = T.sub }
        local proxy = setmetatable({}, { __index = holder })
        local function helper() return <READ> end
        return {
          setup = function(_, state) state.first = <LATE> + <LATE> + <LATE> end,
          update = function(_, state) state.seen = <LATE> + <LATE> end,
        }]]
      local project = open(source, { m = module })
      local live = project.live
      local first, seen = live.state.first, project:seen()
      assert.equal(11, #live:constants())
      for _, constant in ipairs(live:constants()) do
        local about = constant.name .. " in\n" .. source .. "\n" .. module
        assert(live:tune(constant.name, 1000))
        assert.is_true(not constant.restart or project:seen() == seen, about)
        assert(live:restart())
        assert.is_true(constant.at_start or live.state.first == first, about)
        live:tune(constant.name)
        restarts = restarts + (constant.restart and 1 or 0)
      end
    end
    assert.is_true(restarts > ROUNDS / 10)
  end)
end)
