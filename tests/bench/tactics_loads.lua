-- Loads of several targets, ranges and escapes, in the form of route_loads.lua. Each control is `go_to` with one target each.
local towns = require "support.towns"
local loads = {}

local function add(label, bound, load) loads[#loads + 1] = { label = label, bound = bound, by = "mean", load = load } end

local function workers(fells)
  return function(control, sized)
    local town, trees = towns.new(sized(256)), {}
    for i = 1, sized(2000) do
      trees[i] = town.world:circle(town:place(), 10, { tags = "tree" })
    end
    local group = town:walkers(#trees)
    local mix = group:go_to(not control and "tree" or nil)
    local function play(tick)
      if fells and tick % 4 == 0 then
        table.remove(trees, 1):remove()
        trees[#trees + 1] = town.world:circle(town:place(), 10, { tags = "tree" })
      end
      group:steer(mix)
    end
    return town, play, 0, 360
  end
end

-- Each starts near one of 50 who walk about at half its speed.
local function among_walkers(mix_of)
  return function(control, sized)
    local town = towns.new(sized(256))
    local walkers = town:walkers(50, { max_speed = 60, tags = "foe" })
    local group = town.world:group { radius = 8, solid = true }
    for i = 1, sized(500) do
      local walker = walkers[i % #walkers + 1]
      group:add { position = town.world:random_point { near = walker, within = 400, radius = 8 }, target = walker }
    end
    local mix = control and group:go_to() or mix_of(group)
    local function play()
      walkers:steer(walkers:go_to())
      group:steer(mix)
    end
    return town, play, 60, 300
  end
end

local function archers(target)
  return among_walkers(function(group) return group:go_to(target, { within = 200, sight = true }) end)
end

add("2,000 workers to the nearest of 2,000 trees, against a point each", 2, workers(false))
add("the same, with 15 trees a second felled and planted", 2, workers(true))
add("500 archers with `sight` on targets that walk, against plain `go_to`", 2, archers(nil))
add("the same, each on the nearest of 50", 2, archers "foe")
add("500 who `escape` those, against `go_to`", 5, among_walkers(function(group) return group:escape("foe", 250) end))

return loads
