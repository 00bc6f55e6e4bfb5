-- Loads with links and areas, in the form of route_loads.lua.
local towns = require "support.towns"
local LINKS, FIRES, WALKERS = 200, 50, 2000

-- `long` of them join any two places; the rest are ladders and jumps of a few tiles.
local function add_links(town, long)
  for i = 1, LINKS do
    local a, b = town:place(), town:place()
    while i > long and a:distance(b) > 10 * towns.CELL do
      b = town:place()
    end
    town.world:link(a, b, { time = 1, cost = 120, one_way = i % 4 == 0 })
  end
end

-- Each goes to and fro on a course of its own. Returns what moves them.
local function add_fires(town)
  local fires, strides = {}, {}
  for i = 1, FIRES do
    local place, options = town:place(), { cost = 20, tags = "fire" }
    fires[i] = i % 2 == 0 and town.world:circle(place, town.random(30, 80), options)
      or town.world:box(place.x, place.y, 120, 60, options)
    strides[i] = { town.random(-1, 1), town.random(-1, 1) }
  end
  return function(tick)
    local sign = tick % 240 < 120 and 1 or -1
    for i, fire in ipairs(fires) do
      fire:move { strides[i][1] * sign, strides[i][2] * sign }
    end
  end
end

local function busy_town(control, sized, long)
  local town = towns.new(sized(256))
  local walkers, move_fires = town:walkers(WALKERS), function() end
  if not control then
    add_links(town, long)
    move_fires = add_fires(town)
  end
  local function play(tick)
    move_fires(tick)
    walkers[tick].target = town:place()
    walkers:steer(walkers:go_to())
  end
  return town, play, 0, 600
end

local function with_long_links(label, long)
  return {
    label = label,
    bound = 2,
    by = "mean",
    load = function(control, sized) return busy_town(control, sized, long) end,
  }
end

return {
  with_long_links("200 links and 50 areas that move, against none", 0),
  with_long_links("the same, with 10 of the links across the town", 10),
  with_long_links("the same, with all of them across the town", LINKS),
}
