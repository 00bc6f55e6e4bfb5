local steer = require "steer"
local maps = dofile "tests/fixtures/tiled/builders/maps.lua"
local points = maps.points

local function import(object) return maps.import(maps.map { maps.objects({ object }, { solid = true }) }) end

describe("a Tiled polygon", function()
  it("that crosses itself is what Tiled fills", function()
    local _, _, all = import { polygon = points(0, 0, 100, 100, 100, 0, 0, 100) }
    assert.equal(2, #all)
    assert.same(
      { "0,0 0,100 50,50", "100,0 100,100 50,50" },
      { maps.corners(all[1].thing), maps.corners(all[2].thing) }
    )
  end)

  it("is covered once, however it is scribbled", function()
    local seed = 1
    local function random(count)
      seed = seed * 16807 % 2147483647
      return seed % count
    end
    for round = 1, 200 do
      local polygon, step = {}, round % 2 == 0 and 25 or 0.1 -- coarse ones repeat points and share edges
      for i = 1, 4 + random(9) do
        polygon[i] = { x = random(100 / step) * step, y = random(100 / step) * step }
      end
      local _, _, all = import { polygon = polygon }
      for _ = 1, 20 do
        local x, y = random(100) + 0.317, random(100) + 0.743
        assert.equal(maps.encloses(polygon, x, y) and 1 or 0, maps.depth(all, x, y))
      end
    end
  end)

  it("may reach a hole by a slit", function()
    local keyhole = points(0, 0, 90, 0, 90, 90, 0, 90, 0, 0, 30, 30, 30, 60, 60, 60, 60, 30, 30, 30)
    local world, _, all = import { polygon = keyhole }
    assert.same({ 0, 1, 1 }, { maps.depth(all, 45, 45), maps.depth(all, 16, 15), maps.depth(all, 15, 16) })
    assert.equal(steer.vec(60, 45), (world:raycast({ 45, 45 }, { 200, 45 })))
  end)

  it("is a wall where it has no width", function()
    local spike = points(0, 0, 20, 0, 100, 0, 20, 0, 20, 20)
    assert.equal(steer.vec(70, 0), (import({ polygon = spike }):raycast({ 70, -9 }, { 70, 9 })))
    local flat = points(0, 0, 40, 40, 100, 100)
    assert.near(0, import({ polygon = flat }):raycast({ 70, 0 }, { 70, 99 }):distance { 70, 70 }, 1e-4)
    assert.same({}, (select(3, import { polygon = points(5, 5, 5, 5, 5, 5) })))
  end)

  it("may have more points than a world's polygon", function()
    local polygon = {}
    for i = 1, 10050 do
      polygon[i] = steer.vec(5000 + i % 2 * 9, 0):rotate(2 * math.pi * i / 10050)
      polygon[i] = { x = polygon[i].x, y = polygon[i].y }
    end
    local _, _, all = import { polygon = polygon }
    assert.same({ 1, 0 }, { maps.depth(all, 3500.5, 3500.5), maps.depth(all, 3600, 3600) })
  end)
end)

describe("a Tiled capsule", function()
  it("has round ends, lying, standing or turned", function()
    for _, case in ipairs { { 120, 40, 0 }, { 40, 120, 0 }, { 120, 40, 30 } } do
      local width, height, degrees = case[1], case[2], case[3]
      local _, _, all = import { shape = "capsule", x = 7, y = 9, width = width, height = height, rotation = degrees }
      assert.same({ 1, 34 }, { #all, #all[1].thing.points })
      for _, point in ipairs(all[1].thing.points) do
        local own = (point - { 7, 9 }):rotate(-math.rad(degrees))
        assert.near(20, own:distance { steer.clamp(own.x, 20, width - 20), steer.clamp(own.y, 20, height - 20) }, 1e-3)
      end
    end
  end)

  it("is a circle if its sides are equal, and a wall if it is flat", function()
    local round = select(3, import { shape = "capsule", width = 40, height = 40 })[1].thing
    assert.same({ "20,20", 20 }, { maps.corners(round), round.radius })
    assert.equal("wall", select(3, import { shape = "capsule", width = 40, height = 0 })[1].thing.shape)
  end)
end)
