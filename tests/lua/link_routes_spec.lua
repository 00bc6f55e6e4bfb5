local steer, checks, floors = require "steer", require "support.checks", require "support.floors"
local motion, vec = require "support.motion", steer.vec

describe("a Link", function()
  it("has its options as fields, with defaults", function()
    local world = floors.world(2)
    local link = world:link({ 10, 20 }, { 500, 30 })
    local function options() return { link.time, link.cost, link.one_way, link.needs, link.capacity, link.open } end
    assert.same({ vec(10, 20), vec(500, 30), true, link }, { link.a, link.b, link.alive, world:links()() })
    assert.same({ 0, 0, false, {}, math.huge, true }, options())
    link.time, link.cost, link.one_way, link.needs, link.capacity, link.open = math.huge, 5, true, "key", 2, false
    assert.same({ math.huge, 5, true, { "key" }, 2, false }, options())
    link = steer.load(world:save()):links()()
    assert.same({ math.huge, 5, true, { "key" }, 2, false }, options())
    link:remove()
    assert.is_false(link.alive)
  end)

  it("refuses wrong input, and changes nothing", function()
    local world = floors.world(2)
    local link = world:link({ 10, 20 }, { 500, 30 })
    local hash = world:hash()
    checks.fails("'b', at (420, 50), is in a wall; move it", function() world:link({ 10, 10 }, { 420, 50 }) end)
    checks.fails("outside the world", function() world:link({ -10, 10 }, { 500, 50 }) end)
    for name, value in pairs { time = -1, cost = 0 / 0, capacity = 0.5, one_way = 1, needs = 7, tmie = 1 } do
      checks.fails(name, function() world:link({ 10, 10 }, { 500, 50 }, { [name] = value }) end)
      checks.fails(name, function() link[name] = value end)
    end
    checks.fails("'a'", function() link.a = vec() end)
    assert.equal(hash, world:hash())
  end)
end)

describe("a route", function()
  it("names each link by the point at which it begins, and counts its cost", function()
    local world = floors.world(3)
    local up, on = world:link({ 300, 100 }, { 500, 300 }, { cost = 50 }), world:link({ 1000, 100 }, { 700, 300 })
    local points, length, reached, links = world:route({ 100, 100 }, { 1100, 100 })
    assert.same({ vec(100, 100), up.a, up.b, on.b, on.a, vec(1100, 100) }, points)
    assert.same({ 550, true, { [2] = up, [4] = on } }, { length, reached, links })
  end)

  it("takes a link only where that is cheaper", function()
    local world = steer.world()
    local link = world:link({ 10, 0 }, { 990, 0 }, { cost = 900 })
    assert.same({ [2] = link }, (select(4, world:route({ 0, 0 }, { 1000, 0 }))))
    link.cost = 1100
    assert.same({}, (select(4, world:route({ 0, 0 }, { 1000, 0 }))))
  end)

  it("heeds `one_way`, `open` and `needs`, as a field does", function()
    local world, west, east = floors.world(2), vec(100, 100), vec(600, 100)
    local link = world:link({ 300, 100 }, { 500, 100 }, { one_way = true })
    local function leads(from, to, tags)
      local reached = select(3, world:route(from, to, { tags = tags }))
      assert.equal(reached, select(2, world:flow_field(to, { tags = tags }):sample(from)) < math.huge)
      return reached
    end
    assert.same({ true, false }, { leads(west, east), leads(east, west) })
    link.open = false
    assert.is_false(leads(west, east))
    link.open, link.needs = true, { "staff", "key" }
    assert.same({ false, false, true }, { leads(west, east), leads(west, east, "guest"), leads(west, east, "key") })
  end)

  it("is as cheap as any chain of links", function()
    for seed = 1, 40 do
      local world, random = steer.world(), motion.generator(seed)
      local function anywhere() return vec(random(0, 3000), random(0, 3000)) end
      local places, ways = { anywhere(), anywhere() }, {}
      for _ = 1, 2 * seed do
        local link = world:link(anywhere(), anywhere(), { cost = random(0, 600), one_way = random() < 0.3 })
        places[#places + 1], places[#places + 2] = link.a, link.b
        ways[#ways + 1] = { #places - 1, #places, link.cost }
        if not link.one_way then ways[#ways + 1] = { #places, #places - 1, link.cost } end
      end
      local costs = { 0 }
      for _ = 1, 8 do
        for from, place in ipairs(places) do
          for to, other in ipairs(places) do
            costs[to] = math.min(costs[to] or math.huge, costs[from] + place:distance(other))
          end
        end
        for _, way in ipairs(ways) do
          costs[way[2]] = math.min(costs[way[2]], costs[way[1]] + way[3])
        end
      end
      checks.below(1.1, select(2, world:route(places[1], places[2])) / costs[2], "seed " .. seed)
    end
  end)
end)
