-- What steer.behavior can run. random_rules_spec.lua tries much of it in combination.
local steer, checks, rules = require "steer", require "support.checks", require "support.rules"
local scene = require "support.scene"

local function agrees(body, ...)
  local world, group, hero = rules.scene()
  rules.agree(rules.compile(body), world, group, hero, ...)
end

describe("a behavior given a Mover", function()
  it("calls the function plainly, and cuts its force to max_force", function()
    local m, seen = steer.world():mover { max_force = 5 }, nil
    local push = steer.behavior("push", function(me, ...)
      seen = { me, select("#", ...), ... }
      return { 30, 40 }
    end)
    assert.equal(steer.vec(3, 4), push(m, "x", nil))
    assert.same({ m, 2, "x" }, seen)
    assert.equal(steer.vec(0, 0), steer.behavior("idle", function() end)(m))
  end)

  it("gets a Mix as that mover's force", function()
    local _, group, hero = rules.scene()
    local half = steer.behavior("half", function(_, force) return force / 2 end)
    rules.near(group[1]:seek(hero) / 2, half(group[1], group:seek(hero)))
  end)

  it("stops one that calls itself for ever", function()
    local again
    again = steer.behavior("again", function(me) return (again(me)) end)
    checks.fails("overflow", function() again(steer.world():mover()) end)
  end)
end)

