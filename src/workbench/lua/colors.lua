-- Colors as 0xRRGGBBAA, from what a script may write.
local part = ...
local steer = part "steer"
local colors = {}

colors.named = {
  blue = 0x6CC4FFFF,
  orange = 0xFFAE57FF,
  green = 0x86E39AFF,
  purple = 0xC9A2FFFF,
  yellow = 0xFFE27AFF,
  cyan = 0x6FE8DCFF,
  pink = 0xFF9CCBFF,
  red = 0xFF6B6BFF,
  white = 0xEEF2F8FF,
  gray = 0x8792A6FF,
  black = 0x000000FF,
}
colors.outside, colors.ground, colors.panel, colors.stone, colors.edge =
  0x080A10FF, 0x10151FFF, 0x080A10D8, 0x263043FF, 0x5A6B8CFF

colors.road, colors.link = 0x182031FF, 0xA98BE8FF

local WALL, SLOW, FAST, CLEAR = 0x36435EFF, 0x8A6428FF, 0x8FA6CCFF, 0
local TAGGED = { 0x2C5A5EFF, 0x5A4470FF, 0x3A5E36FF, 0x70424AFF, 0x2F5088FF, 0x66602EFF }

local SERIES = { "blue", "orange", "green", "purple", "yellow", "cyan", "pink" }

---@param index integer from 1
---@return integer
function colors.series(index) return colors.named[SERIES[(index - 1) % #SERIES + 1]] end

--- By its group; red for one that has none.
---@param mover steer.Mover|steer.Group
---@return integer
function colors.of_mover(mover)
  local group = mover.alive and (steer.type(mover) == "Group" and mover or mover.group)
  return group and colors.series(group.id % 2 ^ 24) or colors.named.red
end

---@param color integer
---@param alpha integer from 0 to 255
---@return integer
function colors.faded(color, alpha) return color - color % 256 + alpha end

--- Ground is brown if it is slow or dear and pale if it is fast or cheap, the more so the farther from 1.
--- Tags pick a hue by their names, so it is the same in every scene.
---@param kind steer.TileKind of a tile or an area
---@return integer
function colors.of_ground(kind)
  local names, sum = table.concat(kind.tags or {}), 0
  for i = 1, #names do
    sum = sum + names:byte(i)
  end
  local hue = names ~= "" and TAGGED[sum % #TAGGED + 1]
  if kind.solid then return hue or WALL end
  local ease = kind.speed ~= 1 and kind.speed or 1 / kind.cost
  if ease < 1 then return colors.faded(SLOW, math.floor(30 + 80 * (1 - ease))) end
  if ease > 1 then return colors.faded(FAST, math.floor(20 + 50 * (1 - 1 / ease))) end
  return hue and colors.faded(hue, 80) or CLEAR
end

---@param share any
---@return integer
local function byte(share)
  if type(share) ~= "number" then error("a color's parts must be numbers from 0 to 1, got " .. type(share), 0) end
  return share > 0 and math.floor(math.min(share, 1) * 255 + 0.5) or 0
end

---@param color steer.Color?
---@param default integer?
---@return integer?
function colors.read(color, default)
  if color == nil then return default end
  if type(color) == "table" then
    return ((byte(color[1]) * 256 + byte(color[2])) * 256 + byte(color[3])) * 256 + byte(color[4] or 1)
  end
  local digits = type(color) == "string" and color:match "^#(%x+)$" or ""
  if #digits == 3 then digits = digits:gsub(".", "%0%0") end
  if #digits == 6 or #digits == 8 then return tonumber((digits .. "ff"):sub(1, 8), 16) end
  return colors.named[color]
    or error(
      "unknown color '" .. tostring(color) .. "'; use a name such as 'blue', '#rrggbb', or { r, g, b } from 0 to 1",
      0
    )
end

local MOST_STEPS = 60

--- Whether it is a table of colors by tag, as against one color.
---@param given any
---@return boolean
function colors.is_by_tag(given) return type(given) == "table" and type(given[1]) ~= "number" and next(given) ~= nil end

--- Evenly spaced shades, from a table of colors by number. If those are whole, each has a shade of its own.
---@param given table<number, steer.Color>
---@return { [integer]: integer, low: number, high: number }
function colors.ramp(given)
  local stops = {}
  for at, color in pairs(type(given) == "table" and given or {}) do
    stops[#stops + 1] = type(at) == "number" and { at = at, color = colors.read(color) } or nil
  end
  if not stops[1] then
    error("draw: with a variable, give colors by its values, as in { [0] = 'green', [1] = 'red' }", 0)
  end
  table.sort(stops, function(a, b) return a.at < b.at end)
  local ramp, next_stop = { stops[1].color, low = stops[1].at, high = stops[#stops].at }, 2
  local span = ramp.high - ramp.low
  local steps = span % 1 == 0 and span <= MOST_STEPS and MOST_STEPS - MOST_STEPS % math.max(span, 1) or MOST_STEPS
  for step = 1, stops[2] and steps or 0 do
    local at = ramp.low + span * step / steps
    while stops[next_stop + 1] and stops[next_stop].at < at do
      next_stop = next_stop + 1
    end
    local from, to, shade = stops[next_stop - 1], stops[next_stop], 0
    for _, place in ipairs { 2 ^ 24, 2 ^ 16, 2 ^ 8, 1 } do
      local a, b = math.floor(from.color / place) % 256, math.floor(to.color / place) % 256
      shade = shade + math.floor(steer.lerp(a, b, (at - from.at) / (to.at - from.at)) + 0.5) * place
    end
    ramp[#ramp + 1] = shade
  end
  return ramp
end

return colors
