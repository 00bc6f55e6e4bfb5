local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local ARGUMENT = { seek = false, flee = 150, arrive = 40, pursue = 1, evade = 150, hide = false, escape = 100 }

local function scatter(world, count, def, seed)
  local random, group = motion.generator(seed), world:group(def)
  for _ = 1, count do
    group:add { position = { random(0, 900), random(0, 900) }, velocity = { random(-50, 50), random(-50, 50) } }
  end
  return group
end

describe("a tag or a Group as the target", function()
  for name, argument in pairs(ARGUMENT) do
    local function call(who, target) return who[name](who, target, argument or nil) end
    local own = steer.behavior(
      name .. "_nearest",
      function(me, target) return me[name](me, target, argument or nil) end
    )

    for _, edges in ipairs { "open", "wrap" } do
      it(("of %s is each mover's nearest other, with %s edges"):format(name, edges), function()
        local world = steer.world { size = { 900, 900 }, edges = edges }
        world:box(400, 400, 60, 60)
        local group = scatter(world, 20, { tags = "wolf" }, 77)
        local start, expected = world:save(), {}
        for i = 1, #group do
          -- One who escapes heeds the next nearest too.
          expected[i] = call(group[i], name == "escape" and "wolf" or group[i]:nearest "wolf")
        end
        for _, target in ipairs { "wolf", group, { "none", group } } do
          for _, way in ipairs {
            function() group:steer(call(group, target)) end,
            function() group:steer(own(group, target)) end,
            function()
              for m in group:movers() do
                m:steer(call(m, target))
              end
            end,
          } do
            world:restore(start)
            way()
            for i = 1, #group do
              checks.below(0.1, group[i].force:distance(expected[i]))
            end
          end
        end
      end)
    end

    it("of " .. name .. " gives no force while there is none", function()
      local world = steer.world()
      world:box(40, 0, 20, 20)
      local group = world:group { count = 1, velocity = { 50, 0 }, tags = "wolf" }
      for _, target in ipairs { "wolf", "unheard_of", group, world:group() } do
        assert.equal(steer.vec(0, 0), call(group[1], target))
        group:steer(call(group, target) + own(group, target))
        assert.equal(steer.vec(0, 0), group[1].force)
      end
    end)
  end

  it("may be an obstacle or an area with that tag", function()
    local world = steer.world()
    local m = world:mover()
    world:mover { position = { 0, 200 }, tags = "hot" }
    world:circle({ 300, 0 }, 200, { tags = "hot" })
    assert.equal(steer.vec(m.max_force, 0), m:seek "hot")
    world:circle({ 0, -10 }, 50, { tags = "hot", solid = false })
    checks.below(0.1, m:flee("hot"):distance { 0, m.max_force })
  end)

  it("names the way round a radius that differs by member", function()
    local group = steer.world():group { count = 2 }
    local shy = steer.behavior("shy", function(me) return me:flee("wolf", me.radius * 9) end)
    checks.fails("use me:nearest(...)", function() shy(group) end)
  end)
end)
