-- Variables, and the methods and functions that came with them.
local steer, checks, files = require "steer", require "support.checks", require "support.files"

local world
before_each(function()
  world = steer.world { size = { 100, 100 }, edges = "wrap" }
  world:variables { fear = 0.5, home = steer.vec(1, 2) }
end)

describe("a variable", function()
  it("is a field of every mover, old or new", function()
    local old = world:mover()
    world:variables { spin = -1 }
    old.fear, old.home = 3, { 4, 5 }
    assert.same({ 3, steer.vec(4, 5), -1 }, { old.fear, old.home, old.spin })
    old:remove()
    local new = world:mover { spin = 2 }
    assert.same({ 0.5, steer.vec(1, 2), 2 }, { new.fear, new.home, new.spin })
    checks.fails("removed", function() return old.fear end)
  end)

  it("works in a group's def, set, add and export", function()
    local group = world:group { count = 2, fear = 7, position = { 9, 9 } }
    group[2]:set { home = { 3, 4 } }
    group:add()
    group:add(setmetatable({}, { __index = { fear = 8 } }))
    assert.same({ 7, 1, 2, 9, 7, 3, 4, 9, 7, 1, 2, 9, 8, 1, 2, 9 }, (group:export({}, { "fear", "home", "x" })))
    group:set { fear = 1 }
    assert.same({ 1, 1 }, { group[4].fear, group:add().fear })
  end)

  it("keeps its values when it is declared again, and takes the new default", function()
    local m, plain, bold = world:mover { fear = 9 }, world:group(), world:group { fear = 0 }
    world:variables { fear = 2 }
    assert.same({ 9, 2, 2, 0 }, { m.fear, world:mover().fear, plain:add().fear, bold:add().fear })
  end)

  it("is in snapshots and the hash", function()
    local group = world:group { count = 150, fear = 3 }
    group[70].home = { 8, 9 }
    group[3]:remove()
    local bytes, hash = world:save(), world:hash()
    group[1].fear = 4
    assert.are_not.equal(hash, world:hash())
    world:variables { later = 1 }
    world:restore(bytes)
    assert.same({ hash, hash }, { world:hash(), steer.load(bytes):hash() })
    assert.same({ 3, steer.vec(8, 9), 3 }, { group[1].fear, group[70].home, group:add().fear })
    checks.fails("unknown Mover key 'later'", function() return group[1].later end)
  end)

  it("can be declared for a snapshot of a release, which has none", function()
    for _, name in ipairs { "version-1", "version-2-pack" } do
      world:restore(files.read("tests/fixtures/" .. name .. ".snapshot"))
      checks.fails("unknown Mover key", function() return world:movers()().fear end)
      world:variables { fear = 2 }
      assert.equal(2, steer.load(world:save()):movers()().fear)
    end
  end)

  it("takes a name from a newer method, but not from a released one", function()
    world:variables { offset = 3, total = 4, count = 5 }
    local group = world:group { count = 1, total = 6 }
    assert.same({ 3, 6, 5, "function" }, { group[1].offset, group[1].total, group[1].count, type(group[1].sum) })
    group:steer(steer.behavior("read", function(me) return { me.offset, me.total } end)(group))
    assert.equal(steer.vec(3, 6), group[1].force)
    for _, name in ipairs { "speed", "seek", "tag", "x" } do
      checks.fails("a Mover has '" .. name .. "' already", function() world:variables { [name] = 0 } end)
    end
  end)

  it("refuses what is wrong, and changes nothing", function()
    local m, many = world:mover(), {}
    for i = 1, 63 do
      many["v" .. i] = i
    end
    local before = world:hash()
    for advice, action in pairs {
      ["room for 64 variables"] = function() world:variables(many) end,
      ["is a number already"] = function() world:variables { a = 1, fear = { 1, 1 } } end,
      ["for a state, use a tag"] = function() world:variables { angry = false } end,
      ["needs a name and a default"] = function() world:variables { "fear" } end,
      ["1 to 63 bytes"] = function() world:variables { [("x"):rep(64)] = 1 } end,
      ["'fear' must be a finite number"] = function() m.fear = 0 / 0 end,
      ["'fear' must be from"] = function() m:set { x = 5, fear = 1e10 } end,
      ["'home' must be a point"] = function() m.home = 1 end,
      ["did you mean 'fear'"] = function() m.faer = 1 end,
      ["did you mean 'home'"] = function() world:group { hoem = { 1, 1 } } end,
      ["world:variables"] = function() m.stamina = 1 end,
    } do
      checks.fails(advice, action)
      assert.equal(before, world:hash())
    end
    many.v1 = nil
    world:variables(many)
    assert.equal(63, m.v63)
  end)
end)

