local steer, checks = require "steer", require "support.checks"
local vec = steer.vec

describe("Vec", function()
  it("does arithmetic", function()
    local v = vec(3, 4)
    assert.same({ vec(4, 6), vec(2, 2), vec(-3, -4) }, { v + vec(1, 2), v - { 1, 2 }, -v })
    assert.same({ vec(6, 8), vec(6, 8), vec(1.5, 2) }, { v * 2, 2 * v, v / 2 })
    assert.same({ 5, 11, 2, 5 }, { v:length(), v:dot { 1, 2 }, v:cross { x = 1, y = 2 }, v:distance(vec()) })
    assert.same({ vec(0.6, 0.8), vec(0, 0), vec(1.5, 2), v }, { v:unit(), vec():unit(), v:limit(2.5), v:limit(9) })
    assert.same({ 3, 4 }, { v:unpack() })
    assert.equal(vec(4, 4), v:lerp({ 5, 4 }, 0.5))
    assert.equal("(3, 4)", tostring(v))
    assert.equal(1e200, vec(1e200, 0):length())
  end)

  it("has trigonometry that agrees with Lua's", function()
    for angle = -3.1, 3.1, 0.01 do
      local v = vec(1, 0):rotate(angle)
      checks.below(1e-15, v:distance { math.cos(angle), math.sin(angle) })
      checks.below(1e-14, math.abs(v:angle() - angle))
    end
  end)
end)

describe("Mover", function()
  it("has the defaults, and reads back what is written", function()
    local world = steer.world()
    local m, other = world:mover(), world:mover()
    assert.same({ 120, 480, 1, 8, false, false }, { m.max_speed, m.max_force, m.mass, m.radius, m.solid, m.wheeled })
    m:set { position = { 1, 2 }, y = 5, velocity = { 0, 3 }, target = other }
    assert.same({ 1, 5 }, { m:xy() })
    assert.same({ 3, other }, { m.speed, m.target })
    assert.near(math.pi / 2, m.heading, 1e-6)
    other:remove()
    assert.is_nil(m.target)
    m.target = { 4, 4 }
    assert.equal(vec(4, 4), m.target)
  end)

  it("is always the same userdata", function()
    local world = steer.world()
    local group = world:group { count = 3, position = { 5, 5 } }
    local names = { [group[2]] = "second" }
    collectgarbage()
    assert.equal("userdata", type(group[2]))
    assert.equal("second", names[world:find(group[2].id)])
    assert.is_true(rawequal(group, group[2].group))
  end)

  it("takes anything that looks like a point or a moving target", function()
    local world = steer.world()
    local m, other = world:mover(), world:mover { position = { 30, 40 }, velocity = { 50, 0 } }
    local inherited = setmetatable({}, { __index = { x = 30, y = 40 } })
    for _, point in ipairs { { 30, 40 }, { x = 30, y = 40 }, inherited, other, { position = { 30, 40 } } } do
      assert.equal(m:seek(vec(30, 40)), m:seek(point))
    end
    assert.equal(m:pursue(other), m:pursue { position = inherited, velocity = { 50, 0 } })
  end)
end)

describe("Group", function()
  it("scatters by the seed, within its area", function()
    local function first(seed) return steer.world({ seed = seed }):group({ count = 9, area = { 10, 20, 3, 4 } })[1] end
    assert.equal(first(4).position, first(4).position)
    assert.not_equal(first(4).position, first(5).position)
    checks.below(2.5, first(4).position:distance { 11.5, 22 })
  end)

  it("visits each member once, whatever the loop adds or removes", function()
    local group, visits = steer.world():group { count = 10, mass = 2 }, 0
    for m in group:movers() do
      visits = visits + 1
      m:remove()
      group:add()
    end
    assert.same({ 10, 10, 2 }, { visits, #group, group[1].mass })
    assert.is_nil(group[11])
  end)

  it("visits the userdata that a slot's mover has now, after a birth or a restore", function()
    local world = steer.world()
    local group = world:group { count = 1 }
    local old, saved = group:movers()(), world:save()
    old:remove()
    local new = group:add()
    assert.is_true(rawequal(new, group:movers()()))
    world:restore(saved)
    assert.is_true(rawequal(old, group:movers()()))
  end)

  it("adopts a mover out of another group, and neighbors see that", function()
    local world = steer.world()
    local a, b =
      world:group { count = 100, area = { 0, 0, 50, 50 } }, world:group { count = 100, area = { 900, 0, 50, 50 } }
    local m = a[1]
    assert.same({ m }, world:near(m, 0, a))
    assert.same({}, world:near(m, 0, b))
    b:adopt(m)
    assert.same({ 99, 101, b, m }, { #a, #b, m.group, b[101] })
    assert.same({ {}, { m } }, { world:near(m, 0, a), world:near(m, 0, b) })
  end)

  it("exports into a reused table, and clears what is left over", function()
    local group, array = steer.world():group(), { 9, 9, 9, 9, 9, 9 }
    group:add { position = { 1, 2 } }
    group:export(array)
    assert.same({ 1, 2, 0 }, array)
  end)
end)

describe("Mix", function()
  it("does arithmetic, and reads its movers when it is steered", function()
    local world = steer.world()
    local group, goal = world:group { count = 1, position = { 0, 0 } }, world:mover { position = { -9, 0 } }
    local mix = (vec(0, 8) + group:seek(goal) * 3 - -group:seek(goal)) / 8
    goal.x = 9
    group:steer(mix, 2)
    assert.equal(vec(480, 2), group[1].force)
    assert.equal("Mix: constant * 0.125 + seek * 0.375 + seek * 0.125", tostring(mix))
  end)

  it("takes the first force, or spends max_force in order", function()
    local m = steer.world():mover { max_force = 10 }
    assert.equal(vec(0, 3), m:first(vec(1e-6, 0), vec(0, 3), vec(5, 0)))
    assert.equal(vec(6, 4), m:prioritize(vec(6, 0), vec(0, 9), vec(5, 0)))
  end)
end)
