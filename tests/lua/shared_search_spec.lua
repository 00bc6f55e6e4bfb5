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
