-- A stand-in for LÖVE with a clock that tests move. It draws nothing, and keeps the text of the last frame.
local function nothing() end
local function object(methods)
  return setmetatable(methods, { __index = function() return nothing end })
end
local function constant(value)
  return function() return value end
end

return function(width, height)
  local love = { time = 0, texts = {}, down = {}, pointer = { 0, 0 }, draws = 0 }
  local font = object {
    getWidth = function(_, text) return 8 * select(2, text:gsub("[^\128-\191]", "")) end,
    getAscent = constant(9),
    hasGlyphs = constant(true),
  }
  love.getVersion = constant(11)
  love.timer = { getTime = function() return love.time end }
  love.system = { getOS = constant "Linux", getProcessorCount = constant(1) }
  love.window, love.event = object {}, object {}
  love.mouse = {
    getPosition = function() return love.pointer[1], love.pointer[2] end,
    isDown = function(button) return love.down[button] end,
  }
  local function is_down(key) return assert(key ~= "no such key") and love.down[key] end
  love.keyboard = { isDown = is_down, isScancodeDown = is_down, hasKeyRepeat = constant(false), setKeyRepeat = nothing }
  love.data = { newByteData = function() return object {} end }
  love.image = { newImageData = function() return object {} end }
  love.font = { newTrueTypeRasterizer = constant {} }
  love.filesystem = { newFileData = nothing }
  love.graphics = object {
    getWidth = constant(width or 1280),
    getHeight = constant(height or 720),
    getDPIScale = constant(1),
    newFont = constant(font),
    newMesh = function(_, room) return object { getVertexCount = constant(room) } end,
    newImage = function() return object {} end,
    draw = function() love.draws = love.draws + 1 end,
    print = function(text, _, x, y) love.texts[#love.texts + 1] = { text = text, x = x, y = y } end,
  }
  return love
end
