-- Herd the sheep into the pen with a dog that runs after the mouse. Steer moves the sheep.
-- F1 shows and hides the workbench; F5 saves the game, and F9 loads it.

-- The module is beside the .love file or fused program, or in the game's folder.
for _, folder in ipairs { love.filesystem.getSourceBaseDirectory(), love.filesystem.getSource() } do
  package.cpath = folder .. (love.system.getOS() == "Windows" and "/?.dll;" or "/?.so;") .. package.cpath
end
local steer = require "steer"

local DOG_SPEED, SAVE_FILE = 330, "herd.save"
local dog = { position = { x = 60, y = 360 }, velocity = { x = 0, y = 0 } }
local input, places = { dog = dog }, {}
local live, bench, batch, ground, painted_field, message

---@return love.Canvas
local function paint_sheep()
  local canvas = love.graphics.newCanvas(24, 16)
  canvas:renderTo(function()
    love.graphics.setColor(0.96, 0.95, 0.9)
    love.graphics.ellipse("fill", 10, 8, 10, 7)
    love.graphics.setColor(0.15, 0.13, 0.12)
    love.graphics.circle("fill", 19, 8, 4)
  end)
  return canvas
end

--- The tile layers of a Tiled export with one tileset and no flipped tiles.
---@param field table
---@return love.SpriteBatch
local function paint_ground(field)
  local tileset, size = field.tilesets[1], field.tilewidth
  local image = love.graphics.newImage(tileset.image)
  local tiles, quad = love.graphics.newSpriteBatch(image), love.graphics.newQuad(0, 0, size, size, image)
  local function corner(index, columns) return index % columns * size, math.floor(index / columns) * size end
  for _, layer in ipairs(field.layers) do
    for i, gid in ipairs(layer.data or {}) do
      if gid > 0 then
        local x, y = corner(gid - tileset.firstgid, tileset.columns)
        quad:setViewport(x, y, size, size)
        tiles:add(quad, corner(i - 1, layer.width))
      end
    end
  end
  return tiles
end

function love.load()
  live = steer.live "herd.lua"
  bench = require("steer.love").workbench(live)
  batch = love.graphics.newSpriteBatch(paint_sheep(), 4000, "stream")
  love.graphics.setBackgroundColor(0.25, 0.42, 0.22)
  love.graphics.setNewFont(18)
end

--- The game's own part of a tick, which gives the scene its input. So the dog pauses and slows down with the sheep.
---@param dt number
---@return table
local function run_dog(dt)
  local to_mouse = steer.vec(love.mouse.getPosition()) - dog.position
  dog.velocity.x, dog.velocity.y = (to_mouse * 6):limit(DOG_SPEED):unpack()
  dog.position.x, dog.position.y = dog.position.x + dog.velocity.x * dt, dog.position.y + dog.velocity.y * dt
  return input
end

function love.update(dt) bench:update(dt, run_dog) end

function love.keypressed(key, ...)
  if bench:handle("keypressed", key, ...) then return end
  if key == "escape" then love.event.quit() end
  if key == "r" then live:restart() end
  if key == "f5" then message = select(2, love.filesystem.write(SAVE_FILE, live:save())) or "Saved." end
  if key == "f9" then
    local bytes = love.filesystem.read(SAVE_FILE)
    message = not bytes and "F5 saves a game." or select(2, live:load(bytes)) or "Loaded."
  end
end

for _, event in ipairs { "keyreleased", "mousepressed", "mousereleased", "mousemoved", "wheelmoved" } do
  love[event] = function(...) bench:handle(event, ...) end
end

local function draw_sheep()
  live.state.sheep:export(places)
  batch:clear()
  for i = 1, #places, 3 do
    batch:add(places[i], places[i + 1], places[i + 2], 0.45, 0.45, 12, 8)
  end
  love.graphics.setColor(1, 1, 1)
  love.graphics.draw(batch)
end

local function draw_field()
  if painted_field ~= live.state.field then
    ground, painted_field = paint_ground(live.state.field), live.state.field
  end
  love.graphics.setColor(1, 1, 1)
  love.graphics.draw(ground)
  love.graphics.setColor(0.36, 0.24, 0.12)
  love.graphics.setLineWidth(4)
  for obstacle in live.world:obstacles() do
    if obstacle.shape == "wall" then
      local ends = obstacle.points
      love.graphics.line(ends[1].x, ends[1].y, ends[#ends].x, ends[#ends].y)
    end
  end
end

function love.draw()
  if live.state.field then draw_field() end
  if live.state.sheep then draw_sheep() end
  love.graphics.setColor(0.1, 0.08, 0.06)
  love.graphics.circle("fill", dog.position.x, dog.position.y, 9)
  love.graphics.setColor(1, 1, 1)
  local state = live.state
  local score = state.won and "Penned in %.1f s! R to play again." or "%.0f s   %d in the pen; get nine in ten."
  love.graphics.printf(score:format(state.seconds or 0, state.penned or 0), 0, 12, love.graphics.getWidth(), "center")
  love.graphics.printf(message or "", 0, 36, love.graphics.getWidth(), "center")
  bench:draw()
end
