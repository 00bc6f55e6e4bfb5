-- The rest of a watched mover's way. Its own route ends at the next link, as it plans again when it lands.
local part = ...
local steer = part "steer"

local onward = {}
local FRAMES = 20 -- for which a way is kept, as each is a search

---@class workbench.Leg
---@field from steer.Vec
---@field to steer.Vec
---@field is_link boolean

--- The disc that holds a mover's goal.
---@param mover steer.Mover
---@return steer.Vec? center
---@return number radius
function onward.goal(mover)
  local goal = mover.remaining and mover.goal --[[@as any]]
  local kind = steer.type(goal)
  if kind == "Vec" then return goal, 0 end
  if kind ~= "Mover" and kind ~= "Obstacle" then return nil, 0 end
  local points, center, reach = kind == "Mover" and { goal.position } or goal.points, steer.vec(), 0
  for _, point in ipairs(points) do
    center = center + point / #points
  end
  for _, point in ipairs(points) do
    reach = math.max(reach, point:distance(center))
  end
  return center, reach + goal.radius
end

---@type { mover: steer.Mover?, from: steer.Vec?, frames: integer, legs: workbench.Leg[] }
local kept = { frames = 0, legs = {} }

---@param world steer.World
---@param mover steer.Mover
---@param from steer.Vec where it will land
---@param goal steer.Vec
---@return workbench.Leg[]
function onward.legs(world, mover, from, goal)
  kept.frames = kept.frames - 1
  if kept.mover == mover and kept.from == from and kept.frames > 0 then return kept.legs end
  local costs = type(mover.costs) == "table" and mover.costs or nil -- a script's variable may have that name
  local options = { radius = mover.radius, ignores = mover.ignores, tags = mover.tags, costs = costs }
  local points, _, _, links = world:route(from, goal, options)
  kept = { mover = mover, from = from, frames = FRAMES, legs = {} }
  for i = 2, #points do
    kept.legs[i - 1] = { from = points[i - 1], to = points[i], is_link = links[i - 1] ~= nil }
  end
  return kept.legs
end

return onward
