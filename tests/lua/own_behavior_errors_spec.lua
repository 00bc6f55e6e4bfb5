-- What a Group cannot run is an error at the script's line, which says what to write instead.
local steer, checks, rules = require "steer", require "support.checks", require "support.rules"

describe("making the Mix refuses", function()
  for body, advice in pairs {
    ["return me.postion"] = "did you mean 'position'",
    ["if me.x < -1 then return me:seak(hero) end"] = "did you mean 'seek'",
    ["me.hoem = 1"] = "did you mean 'home'",
    ["return me.velocity:lenght()"] = "did you mean 'length'",
    ["return steer.clmap(me.x, 0, 1)"] = "attempt to call nil ('clmap')",
    ["return me.velocity * rnig"] = "attempt to do arithmetic on nil ('rnig')",
    ["return outside.mising.x"] = "attempt to index nil ('mising')",
    ["return me.seek(hero)"] = "only the behavior's own mover",
    ["return me.velocity.unit()"] = "call it with a colon",
    ["return me.x"] = "'result' must be a Vec, got number",
    ["return me.velocity * me.velocity"] = "use a:dot(b)",
    ["return me.velocity + 1"] = "must be a point",
    ["return 1 / me.velocity"] = "* and / by a number",
    ["if me.velocity > 1 then return end"] = "attempt to compare number with Vec",
    ["me.a = me.velocity"] = "'a' must be a number, got Vec",
    ["me.a = me.x > 1"] = "'a' must be a number, got boolean",
    ["me.velocity.x = 1"] = "a Vec cannot change",
    ["me.max_speed = 1"] = "set 'max_speed' outside",
    ["hero.a = 1"] = "changes only its own mover",
    ["count = count + 1"] = "cannot write to 'count'",
    ["outside.speed = me.x"] = "cannot write to 'speed'",
    ["leaked = me.x"] = "use a local",
    ["for _ = 1, me.kind do me.a = me.a + 1 end"] = "loop a fixed number of times",
    ["local x = me.x while x > 1 do x = x / 2 end"] = "loop a fixed number of times",
    ["while true do end"] = "end its loops sooner",
    ["local function f(x) if x < 1 then return 0 end return f(x - 1) + f(x - 2) end f(me.x)"] = "use a loop of a fixed count",
    ["local x = me.x for _ = 1, 9000 do x = x * x + 1 end me.a = x"] = "at most 16384 instructions",
    ["local n = 0 for i = 1, 3000 do if me.x > i then n = n + 1 end end"] = "too many branches",
    ["return { math.random(), 0 }"] = "use me:random()",
    ["print(me.x)"] = "call the behavior with one Mover",
    ["return { os.clock(), 0 }"] = "pass its result in",
    ["me:tag('kind ' .. me.kind)"] = "choose between fixed ones with 'if'",
    ["if 'kind ' .. me.kind == 'kind 1' then return end"] = "choose between texts with 'if'",
    ["local function f() if me.a > 1 then return 1, 2 end end me.a = select('#', f())"] = "as many on every path",
    ["me:tag(tostring(me.kind))"] = "the same for all members",
    ["return outside[me]"] = "world:variables",
    ["return { steer.sin(me.id), 0 }"] = "take id % 1000 first",
    ["return me:go_to(me.home)"] = "the arguments of 'go_to' must be the same for all members",
    ["return me:separate(-1)"] = "'radius' must be from 0",
    ["return me:flee(hero, -1)"] = "'radius' must not be negative",
    ["return me:wander { raduis = 1 }"] = "unknown key 'raduis'",
    ["return me:sum(9, function() end, { amnog = 'x' })"] = "did you mean 'among'",
    ["return me:sum(9, function(other) return other.x end)"] = "for numbers, use total",
    ["local n = 0 me:total(9, function() n = n + 1 end)"] = "return the amount to add",
    ["me:total(9, function() me.a = 1 end)"] = "inside a sum; do it before or after",
    ["me:total(9, function(other) return other:total(9, math.abs) end)"] = "only the behavior's own mover",
    ["for _ in ipairs(me:near(9)) do end"] = "use sum, total or nearest",
    ["me:steer { 1, 0 }"] = "return the force",
    ["return #me.tags"] = "ask with is(",
    ["error 'unfinished'"] = "unfinished",
  } do
    it(body, function()
      local world, group, hero = rules.scene()
      local rule, before = steer.behavior("rule", rules.compile(body)), world:hash()
      for _ = 1, 2 do
        local message = checks.fails(advice, function() rule(group, hero) end)
        assert.equal("rule.lua:2: ", message:sub(1, 12), message)
      end
      assert.equal(before, world:hash())
    end)
  end

  it("with the line of a helper in another file", function()
    local _, group = rules.scene()
    local helper = assert((loadstring or load)("return function(me)\n\nreturn me.nothing\nend", "@helpers.lua"))()
    checks.fails("helpers.lua:3: ", function()
      steer.behavior("rule", function(me) return helper(me) end)(group)
    end)
  end)

  it("a value that has gone wrong since it was last made", function()
    local _, group = rules.scene()
    local rule = steer.behavior("rule", rules.compile "return me:separate(hero)")
    rule(group, 5)
    checks.fails("rule.lua:2: 'radius' must be from 0", function() rule(group, -5) end)
    checks.fails("rule.lua:2: 'radius' must be a number", function() rule(group, "5") end)
  end)

  it("a mover of another world, too many searches, and too many tags", function()
    local _, group = rules.scene()
    for body, advice in pairs {
      ["return me:seek(hero)"] = "another world",
      ["for i = 1, 33 do me.a = me:total(i, function() return 1 end) end"] = "at most 32 terms that look at neighbors",
      ["for i = 1, 33 do me:tag('t' .. i) end"] = "room for 32 tags",
    } do
      local message = checks.fails(
        advice,
        function() steer.behavior("rule", rules.compile(body))(group, steer.world():mover()) end
      )
      checks.contains(message, "errors_spec.lua:")
    end
  end)
end)

