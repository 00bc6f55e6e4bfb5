-- A game's own World, in the shape of a Live whose code never changes.

---@class workbench.PlainWorld: workbench.Live
---@field tick fun(dt: number) the game's
local PlainWorld = { is_plain = true, path = "World", scene = {}, version = 0, halted = false }
PlainWorld.__index = PlainWorld

---@param dt number
---@return true
function PlainWorld:update(dt)
  self.tick(dt)
  return true
end

---@param draw steer.Draw
function PlainWorld:draw(draw) draw.world(self.world) end

function PlainWorld.poll() return false end

function PlainWorld.resume() end

function PlainWorld.constants() return {} end

---@param world steer.World
---@param state table? to go back in time with it
---@return workbench.PlainWorld
return function(world, state) return setmetatable({ world = world, state = state or {} }, PlainWorld) end
