local steer = require "steer"

local CALLS = {
  function(m) return m:separate(12) end,
  function(m) return m:align(40) end,
  function(m) return m:cohere(25) end,
  function(m) return m:cohere(40, { fov = 3 }) end,
  function(m) return m:separate(0) end,
}

describe("a mover's behaviors do not depend on what was asked before", function()
  for _, edges in ipairs { "open", "wrap" } do
    for crowding, side in pairs { ["few neighbors"] = 500, ["a sample far out"] = 120, ["only samples"] = 25 } do
      it("with " .. edges .. " edges and " .. crowding, function()
        local world = steer.world { size = { 500, 500 }, edges = edges }
        local group = world:group { count = 2000, area = { 0, 0, side, side } }
        for m in group:movers() do
          m.velocity = { world:random(-1, 1), world:random(-1, 1) }
        end
        local saved, forces = world:save(), {}
        for i = 1, 20 do
          forces[i] = {}
          for k, call in ipairs(CALLS) do
            forces[i][k] = call(group[i])
          end
          group[i]:update(1 / 60)
        end
        for k, call in ipairs(CALLS) do
          local alone = steer.load(saved):groups()()
          for i = 1, 20 do
            assert.equal(forces[i][k], call(alone[i]))
            alone[i]:update(1 / 60)
          end
        end
      end)
    end
  end
end)

describe("a search among everyone gives the bits of one among a group that holds everyone", function()
  local CHANGES = {
    move = function() end,
    leave = function(group) group[#group]:remove() end,
    ["are replaced"] = function(group)
      group[#group]:remove()
      group:add { position = group[1].position + { 3, 4 } }
    end,
    jump = function(group) group[#group].position = group[1].position + { 3, 4 } end,
  }

  for _, edges in ipairs { "open", "wrap" } do
    for name, change in pairs(CHANGES) do
      it("with " .. edges .. " edges, while some " .. name, function()
        local function forces(narrows)
          local world, list = steer.world { size = { 300, 300 }, edges = edges }, {}
          local group = world:group { count = 400 }
          for m in group:movers() do
            m.velocity = { world:random(-100, 100), world:random(-100, 100) }
          end
          local among = narrows and group or nil
          for i = 1, 150 do
            local m = group[i]
            list[i] = {
              m:separate(20, { among = among }),
              m:align(40, { among = among }),
              m:cohere(40, { among = among, fov = 3 }),
              m:cohere(30, { among = among }),
              m:total(40, function() return 1 end, { among = among }),
            }
            m:update(0.05)
            if i > 50 and i % 10 == 0 then change(group) end
          end
          return list
        end
        assert.same(forces(true), forces(false))
      end)
    end
  end
end)

describe("a lone flocking term leaves a mover as the same term among tags does", function()
  local CASES = {
    ["that is solid"] = function(_, m) m.solid = true end,
    ["that is watched"] = function(world, m) world:watch(m) end,
    ["on slow ground"] = function(world) world:box(-50, -50, 200, 200, { speed = 0.5 }) end,
  }

  for name, prepare in pairs(CASES) do
    it("for one " .. name, function()
      local function outcome(behavior, weight, among)
        local world = steer.world()
        local group = world:group { count = 30, area = { 0, 0, 60, 60 }, velocity = { 9, 2 }, tags = "bird" }
        prepare(world, group[1])
        group[1]:steer(group[behavior](group, 25, { among = among }) * weight)
        local hash = world:hash()
        world:update(1 / 60)
        local report = world:report()
        return { hash, report and report.notes }
      end
      for _, behavior in ipairs { "separate", "align", "cohere" } do
        for _, weight in ipairs { 1, -0.5 } do
          assert.same(outcome(behavior, weight, "bird"), outcome(behavior, weight))
        end
      end
    end)
  end
end)

describe("small groups that flock alike get the forces that each would alone", function()
  local function flocking(g) return g:separate(12) * 1.5 + g:align(40) + g:cohere(25) end

  for _, edges in ipairs { "open", "wrap" } do
    for crowding, side in pairs { ["few neighbors"] = 500, ["many"] = 200, ["only samples"] = 25 } do
      it("with " .. edges .. " edges and " .. crowding, function()
        local world = steer.world { size = { 500, 500 }, edges = edges }
        for _ = 1, 60 do
          world:group { count = 20, area = { 0, 0, side, side } }
        end
        world:mover { position = world:groups()()[1].position }
        for tick = 1, 3 do
          local place = 0
          for group in world:groups() do
            place = place + 1
            if place == 40 then group[1].velocity = { tick, 7 } end
            local alone = place % 5 == 0 and steer.load(world:save())
            group:steer(flocking(group))
            if alone then
              local groups, twin = alone:groups(), nil
              for _ = 1, place do
                twin = groups()
              end
              twin:steer(flocking(twin))
              assert.equal(alone:hash(), world:hash())
            end
          end
          world:update(1 / 60)
        end
      end)
    end
  end
end)
