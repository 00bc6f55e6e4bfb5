-- The workbench's host in LÖVE. A frame is gathered first, with no call to love.graphics, and then drawn in one go.
local part = ...

local VERTEX, VERTEX_BYTES = { { "VertexPosition", "float", 2 }, { "VertexColor", "byte", 4 } }, 12
local FEWEST_VERTICES = 3 * 1024

---@class steer.LoveScreen
---@field host workbench.Host
---@field fonts string[] paths to try
---@field private gathered table the Pen's calls
---@field package texts table[] each with the number of vertices that it lies over
---@field package background integer?
---@field private density number?
---@field private font steer.LoveFont
---@field private buffers table<string, { mesh: any, bytes: any }> one for each kind of `show`, as all of one is sent anew
---@field private pictures table<integer, { data: any, image: any }>
local Screen = {}
Screen.__index = Screen

---@param color integer
---@return number, number, number, number
local function channels(color)
  local floor = math.floor
  return floor(color / 2 ^ 24) / 255,
    floor(color / 2 ^ 16) % 256 / 255,
    floor(color / 256) % 256 / 255,
    color % 256 / 255
end

--- The collector does not see their size.
---@param objects table<string, any>?
local function release(objects)
  for _, object in pairs(objects or {}) do
    object:release()
  end
end

--- All of the game's state that would change what is drawn, but for its canvas.
local function use_plain_state()
  local graphics = love.graphics
  graphics.origin()
  graphics.setShader()
  graphics.setScissor()
  graphics.setStencilTest()
  graphics.setDepthMode()
  graphics.setMeshCullMode "none"
  graphics.setWireframe(false)
  graphics.setColorMask(true, true, true, true)
  graphics.setBlendMode("alpha", "alphamultiply")
end

---@param kind string
---@param count integer
---@return any mesh
function Screen:upload(kind, count)
  local buffer = self.buffers[kind]
  local room = buffer and buffer.mesh:getVertexCount() or 0
  if room < count or room > math.max(4 * count, FEWEST_VERTICES) then
    release(buffer)
    room = math.max(math.floor(1.5 * count), FEWEST_VERTICES)
    buffer = {
      mesh = love.graphics.newMesh(VERTEX, room, "triangles", "stream"),
      bytes = love.data.newByteData(room * VERTEX_BYTES),
    }
    self.buffers[kind] = buffer
  end
  self.gathered.copy_vertices(buffer.bytes:getPointer(), buffer.bytes:getSize())
  buffer.mesh:setVertices(buffer.bytes)
  return buffer.mesh
end

---@param number integer
function Screen:draw_picture(number)
  local _, columns, rows, x, y, width, height = self.gathered.picture(number)
  local kept = self.pictures[number]
  if not kept or kept.data:getWidth() ~= columns or kept.data:getHeight() ~= rows then
    release(kept)
    kept = { data = love.image.newImageData(columns, rows) }
    kept.image, self.pictures[number] = love.graphics.newImage(kept.data), kept
    kept.image:setFilter("nearest", "nearest")
  end
  self.gathered.copy_picture(kept.data:getPointer(), kept.data:getSize(), number)
  kept.image:replacePixels(kept.data)
  local scale = 1 / self.density
  love.graphics.draw(kept.image, x * scale, y * scale, 0, width / columns * scale, height / rows * scale)
end

---@param kind string
function Screen:draw_gathered(kind)
  local graphics, count, pictures = love.graphics, self.gathered.count()
  local mesh, drawn, next_picture = count > 0 and self:upload(kind, count), 0, 1

  ---@param last integer
  local function draw_triangles(last)
    if last <= drawn then return end
    mesh:setDrawRange(drawn + 1, last - drawn)
    graphics.draw(mesh, 0, 0, 0, 1 / self.density)
    drawn = last
  end

  ---@param last integer
  ---@param last_picture integer
  local function draw_up_to(last, last_picture)
    graphics.setColor(1, 1, 1, 1)
    while next_picture <= last_picture do
      draw_triangles((self.gathered.picture(next_picture)))
      self:draw_picture(next_picture)
      next_picture = next_picture + 1
    end
    draw_triangles(last)
  end

  use_plain_state()
  if self.density ~= graphics.getDPIScale() then
    self.density = graphics.getDPIScale()
    self.font = part "love_font"(self.fonts, self.density)
  end
  if self.background then graphics.clear(channels(self.background)) end
  for _, text in ipairs(self.texts) do
    draw_up_to(text.vertices, text.pictures)
    graphics.setColor(channels(text.color))
    self.font:print(text.x, text.y, text.line, text.is_accent)
  end
  draw_up_to(count, pictures)
end

function Screen:forget()
  self.gathered.clear()
  self.texts, self.background = {}, nil
end

--- Draws what `gather` gives the host, and leaves the state of love.graphics as it was.
---@param kind "scene"|"tools"
---@param gather fun()
function Screen:show(kind, gather)
  self:forget()
  gather()
  local count, pictures = self.gathered.count()
  if count + pictures + #self.texts == 0 and not self.background then return end
  love.graphics.push "all"
  local ok, why = pcall(self.draw_gathered, self, kind)
  love.graphics.pop()
  if not ok then error(why, 0) end
end

---@param gathered table from sw_new_mesh
---@return steer.LoveScreen
return function(gathered)
  local self = setmetatable({ gathered = gathered, texts = {}, pictures = {}, buffers = {} }, Screen)
  self.host = {
    pen = gathered.pen,
    now = love.timer and love.timer.getTime or os.clock,
    set_title = function(title)
      if love.window then love.window.setTitle(title) end
    end,
    size = function()
      if not love.graphics then return 800, 600, 1 end
      return love.graphics.getWidth(), love.graphics.getHeight(), love.graphics.getDPIScale()
    end,
    clear = function(color)
      self:forget()
      self.background = color
    end,
    text = function(x, y, line, color, is_accent)
      if not (x * 0 == 0 and y > -32 and y < love.graphics.getHeight() + 32) or line == "" then return end
      local text = { x = x, y = y, line = line, color = color, is_accent = is_accent }
      text.vertices, text.pictures = gathered.count()
      self.texts[#self.texts + 1] = text
    end,
  }
  return self
end
