local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local towns = require "support.towns"
local below, fails = checks.below, checks.fails
local function case(name, test) motion.at_both_scales(it, name, test) end

local function walk(s, m, targets, options, seconds)
  return s.run(seconds or 30, function()
    m:steer(m:go_to(targets, options))
    return m.arrived
  end)
end

local function tree(s, x, y) return s.world:circle(s.at(x, y), s.unit, { tags = "tree" }) end

describe("go_to with several targets", function()
  for name, make in pairs {
    points = function(s) return { s.at(4, 0), s.at(-10, 0) } end,
    Movers = function(s) return { s.mover { position = s.at(4, 0) }, s.mover { position = s.at(-10, 0) } } end,
    Obstacles = function(s) return { tree(s, 5, 0), tree(s, -10, 0) } end,
    ["a tag"] = function(s) return { tree(s, 5, 0), s.mover { position = s.at(-10, 0), tags = "tree" } }, "tree" end,
    ["a Group"] = function(s)
      local group = s.group()
      return { group:add { position = s.at(4, 0) }, group:add { position = s.at(-10, 0) } }, group
    end,
  } do
    case("takes the nearest by route, of " .. name, function(s)
      s.world:box(2 * s.unit, -20 * s.unit, s.unit / 2, 40 * s.unit)
      local list, targets = make(s)
      local m, group = s.mover(), s.group { count = 1, position = s.at(0, 0) }
      assert.is_nil(m.goal)
      below(
        8,
        s.run(10, function()
          m:steer(m:go_to(targets or list))
          group:steer(group:go_to(targets or list))
          return m.arrived
        end)
      )
      assert.equal(list[2], m.goal)
      assert.equal(list[2], group[1].goal)
      assert.equal(m.position, group[1].position)
      assert.is_true(m.reachable)
    end)
  end

  case("tells of its next waypoint and of what remains", function(s)
    s.world:box(4 * s.unit, -2 * s.unit, s.unit, 20 * s.unit)
    local m = s.mover()
    assert.is_nil(m.waypoint)
    m:steer(m:go_to { s.at(10, 0), s.at(30, 0) })
    below(1.2, s.apart(m.waypoint, s.at(4, -2)))
    below(0.5, math.abs(m.remaining - select(2, s.world:route(m, m.goal, { radius = m.radius }))) / s.unit)
  end)

  case("goes from one to the next as they are removed", function(s)
    local m, trees, felled = s.mover(), { tree(s, 4, 0), tree(s, 8, 2), tree(s, 12, 0) }, {}
    s.run(20, function()
      m:steer(m:go_to "tree")
      if not m.arrived then return end
      felled[#felled + 1] = m.goal
      m.goal:remove()
    end)
    for i = 1, 3 do
      assert.equal(trees[i], felled[i])
    end
    assert.equal(3, #felled)
  end)

  for name, change in pairs {
    ["is untagged"] = function(_, first) first:untag "food" end,
    ["is carried off"] = function(s, first) first.position = s.at(60, 0) end,
    ["is replaced by one far off"] = function(s, first, m)
      first:remove()
      s.mover { position = s.at(60, 0), tags = "food" }
      assert.is_nil(m.goal)
    end,
  } do
    case("chooses again when its goal " .. name, function(s)
      local first = s.mover { position = s.at(8, 0), tags = "food" }
      local second, m = s.mover { position = s.at(-10, 0), tags = "food" }, s.mover()
      walk(s, m, "food", nil, 0.5)
      assert.equal(first, m.goal)
      change(s, first, m)
      below(9, walk(s, m, "food"))
      assert.equal(second, m.goal)
    end)
  end

  case("turns to one that is added far nearer", function(s)
    local m, list = s.mover(), { s.at(30, 0) }
    walk(s, m, list, nil, 0.5)
    for _, add in ipairs { function() return s.at(0, 15) end, function() return tree(s, 0, -3) end } do
      list[#list + 1] = add()
      walk(s, m, list, nil, 0.7)
      assert.equal(list[#list], m.goal)
    end
  end)

  case("does not dither between two that are about as near", function(s)
    local prey, m, changes, last = s.group(), s.mover(), 0, nil
    prey:add { position = s.at(30, 3) }
    prey:add { position = s.at(30, -3) }
    s.run(10, function(tick)
      prey[1].position = s.at(30 + math.sin(tick / 10), 3)
      m:steer(m:go_to(prey))
      changes, last = changes + (m.goal == last and 0 or 1), m.goal
    end)
    assert.equal(1, changes)
  end)

  case("follows a point of the list that drifts", function(s)
    local m = s.mover()
    s.run(10, function(tick)
      m:steer(m:go_to { s.at(5 + tick / 100, 0), s.at(-20, tick / 100) })
      assert.is_true(m.goal.x > 0)
    end)
    below(0.6, s.apart(m, s.at(11, 0)))
  end)

  case("brakes while there are none, and sets out when one comes", function(s)
    local m = s.mover { velocity = s.at(2, 0), tags = "tree" }
    assert.is_nil(walk(s, m, "tree", nil, 2))
    below(0.01, m.speed / s.unit)
    assert.same({}, { m.goal, m.waypoint, m.remaining, m.reachable })
    local planted = tree(s, 0, 5)
    below(5, walk(s, m, "tree"))
    assert.equal(planted, m.goal)
  end)

  case("passes over those that are cut off, and gets near if all are", function(s)
    local map = s.world:tiles { cell = 2 * s.unit, rows = { "###", "#.#", "###" } }
    local m, caged = s.mover { position = s.at(8, 3) }, map:center(2, 2)
    assert.is_nil(walk(s, m, { caged, caged + s.at(0.1, 0) }, nil, 10))
    assert.is_false(m.reachable)
    below(3.6, s.apart(m, caged))
    below(15, walk(s, m, { caged, s.at(20, 3) }))
  end)

  case("counts links, and the seam of a world that wraps", function(s)
    s.world:link(s.at(0, 2), s.at(100, 2))
    local m = s.mover()
    below(5, walk(s, m, { s.at(-15, 0), s.at(100, 4) }))
    assert.equal(s.at(100, 4), m.goal)
    s.world = steer.world { size = s.at(50, 50), edges = "wrap" }
    tree(s, 25, 25)
    m = s.mover { position = s.at(2, 2) }
    below(4, walk(s, m, { s.at(15, 2), s.at(48, 2) }))
    assert.equal(s.at(48, 2), m.goal)
  end)

  case("tells the members of a march, and those who follow a field, which it is", function(s)
    local near, squad, m = tree(s, 15, 0), s.group { count = 3, position = s.at(0, 0) }, s.mover()
    local field = s.world:flow_field({ tree(s, -30, 0), near }, { clearance = m.radius })
    s.run(1, function()
      squad:steer(squad:go_to("tree", { formation = "line" }))
      m:steer(m:follow_flow(field))
    end)
    assert.equal(near, squad[2].goal)
    assert.equal(near, m.goal)
  end)

  case("goes to an Obstacle that is its own target, until that is removed", function(s)
    local own = tree(s, 6, 0)
    local m = s.mover { target = own }
    below(4, walk(s, m))
    below(0.1, s.apart(m, s.at(4.5, 0)))
    assert.equal(own, m.goal)
    own:remove()
    assert.is_nil(m.target)
    assert.is_nil(m.goal)
  end)

  it("finds out cheaply that it is shut away from thousands", function()
    local town = towns.new(128)
    local middle = town:place()
    for _ = 1, 2000 do
      local place = town:place()
      if place:distance(middle) > 100 then town.world:circle(place, 10, { tags = "tree" }) end
    end
    local cage = town.world:tiles { cell = 32, rows = { "###", "#.#", "###" }, origin = middle - { 48, 48 } }
    local m = town.world:mover { position = cage:center(2, 2) }
    below(500, town:work(60, function() m:steer(m:go_to "tree") end).steps)
    assert.is_false(m.reachable)
  end)

  it("takes a game's object with a list of its own for one point", function()
    local m = steer.world():mover()
    for _, behavior in ipairs { "go_to", "seek" } do
      assert.equal(m[behavior](m, { 50, 0 }), m[behavior](m, { "orc", x = 50, y = 0 }))
    end
  end)

  it("refuses wrong input, and changes nothing", function()
    local world = steer.world()
    local m, group, gone = world:mover(), world:group { count = 2 }, world:group()
    gone:remove()
    local hash = world:hash()
    for _, who in ipairs { m, group } do
      fails("must be at most 'within'", function() who:steer(who:go_to({ 9, 9 }, { within = 5, beyond = 6 })) end)
      fails("'clearance' must be from 0", function() who:steer(who:go_to({ 9, 9 }, { clearance = -1 })) end)
      fails("'sight' must be true or false", function() who:go_to({ 9, 9 }, { sight = 200 }) end)
      fails("'target' must be a point", function() who:go_to { { 9, 9 }, true } end)
      fails("'target' was removed", function() who:steer(who:go_to(gone)) end)
      fails("'target' belongs to another world", function() who:go_to(steer.world():group()) end)
      fails("give those movers or obstacles a tag", function() who:flee { group[1], group[2] } end)
      fails("'distance' is missing", function() who:escape { 9, 9 } end)
    end
    assert.equal(hash, world:hash())
  end)
end)