describe("steering fails at the script's line, and changes nothing, if a member gets to", function()
  for body, message in pairs {
    ["if me.kind == 2 then error 'kind 2' end"] = "rule.lua:3: kind 2",
    ["assert(me.a < 2, 'too much')"] = "rule.lua:3: too much",
    ["me.home = me:nearest('nobody').position"] = "rule.lua:3: attempt to index nil; test it with 'if' first",
    ["me.a = me:total(99, function(other) return outside[other.kind + 1] * 2 end)"] = "rule.lua:3: attempt to do arithmetic on nil",
  } do
    it(body, function()
      local world, group, hero = rules.scene()
      world:box(100, 100, 30, 30)
      local rule =
        steer.behavior("rule", rules.compile("me:tag 'x'; me.a = me.a + me:random(); me:face(hero)\n" .. body))
      local mix, before = group:keep_formation(hero, "line") + group:go_to(hero) + rule(group, hero), world:hash()
      checks.fails(message, function() group:steer(mix) end)
      assert.equal(before, world:hash())
    end)
  end
end)

describe("steer.behavior", function()
  it("wants a name, a function, and then a Mover or a Group", function()
    checks.fails("'name' must be a string", function()
      steer.behavior(function() end)
    end)
    checks.fails("1 to 63 bytes", function() steer.behavior(("x"):rep(64), print) end)
    checks.fails("'function' must be a function", function() steer.behavior "orbit" end)
    checks.fails("a Mover or a Group first, got World", function() steer.behavior("orbit", print)(steer.world()) end)
    checks.fails("'result' must be a Vec", function()
      steer.behavior("one", function() return 1 end)(steer.world():mover())
    end)
  end)

  it("leaves the world as it was when any allocation fails", function()
    local rule = steer.behavior(
      "rule",
      rules.compile [[
      me:tag "x"
      local count = me:total(50, function() return 1 end)
      me.a = me:total(count * 9, function() return 1 end)
      if me:nearest "x" then return me:go_to(hero) end]]
    )
    for allowed = 0, math.huge do
      local world, group, hero = rules.scene(70)
      local mix, before = rule(group, hero), world:hash()
      if host.with_allocations(allowed, function() group:steer(mix) end) then return checks.above(5, allowed) end
      assert.equal(before, world:hash())
    end
  end)
end)