describe("a Group gets what its Movers get from", function()
  for name, body in pairs {
    ["every field"] = [[
      me.a = me.x + me.y + me.speed + me.heading + me.max_speed + me.max_force / me.mass + me.radius + me.priority
      me.home = me.position + me.velocity * me.reaction_time + me.force + { me:xy() }
      if me.alive and me.pushable and not (me.solid or me.pinned or me.wheeled or me.arrived or me.remaining or me.reachable or me.target) then
        return steer.vec(math.min(me.max_turn_rate, 7), me.group == hero.group and 1 or 2)
      end]],
    ["== and ~="] = "if me.kind == 1 then return { 1, 0 } elseif me.kind ~= 2 then return { 0, 1 } end",
    ["a float against a constant that is none"] = [[
      me.home = { me.a > 0.8 and 1 or 0, me.a == 0.3 and 1 or me.a <= 0.7 and 2 or 0.5 == me.a and 3 or 0 }
      me.a = 0.8
      return { me.a > 0.8 and 1 or 0, 0.8 >= me.a and 1 or 0 }]],
    ["ids"] = "return { me.id % 2 + me.id % 1000, (me.id > hero.id and 1 or 0) + (me.id == 16777220 and 5 or 0) }",
    ["an id as a size"] = "me.a = me.id; return steer.vec(me.id / 1e6, 0)",
    ["a fault of value in a branch that no one takes"] = "if me.x < -1 then return steer.vec(1, 0) / count * steer.sqrt(-1) + steer.vec(0 / 0, 0) end",
    ["the functions of math"] = [[
      local x, whole, part = me.a - 1.03, math.modf(me.a - 1.03)
      me.home = { math.ceil(x) + math.floor(x) + math.fmod(x, 0.4) + x % 0.4 + x % -0.4 + whole * 2 + part, math.deg(x) + math.rad(x) }
      return { math.tan(x) + math.asin(x / 2) + math.acos(x / 2) + math.atan(x), 2 ^ me.kind + x ^ 3 + x ^ (me.kind - 2) + math.exp(x) + math.sqrt(me.a) }]],
    ["Vecs as values"] = "local v = me.velocity; return v == me.velocity and v ~= hero.velocity and steer.vec(v:angle(), v:distance(hero))",
    ["helpers with several results, and varargs"] = [[
      local function split(x, ...) if x > 1 then return x, select("#", ...), ... end return -x, 1, 2 end
      local a, b, c = split(me.a, 5, 6)
      return { a + b, c + select("#", ...) }]],
    ["closures that count"] = [[
      local n = 0
      local function bump(by) n = n + by end
      for i = 1, 3 do if me.kind >= i then bump(i) end end
      return { n, 0 }]],
    ["tables of its own"] = [[
      local t, sum = { x = 1, me.a, me.kind }, 0
      if me.kind == 2 then t.x, t[1] = 5, 0 end
      table.insert(t, 7)
      for key, value in pairs(t) do sum = sum + value * (key == "x" and 10 or key) end
      return { sum + #t, t[me.kind] + select(2, (table.unpack or unpack)(t)) }]],
    ["a table from outside, by a number of the mover's"] = "return { outside[me.kind] * outside.speed, outside[me.kind + 1] or -1 }",
    ["texts that a branch chooses"] = [[
      local state = me.kind == 1 and "idle" or "busy"
      me:tag(state .. "!")
      return { state == "idle" and 1 or 2, #state:upper() }]],
    ["a class with metamethods"] = [[
      local V = {}
      V.__index = V
      local function new(x, y) return setmetatable({ x = x, y = y }, V) end
      function V.__add(a, b) return new(a.x + b.x, a.y + b.y) end
      function V:twice() return self + self end
      return new(me.a, 1):twice()]],
    ["repeat, and loops within loops"] = [[
      local i, sum = 0, 0
      repeat
        i = i + 1
        for k = 3, 1, -0.5 do if k < me.kind then break end sum = sum + k * i end
      until i >= 3 or sum > 12
      return { sum, i }]],
    ["type and assert"] = "assert(type(me.a) == 'number' and type(me) == 'userdata' and steer.type(me.home) == 'Vec'); assert(me.a > 0)",
    ["a nearest that a number vouches for"] = [[
      local other = me:nearest(nil, 30)
      local distance = other and me.position:distance(other) or math.huge
      if distance < 25 then return me:flee(other) + other.velocity * other.a end]],
    ["a nearest within a radius of its own"] = "return me:seek(me:nearest(nil, 15 * me.kind))",
    ["a sum that needs another"] = [[
      local count = me:total(80, function() return 1 end)
      if count == 0 then return end
      local mean = me:sum(80, function(other) return other.velocity end) / count
      me.a = me:total(80, function(other) return other.velocity:distance(mean) end)
      return me:sum(10 * count, function(_, offset) return offset:unit() end)]],
    ["behaviors and sight toward neighbors"] = "return me:sum(70, function(other) if other:sees(me, { fov = 2 }) then return me:evade(other) / 9 end end)",
    ["others' fields"] = "return me:sum(90, function(other) return other.home + { other.radius + other.heading, other.solid and 1 or other.a } end)",
    ["face, which it sees at once"] = "if me.kind > 1 then me:face(hero) end me.a = me.heading; return me:wander() + { me:total(90, function() return 1 end, { fov = 1 }), 0 }",
    ["tags, which it sees at once"] = "if me.kind > 1 then me:tag { 'x', 'y' } end if me.a > 1 then me:untag 'y' end return { me:is 'y' and 1 or 0, 0 }",
    ["set, and random numbers"] = "me:set { a = me:random(2, 5) }; if me.kind == 1 then me.home = { me:random(), me:random() } end",
    ["first, queue and the rest"] = "return me:first(me:flee(hero, 100), me:contain(), me:queue(me:cohere(60), { style = 'brake' })) / 2 + me:keep_offset(hero, { 5, 0 }) / 4",
    ["a table that a branch chooses, gone through and added to"] = [[
      local t, sum = me.kind == 1 and { 1, 2 } or { 5, 6 }, 0
      for key, value in pairs(t) do sum = sum + key * value end
      for i = 1, me.kind == 2 and 2 or 2 do sum = sum + t[i] end
      for _, value in ipairs(me.a > 1 and outside or t) do sum = sum + value end
      return { sum, 0 }]],
    ["a long list of its own"] = "local t = {} for i = 1, 2000 do t[#t + 1] = i end return { #t / 10, 0 }",
    ["a choice within options"] = "return me:separate(90, { fov = me.kind == 1 and 2 or 5 })",
    ["a message made of its numbers"] = "assert(me.a > 0, 'a is ' .. me.a .. (' of %d'):format(me.kind)) return { 1, 0 }",
    ["a remainder of infinity, and the rarer functions"] = [[
      local log10, tanh = math.log10 or math.log, math.tanh or math.sin
      return { _VERSION == "Lua 5.1" and 0 or me.a % math.huge, log10(me.a) + tanh(me.a - 1) }]],
    ["a negative radius where no one gets to"] = "if me.x < -1 then return me:flee(hero, -1) end",
    ["a dozen ifs in a row"] = "local n = 0\n"
      .. ("if (me.x * 7 + n) % 10 < 4.99 then n = n + 1 else n = n - 2 end\n"):rep(12)
      .. "return { n, 0 }",
    ["five hundred ifs"] = "local n = 0 for i = 1, 500 do if me.x > i then n = n + 1 end end return { n, 0 }",
  } do
    it(name, function() agrees(body, 1, 2) end)
  end

  it("its own effects, when it is given itself as another mover", function()
    local world, group = rules.scene()
    local body = "me.a = 7; me:tag 'x'; me:face { 0, 0 }; return { hero.a + hero.heading, hero:is 'x' and 1 or 0 }"
    rules.agree(rules.compile(body), world, group, group[3])
  end)

  it("a removed mover that it asks about, and one Mix given twice", function()
    local world, group, hero = rules.scene()
    hero:remove()
    rules.agree(rules.compile "return hero.alive and me:seek(hero) or { 1, 0 }", world, group, hero)
    local wander = group:wander()
    group:steer(steer.behavior("gap", function(_, a, b) return a - b end)(group, wander, wander))
    assert.equal(steer.vec(0, 0), group[1].force)
  end)

  it("a sum at no distance", function()
    local world, group = rules.scene()
    group:set { position = { 5, 5 }, a = 0 }
    rules.agree(rules.compile "return { me:total(me.a, function() return 1 end), 0 }", world, group)
  end)

  it("integer division and goto, where Lua has them", function()
    for _, body in ipairs {
      "return { me.x // 7, 7 // 2 + (6 & 3) }",
      "local n = 0 for i = 1, 3 do if me.kind == i then goto on end n = n + i ::on:: end return { n, 0 }",
    } do
      if (loadstring or load)(body) then agrees(body) end
    end
  end)

  it("the nearest of many, and of few in a large world, with ties", function()
    local world, group, hero = rules.scene(150, { size = { 400, 300 }, edges = "wrap" })
    for i = 1, #group do
      group[i]:set { position = { i % 15 * 25, math.floor(i / 15) * 25 }, tags = i % 7 == 0 and "few" or "many" }
    end
    local body = "local a, b = me:nearest(), me:nearest('few', 50); return { a.id % 200, b and b.id % 200 or -1 }"
    rules.agree(rules.compile(body), world, group, hero)
  end)

  it("the ground, and its own target", function()
    local world, group, hero = rules.scene()
    world:tiles { cell = 100, rows = { "~.~.", ".~.~" }, legend = { ["~"] = { speed = 0.5, tags = "mud" } } }
    world:box(0, 200, 200, 100, { tags = "pond" })
    group[1].target, group[2].target = hero, { 5, 6 }
    local rule =
      "me.a = me:on 'mud' and me.max_speed or me:on { 'pond' } and 1 or 0; if me.target then return me:flee(me.target) end"
    rules.agree(rules.compile(rule), world, group, hero)
    local counts = {}
    for m in group:movers() do
      counts[m.a] = true
    end
    assert.same({ [0] = true, true, [120] = true }, counts)
  end)
end)

describe("a Mix of a behavior", function()
  local along = steer.behavior("along", function(_, x) return steer.vec(x, 0) end)

  it("adds, scales and nests like any other, and runs on any group or mover", function()
    local world, group = rules.scene()
    group[1]:tag "x"
    local mix = group:when("x", along(group, 8) / 2, -along(group, 3))
      + group:prioritize(along(group, 1) * 2)
      + { 0, 1 }
    assert.equal("Mix: when(along * 0.5, along * -1) + prioritize(along * 2) + constant", tostring(mix))
    local other, loner = world:group { count = 1 }, world:mover()
    group:steer(mix)
    other:steer(mix)
    loner:steer(mix, 2)
    assert.same({ 6, -1, -1, -2 }, { group[1].force.x, group[2].force.x, other[1].force.x, loner.force.x })
  end)

  it("is compiled without LuaJIT tracing the compiler", function()
    if not jit then return end
    local _, group = rules.scene()
    local traced = {}
    local function note(what, _, f)
      if what == "start" then traced[debug.getinfo(f, "S").source] = true end
    end
    jit.flush()
    jit.attach(note, "trace")
    steer.behavior("long", rules.compile "local x = me.x for i = 1, 900 do x = x / 2 + i end me.a = x")(group)
    jit.attach(note)
    assert.is_nil(traced["=steer/interpreter"] or traced["=steer/values"])
  end)

  it("runs no Lua for each member", function()
    local function lua_steps(count)
      local _, group, hero = rules.scene(count)
      local steps, rule =
        0, steer.behavior("rule", rules.compile "return me:sum(30, function(o) return o.velocity end)")
      rule(group, hero)
      debug.sethook(function() steps = steps + 1 end, "", 1)
      group:steer(rule(group, hero))
      debug.sethook()
      return steps
    end
    checks.stop_compiler(finally)
    assert.equal(lua_steps(2), lua_steps(500))
  end)

  it("reads arguments, upvalues, globals and tables each time it is made, and movers when it is steered", function()
    local world, group, hero = rules.scene(2)
    local gain, config, helper = 1, { turns = 1, list = { 5 } }, function(x) return x end
    local rule = steer.behavior("rule", function(_, extra)
      local x = 0
      for _ = 1, config.turns do
        x = x + helper(gain)
      end
      return steer.vec(x + (extra or 0) + (RULE_GLOBAL or 0) + #config.list, config.up and hero.y or 0) -- luacheck: ignore
    end)
    local function force(mix)
      world:clear_forces()
      group:steer(mix or rule(group))
      return { group[1].force:unpack() }
    end
    local first = rule(group)
    for _ = 1, 2 do
      assert.same({ 2, 0 }, force())
      assert.same({ 9, 0 }, force(rule(group, 7)))
    end
    gain, config.turns, config.list[2] = 3, 2, 6
    assert.same({ 8, 0 }, force())
    helper = function(x) return -x end
    assert.same({ -4, 0 }, force())
    RULE_GLOBAL, config.up = 10, true -- luacheck: ignore
    local kept = rule(group)
    RULE_GLOBAL, hero.y = nil, 33 -- luacheck: ignore
    assert.same({ 6, 33 }, force(kept))
    assert.same({ 2, 0 }, force(first))
  end)

  it("follows the variables of the world that it is made for", function()
    local read = steer.behavior(
      "read",
      function(me) return steer.vec(1, 1) * 2 + (type(me.v) == "number" and { me.v, 0 } or me.v) end
    )
    for _, default in ipairs { 3, steer.vec(3, 0) } do
      local world = steer.world()
      world:variables { v = default }
      local group = world:group { count = 2 }
      group:steer(read(group))
      assert.equal(steer.vec(5, 2), group[1].force)
    end
  end)

  it("asks whether a mover is alive when it is steered", function()
    local _, group, hero = rules.scene()
    local careful = steer.behavior("careful", function(me) return hero.alive and me:seek(hero) or steer.vec(1, 2) end)(
      group
    )
    local careless = steer.behavior("careless", function(me) return me:seek(hero) end)(group)
    hero:remove()
    group:steer(careful)
    assert.equal(steer.vec(1, 2), group[1].force)
    checks.fails("a mover in 'careless' was removed", function() group:steer(careless) end)
  end)

  it("lets neighbors read what was, and the mover itself what an earlier term wrote", function()
    local world = steer.world()
    world:variables { a = 1, seen = 0 }
    local group = world:group { count = 40, position = { 0, 0 } }
    local grow = steer.behavior("grow", function(me)
      me.a = me.a * 2
      me:tag "grown"
    end)
    local look = steer.behavior("look", function(me)
      me.seen = me:total(5, function(other) return other.a * me.a + (other:is "grown" and 100 or 0) + other.force.x end)
      return steer.vec(9, 0)
    end)
    group:steer(grow(group) + grow(group) + look(group))
    assert.same({ 4, 4 * 39 }, { group[40].a, group[40].seen })
  end)

  it("never lets what is not finite reach a mover", function()
    local world, group = rules.scene()
    group:set { solid = true }
    local rule = rules.compile [[
      local nan, huge = (me.a - me.a) / 0, me.a / 0
      me.a, me.home = nan, { huge, 1 }
      me:face { nan, 0 }
      if me.kind == 1 then return me:arrive { huge, 0 } + me:queue { nan, nan } end
      return me.kind == 2 and me.velocity / 0 or steer.vec(me.a * 0, 1) * 1e30]]
    group:steer(steer.behavior("rule", rule)(group))
    for i = 1, #group do
      assert.same({ 0, 0, 0, 0 }, { group[i].force.x, group[i].force.y, group[i].home:unpack() })
      rules.near(i / 10, group[i].a)
    end
    group:steer(steer.behavior("rule", function(me) return steer.vec(me.kind, 0) * 1e30 end)(group))
    rules.near(steer.vec(480, 0), group[1].force)
    world:update(0.1)
    assert.equal(world:hash(), steer.load(world:save()):hash())
  end)

  it("leaves no mark by a branch that no one takes", function()
    local function hash_after(body)
      local world, group, hero = rules.scene()
      world:box(10, 10, 20, 20)
      group:set { solid = true }
      group:steer(steer.behavior("rule", rules.compile(body))(group, hero))
      return world:hash()
    end
    local untaken =
      "if me.x < -1 then me:tag 'x'; me.a = me:random(); me:face(hero); error 'never'; return me:go_to(hero) + me:arrive(hero) + me:avoid_movers() end"
    assert.equal(hash_after "", hash_after(untaken))
  end)

  it("counts a crush by a sample that stands for all", function()
    local world = steer.world()
    world:variables { count = 0 }
    local group = world:group { count = 2000, area = { 0, 0, 10, 10 } }
    local count = steer.behavior("count", function(me)
      me.count = me:total(20, function() return 1 end)
    end)
    group:steer(count(group) + group:separate(5))
    local by_group = group[7].count
    count(group[7])
    assert.equal(by_group, group[7].count)
    checks.below(0.15, math.abs(by_group / 1999 - 1))
  end)

  it("gives the same bits on any threads and at any width, and allocates nothing once warm", function()
    local rule = steer.behavior(
      "rule",
      rules.compile [[
      local prey = me:nearest("x", 40)
      me.a = steer.clamp(me:total(10 + me.kind, function(other) return other.a * other.radius / 9 + other.heading end), 0, 1)
      if me:random() < 0.1 then me:tag "x" else me:untag "x" end
      if prey then me:face(prey) return me:pursue(prey) - prey.force end
      return me:go_to(hero)]]
    )
    local hashes = {}
    for i, def in ipairs {
      { simd = "off" },
      { simd = "baseline", threads = 2 },
      { simd = "avx2", threads = 3 },
      { threads = 4 },
    } do
      def.size = { 1500, 1500 }
      local world, group, hero = rules.scene(9000, def)
      local warm
      for tick = 1, 4 do
        warm = world:stats().allocations
        group:steer(rule(group, hero) + group:separate(12))
        assert(tick < 4 or warm == world:stats().allocations)
        world:update(1 / 60)
      end
      hashes[i] = world:hash()
    end
    assert.same({ hashes[1], hashes[1], hashes[1], hashes[1] }, hashes)
  end)
end)

describe("routes in a behavior", function()
  local function maze(def)
    local world = steer.world { size = { 400, 300 }, edges = "solid" }
    world:variables { leg = 0, trips = 0 }
    world:box(190, 0, 20, 240)
    def.area, def.radius = { 20, 20, 60, 60 }, 5
    return world, world:group(def)
  end

  it("are followed when a Mix with one is an argument", function()
    local world, group = maze { count = 5 }
    local sway = steer.behavior(
      "sway",
      function(me, force, time) return force:rotate(0.4 * steer.sin(6 * time + me.id % 7)) end
    )
    for tick = 1, 600 do
      group:steer(sway(group, group:go_to { 360, 40 }, tick / 60))
      world:update(1 / 60)
    end
    checks.below(5, group:center():distance { 360, 40 })
  end)

  it("are those of the branch that each member takes, as for Movers", function()
    local ENDS = { steer.vec(360, 40), steer.vec(40, 40) }
    local patrol = steer.behavior("patrol", function(me)
      if me.arrived then
        me.leg, me.trips = 1 - me.leg, me.trips + 1
      end
      return me:go_to(me.leg == 0 and ENDS[1] or ENDS[2])
    end)
    local ends = {}
    for way = 1, 2 do
      local world, group = maze { count = 4 }
      group[2].leg, group[3].max_speed = 1, 200
      for _ = 1, 1000 do
        for m in way == 1 and group:movers() or function() end do
          m:steer(patrol(m))
        end
        if way == 2 then group:steer(patrol(group)) end
        world:update(1 / 60)
      end
      ends[way] = group:export({}, { "trips", "x", "y" })
    end
    checks.above(1, ends[2][1], "trips")
    for i, number in ipairs(ends[1]) do
      checks.below(i % 3 == 1 and 0.5 or 3, math.abs(number - ends[2][i]))
    end
  end)
end)

describe("a solid crowd", function()
  -- Two streams through one door; returns the hash at the end, and how many got through.
  local function play(mix_of)
    local world = steer.world { size = { 600, 300 }, edges = "solid" }
    world:box(290, 0, 20, 130)
    world:box(290, 170, 20, 130)
    local crowd =
      world:group { count = 30, area = { 20, 60, 120, 180 }, solid = true, radius = 7, target = { 520, 150 } }
    for i = 1, 15 do
      crowd[i]:set { x = 600 - crowd[i].x, target = { 80, 150 } }
    end
    for _ = 1, 900 do
      crowd:steer(mix_of(crowd))
      world:update(1 / 60)
    end
    local through = 0
    for m in crowd:movers() do
      through = through + (m.position:distance(m.target) < 80 and 1 or 0)
    end
    return world:hash(), through
  end

  it("treats a built-in behavior inside a function exactly as one outside", function()
    local travel = steer.behavior("travel", function(me) return me:go_to() end)
    local expected = play(function(crowd) return crowd:go_to() + crowd:avoid_movers() end)
    assert.equal(expected, (play(function(crowd) return travel(crowd) + crowd:avoid_movers() end)))
  end)

  it("gives the way to a force that is plain arithmetic too", function()
    local head = steer.behavior("head", function(me)
      local beyond = (me.x - 300) * (me.target.x - 300) > 0 or steer.abs(me.x - 300) < 25
      return (me:offset(beyond and me.target or { 300, 150 }):limit(30) * 4 - me.velocity) * 10
    end)
    assert.equal(30, select(2, play(function(crowd) return head(crowd) + crowd:avoid_movers() end)))
  end)
end)

describe("the overlay", function()
  local circle = steer.behavior("circle", function(me, hero, extra)
    me.a = me.a + 1
    return me:seek(hero):perp() / 2 + me:separate(500) * 0 + me:sum(50, function() end) + (extra or { 0, 0 })
  end)
  local function notes_of(world)
    local notes = {}
    for _, note in ipairs(world:report().notes) do
      notes[note.behavior .. " " .. note.label] = note.force or true
    end
    return notes
  end

  it("shows a behavior under its name, for a Group and for a Mover, and changes no result", function()
    local world, group, hero = rules.scene()
    local twin, twin_group, twin_hero = rules.scene()
    world:watch(group[1])
    local expected = group[1]:seek(hero):perp() / 2
    world:update(0)
    twin:update(0)
    group:steer(circle(group, hero) * 2)
    twin_group:steer(circle(twin_group, twin_hero) * 2)
    assert.equal(twin:hash(), world:hash())
    local notes = notes_of(world)
    rules.near(expected * 2, notes["circle force"])
    assert.same({ ["circle force"] = notes["circle force"], ["circle target"] = true, ["circle range"] = true }, notes)
    world:update(0)
    circle(group[1], hero)
    notes = notes_of(world)
    rules.near(expected, notes["circle force"])
    assert.is_nil(notes["seek force"])
  end)

  it("mutes it with its effects and all that it calls, and passes on a Mix that it was given", function()
    local world, group, hero = rules.scene()
    world:watch(group[1])
    world:mute "circle"
    group:steer(circle(group, hero, group:brake()))
    rules.near(group[2]:brake(), group[2].force)
    assert.equal(steer.vec(0, 0), circle(group[2], hero))
    rules.near(0.2, group[2].a)
    world:clear_forces()
    world:mute("seek", "brake")
    group:steer(circle(group, hero, group:brake()))
    local alone = circle(group[2], hero)
    checks.fails("oops", function()
      steer.behavior("broken", function() error "oops" end)(group[2])
    end)
    assert.equal(steer.vec(0, 0), group[2]:seek(hero))
    world:mute()
    rules.near(group[2]:seek(hero):perp() / 2, group[2].force)
    rules.near(group[2].force, alone)
    checks.fails("there is no behavior 'circel'", function() world:mute "circel" end)
  end)
end)

describe("in a live scene", function()
  local SOURCE = [[
local steer = require "steer"
local PUSH = 3
local drift = steer.behavior("drift", function(me)
  me.ticks = me.ticks + 1
  return steer.vec(PUSH, %s)
end)
local scene = {}
function scene.setup(world, state) state.group = world:group { count = 3 } end
function scene.update(world, state)
  world:variables { ticks = 0 }
  world:clear_forces()
  state.group:steer(drift(state.group))
end
return scene]]

  it("an edit and a slider take hold, a typo is an error at its line, and the variables are kept", function()
    local live, save = scene.of(SOURCE:format "1")
    local function force()
      assert(live:update(1 / 60))
      return { live.state.group[1].force:unpack() }
    end
    assert.same({ 3, 1 }, force())
    assert(live:tune("PUSH", 5))
    assert.same({ 5, 1 }, force())
    save("scene.lua", SOURCE:format "me.tikcs")
    assert.is_false((live:update(1 / 60)))
    assert.same({ "game/scene.lua", 5 }, { live.fault.file, live.fault.line })
    checks.contains(live.error, "did you mean 'ticks'")
    save("scene.lua", SOURCE:format "me.ticks")
    assert.same({ 5, 3 }, force())
  end)
end)
