-- How the sheep behave. Edit this while the game runs.
local FEAR, SPACING, FOLLOWING, HUDDLING, GRAZING = 1, 0.9, 0.25, 0.3, 0.9
local SHEEP, DOG_SIGHT = 2000, 130

local field = require "field" -- field.tmx, exported from Tiled; after a new export, R starts on it
local scene = { world = { size = { field.width * field.tilewidth, field.height * field.tileheight }, edges = "solid" } }
local places = {}

---@param name string
---@return table object
local function place(name)
  for _, layer in ipairs(field.layers) do
    for _, object in ipairs(layer.objects or {}) do
      if object.name == name then return object end
    end
  end
  error("the map has no object named " .. name)
end

function scene.setup(world, state)
  world:tiled(field)
  local pasture = place "pasture"
  local area = { pasture.x, pasture.y, pasture.width, pasture.height }
  state.field, state.pen = field, place "pen"
  state.sheep = world:group { count = SHEEP, area = area, radius = 3.5, max_speed = 90, max_force = 400 }
  state.seconds, state.penned = 0, 0
end

--- The score is in `state`, so it is saved and rewound with the sheep.
---@param state table
---@param dt number
local function keep_score(state, dt)
  local pen, penned = state.pen, 0
  for i = 1, 2 * select(2, state.sheep:export(places, { "x", "y" })), 2 do
    local x, y = places[i] - pen.x, places[i + 1] - pen.y
    if x > 0 and x < pen.width and y > 0 and y < pen.height then penned = penned + 1 end
  end
  state.penned, state.won = penned, state.won or penned >= 0.9 * #state.sheep
  if not state.won then state.seconds = state.seconds + dt end
end

-- `input.dog` is the game's own table; any value with a position and a velocity can be evaded.
function scene.update(world, state, dt, input)
  local sheep = state.sheep
  local graze = sheep:align(24) * FOLLOWING
    + sheep:cohere(40) * HUDDLING
    + sheep:brake() * GRAZING
    + sheep:wander() * 0.1
  sheep:steer(
    sheep:first(sheep:evade(input.dog, DOG_SIGHT) * FEAR, graze) + sheep:separate(8) * SPACING + sheep:contain(50)
  )
  world:update(dt)
  keep_score(state, dt)
end

return scene
