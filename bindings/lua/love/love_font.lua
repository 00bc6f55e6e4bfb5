-- Text for the workbench in LÖVE, a character to a cell.
local CELL, SIZE, BASELINE = 8, 13, 9 -- in points
local CHARACTER = "[^\128-\191][\128-\191]*"

---@class steer.LoveFont
---@field private font any
---@field private fits boolean each character of ASCII is a cell wide
local Font = {}
Font.__index = Font

--- In a font that is not monospaced, each is centered in its cell, and narrowed if it must be.
---@param x number
---@param y number
---@param line string valid UTF-8
---@param is_accent boolean?
function Font:print(x, y, line, is_accent)
  local font, width = self.font, love.graphics.getWidth()
  x, y = math.floor(x), math.floor(y) + BASELINE - font:getAscent()
  if self.fits and #line < 256 and not line:find "[\128-\255]" then
    love.graphics.print(line, font, x, y)
    return
  end
  for character in line:gmatch(CHARACTER) do
    if x > width then break end
    if x > -CELL and character ~= " " and (not is_accent or font:hasGlyphs(character)) then
      local advance = font:getWidth(character)
      local shift = advance == 0 and CELL or math.max(math.floor((CELL - advance) / 2), 0) -- a bare accent reaches back
      love.graphics.print(character, font, x + shift, y, 0, advance > CELL + 1 and CELL / advance or 1, 1)
    end
    x = x + CELL
  end
end

---@param path string
---@param density number
---@return any? font
local function open(path, density)
  local file = io.open(path, "rb")
  if not file then return nil end
  local bytes = file:read "*a"
  file:close()
  local ok, font = pcall(
    function() return love.graphics.newFont(love.filesystem.newFileData(bytes, "font.ttf"), SIZE, "light", density) end
  )
  return ok and font or nil
end

--- With none of the system's, LÖVE's own font serves.
---@param paths string[]
---@param density number
---@return steer.LoveFont
return function(paths, density)
  local chosen, font = os.getenv "STEER_FONT", nil
  for _, path in ipairs(chosen and chosen ~= "" and { chosen } or paths) do
    font = font or open(path, density)
  end
  font = font or love.graphics.newFont(SIZE - 1, "light", density)
  font:setFilter("linear", "linear")
  return setmetatable({ font = font, fits = font:getWidth "iW ." == 4 * CELL and font:getWidth "i" == CELL }, Font)
end