describe("a Mover", function()
  it("has offsets, sums and a nearest that go the short way round", function()
    local m, a = world:mover { position = { 95, 50 } }, world:mover { position = { 1, 58 }, fear = 2, tags = "a" }
    world:mover { position = { 90, 50 } }
    assert.equal(steer.vec(6, 8), m:offset(a))
    assert.equal(steer.vec(1, 8), m:sum(11, function(_, offset) return offset end))
    assert.equal(22.5, m:total(11, function(other, _, distance) return other.fear * distance end))
    assert.equal(5, m:total(11, function(other, _, distance) return other ~= a and distance or nil end))
    assert.same(
      { 1, 1 },
      { m:total(11, function() return 1 end, { among = "a" }), m:total(11, function() return 1 end, { fov = 3 }) }
    )
    assert.equal(a, m:nearest("a", 10))
    assert.is_nil(m:nearest("a", 9.9))
    checks.fails("for Vecs, use sum", function()
      m:total(11, function(_, offset) return offset end)
    end)
  end)

  it("draws from its own stream, which is state", function()
    local a, b, sum = world:mover(), world:mover(), 0
    local bytes, first = world:save(), a:random()
    world:restore(bytes)
    assert.are_not.equal(first, b:random())
    world:random()
    assert.equal(first, a:random())
    for _ = 1, 1000 do
      local number = a:random(2, 4)
      assert(number >= 2 and number < 4)
      sum = sum + number
    end
    checks.below(0.06, math.abs(sum / 1000 - 3))
  end)
end)

describe("the functions of numbers", function()
  it("give what their names say", function()
    assert.same(
      { 3, 2, -2, 1, 3 },
      { steer.sqrt(9), steer.abs(-2), steer.floor(-1.5), steer.min(2, 1, math.huge), steer.max(3, 1) }
    )
    assert.same(
      { 0, 0.5, 1, 2.5 },
      { steer.clamp(-1, 0, 1), steer.clamp(0.5, 0, 1), steer.clamp(2, 0, 1), steer.lerp(2, 4, 0.25) }
    )
    assert.same({ steer.vec(-2, 1), steer.vec(1, 2) }, { steer.vec(1, 2):perp(), steer.lerp({ 0, 0 }, { 2, 4 }, 0.5) })
    for x = -700, 700, 0.37 do
      checks.below(1e-15, math.abs(steer.exp(x) / math.exp(x) - 1))
    end
    assert.same({ 1, 0, math.huge }, { steer.exp(0), steer.exp(-math.huge), steer.exp(1000) })
    checks.fails("must not be negative", function() steer.sqrt(-1) end)
    checks.fails("'high' must be a number", function() steer.clamp(1, 2) end)
  end)

  it("are as exact in a Group as its floats allow", function()
    world:variables { result = 0 }
    local group = world:group { count = 2001 }
    for name, case in pairs {
      sin = { function(x) return steer.sin(x * 300) end, 3e-5 },
      cos = { function(x) return steer.cos(x * 4) end, 1e-6 },
      exp = { function(x) return steer.exp(x * 16) end, 1e-6 },
      log = { function(x) return math.log(steer.exp(x * 80)) end, 1e-6 },
      atan2 = { function(x) return steer.atan2(x * 2, 0.5 - x * x) end, 1e-6 },
      floor = { function(x) return steer.floor(x * 8) + steer.floor(x * 2 ^ 24) end, 0 },
      power = { function(x) return (x + 1.5) ^ 2.5 + (-2) ^ steer.floor(x * 4) end, 2e-6 },
    } do
      for i = 1, #group do
        group[i].fear = (i - 1001) / 1024
      end
      group:steer(steer.behavior(name, function(me) me.result = case[1](me.fear) end)(group))
      for m in group:movers() do
        local expected = case[1](m.fear)
        assert(math.abs(m.result - expected) <= case[2] * math.max(1, math.abs(expected)), name .. " of " .. m.fear)
      end
    end
  end)
end)
