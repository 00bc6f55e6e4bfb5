-- Text for the workbench in LÖVE, a character to a cell.
local part = ...
local read_file = part "read_file"

local CELL, SIZE, BASELINE = 8, 13, 9 -- in points
local CHARACTER = "[^\128-\191][\128-\191]*"

---@class steer.LoveFont
---@field private font any
---@field private glyphs any its Rasterizer
---@field private density number
---@field private fits boolean each character of ASCII is a cell wide
local Font = {}
Font.__index = Font

--- By its ink, as fonts differ in where they put an accent that has no letter.
---@param x number
---@param y number
---@param accent string
function Font:print_accent(x, y, accent)
  if not self.font:hasGlyphs(accent) then return end
  local glyph = self.glyphs:getGlyphData(accent)
  local middle = (glyph:getBearing() + glyph:getWidth() / 2) / self.density
  love.graphics.print(accent, self.font, x + math.floor(CELL / 2 - middle + 0.5), y)
end

--- In a font that is not monospaced, each is centered in its cell, and narrowed if it must be.
---@param x number
---@param y number
---@param line string valid UTF-8
---@param is_accent boolean?
function Font:print(x, y, line, is_accent)
  local font, width = self.font, love.graphics.getWidth()
  x, y = math.floor(x), math.floor(y) + BASELINE - font:getAscent()
  if is_accent then
    self:print_accent(x, y, line)
    return
  end
  if self.fits and #line < 256 and not line:find "[\128-\255]" then
    love.graphics.print(line, font, x, y)
    return
  end
  for character in line:gmatch(CHARACTER) do
    if x > width then break end
    if x > -CELL and character ~= " " then
      local advance = font:getWidth(character)
      local shift = math.max(math.floor((CELL - advance) / 2), 0)
      love.graphics.print(character, font, x + shift, y, 0, advance > CELL + 1 and CELL / advance or 1, 1)
    end
    x = x + CELL
  end
end

---@param path string
---@param density number
---@return any? rasterizer
local function open(path, density)
  local bytes = read_file(path)
  if not bytes then return nil end
  local ok, glyphs = pcall(
    function()
      return love.font.newTrueTypeRasterizer(love.filesystem.newFileData(bytes, "font.ttf"), SIZE, "light", density)
    end
  )
  return ok and glyphs or nil
end

--- With none of the system's, LÖVE's own font serves.
---@param paths string[]
---@param density number
---@return steer.LoveFont
return function(paths, density)
  local chosen, glyphs = os.getenv "STEER_FONT", nil
  for _, path in ipairs(chosen and chosen ~= "" and { chosen } or paths) do
    glyphs = glyphs or open(path, density)
  end
  glyphs = glyphs or love.font.newTrueTypeRasterizer(SIZE - 1, "light", density)
  local font = love.graphics.newFont(glyphs)
  font:setFilter("linear", "linear")
  local fits = font:getWidth "iW ." == 4 * CELL and font:getWidth "i" == CELL
  return setmetatable({ font = font, glyphs = glyphs, density = density, fits = fits }, Font)
end
