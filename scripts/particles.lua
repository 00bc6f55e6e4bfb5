-- Particle life: four kinds pull and push each other, and cells and worms come of it.
local COUNT, REACH, CORE, HARDNESS, STRENGTH, DRAG = 20000, 36, 0.35, 20, 90, 8
local KINSHIP, CHASE, PATIENCE, SPITE = 0.9, 0.3, 0.1, -0.6
local COLORS = { "pink", "yellow", "cyan", "purple" }

local steer = require "steer"
local scene = { title = "Particle life", world = { size = { 1920, 1080 }, edges = "wrap" } }
scene.help = "Hold the mouse button to stir. Press tab, and change who likes whom."

--- How one kind feels about the kind so many places on, round the circle of kinds.
local FEELINGS = { [0] = KINSHIP, CHASE, SPITE, PATIENCE }

--- Too close, all repel. Farther out the feeling counts, most at the middle of the way.
---@param share number of the reach
---@param feeling number
---@return number
local function pull_at(share, feeling)
  if share < CORE then return HARDNESS * (share / CORE - 1) end
  return feeling * (1 - steer.abs(2 * share - 1 - CORE) / (1 - CORE))
end

local life = steer.behavior("life", function(me)
  local pull = me:sum(REACH, function(other, offset, distance)
    local feeling = FEELINGS[(other.kind - me.kind) % #COLORS] or 0
    return offset:unit() * pull_at(distance / REACH, feeling)
  end)
  return pull * STRENGTH - me.velocity * DRAG
end)

function scene.setup(world, state)
  world:variables { kind = 1 }
  state.dust = world:group { count = COUNT, radius = 2.6, max_speed = 150, max_force = 4000 }
  for i = 1, COUNT do
    state.dust[i].kind = i % #COLORS + 1
  end
end

function scene.update(world, state, dt, input)
  local dust = state.dust
  dust:steer(life(dust))
  if input.down.mouse1 then dust:steer(dust:flee(input.mouse, 150)) end
  world:update(dt)
end

function scene.draw(_, state, draw) draw.movers(state.dust, COLORS, "kind") end

return scene
