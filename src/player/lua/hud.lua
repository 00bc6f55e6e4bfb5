-- Panels over the scene: the readout, the help line, notices and errors, and what the other panels are made of.
local part, host = ...
local colors, view, text = part "colors", part "view", part "text"

---@class player.Area: player.Box
---@field use fun(kind: string, name: string, x: number)? takes the mouse, from a press there until it is let go
---@field left_only boolean? the other buttons go to the scene
---@field scroll fun(rows: integer)?

local GLYPH, ROW, PAD = text.CELL, text.LINE, 8
local hud = { PAD = PAD, areas = {} } -- those of the last frame, the topmost last
local named = colors.named

---@param x number
---@param y number
---@param w number
---@param h number
---@param color integer
function hud.box(x, y, w, h, color) host.box(x, y, x + w, y + h, color) end

---@param x number
---@param y number
---@param width number
---@param height number
---@param use? fun(kind: string, name: string, x: number)
---@return player.Area
function hud.claim(x, y, width, height, use)
  hud.areas[#hud.areas + 1] = { x = x, y = y, width = width, height = height, use = use }
  return hud.areas[#hud.areas]
end

---@param x number
---@param y number
---@param ability "use"|"scroll"
---@return player.Area?
function hud.find(x, y, ability)
  for i = #hud.areas, 1, -1 do
    local area = hud.areas[i]
    local inside = x >= area.x and y >= area.y and x < area.x + area.width and y < area.y + area.height
    if inside and area[ability] then return area end
  end
  return nil
end

--- The ground for controls: a click that misses them does not fall through.
---@param x number
---@param y number
---@param width number
---@param height number
---@return player.Area
function hud.pane(x, y, width, height)
  hud.box(x, y, width, height, colors.panel)
  return hud.claim(x, y, width, height, function() end)
end

---@param label string
---@param x number
---@param y number
---@param lit integer|false|nil its color while it is on
---@param press fun()
function hud.button(label, x, y, lit, press)
  local width, height = text.width(label) + PAD, ROW + 2
  hud.box(x, y, width, height, lit or colors.stone)
  host.text(x + PAD / 2, y + 4, label, lit and named.black or named.white)
  hud.claim(x, y, width, height, function(kind, name)
    if kind == "down" and name == "mouse1" then press() end
  end)
end

---@param line string
---@param columns integer
---@return string first
---@return string rest
local function broken(line, columns)
  local letters, last = text.letters(line), columns
  if #letters <= columns then return line, "" end
  while last > 0 and not (letters[last + 1] == " " and letters[last] ~= " ") do
    last = last - 1
  end
  last = last > 0 and last or columns
  return table.concat(letters, "", 1, last), (table.concat(letters, "", last + 1):gsub("^ +", ""))
end

---@param rows table[] each a text and a color
---@return table[]
local function wrapped(rows)
  local columns, lines = math.max(math.floor((view.width - 4 * PAD) / GLYPH), 8), {}
  for _, row in ipairs(rows) do
    for whole in (text.clean(row[1]:sub(1, 2000)) .. "\n"):gmatch "([^\n]*)\n" do
      local line = whole
      repeat
        local first, rest = broken(line, columns)
        lines[#lines + 1], line = { first, row[2] }, rest
      until rest == ""
    end
  end
  return lines
end

---@param rows table[]
---@param y number of the top, or if negative, of the bottom from the canvas's
---@return number below
---@return number top
function hud.panel(rows, y)
  local lines, widest = wrapped(rows), 0
  for _, line in ipairs(lines) do
    widest = math.max(widest, text.width(line[1]))
  end
  local height = #lines * ROW + PAD
  if y < 0 then y = view.height + y - height end
  hud.box(PAD, y, widest + 2 * PAD, height, colors.panel)
  hud.claim(PAD, y, widest + 2 * PAD, height)
  for i, line in ipairs(lines) do
    host.text(2 * PAD, y + (i - 1) * ROW + PAD - 1, line[1], line[2])
  end
  return y + height + PAD / 2, y
end

local BAR_HEIGHT, BAR_LEFT = 22, 96

---@param tick integer
---@param first integer
---@param last integer
---@param seek fun(tick: number, held: boolean)
function hud.timeline(tick, first, last, seek)
  local top, width = view.height - PAD - BAR_HEIGHT, view.width - BAR_LEFT - 2 * PAD
  local filled = last > first and width * (tick - first) / (last - first) or width
  hud.box(PAD, top, view.width - 2 * PAD, BAR_HEIGHT, colors.panel)
  host.text(2 * PAD, top + 7, ("%5.1f s"):format((tick - last) / 60), named.white)
  hud.box(BAR_LEFT, top + 9, width, 4, colors.stone)
  hud.box(BAR_LEFT, top + 9, filled, 4, named.blue)
  host.circle(BAR_LEFT + filled, top + 11, 6, named.white, 0)
  local function scrub(kind, _, x)
    seek(first + math.min(math.max((x - BAR_LEFT) / width, 0), 1) * (last - first), kind ~= "up")
  end
  hud.claim(0, top, view.width, BAR_HEIGHT + PAD, scrub).left_only = true
end

---@param fault steer.Fault
---@param halted boolean
---@param y number
---@return number below
function hud.fault(fault, halted, y)
  local rows = { { fault.file .. ":" .. fault.line, named.red }, { fault.reason, named.white } }
  if fault.text then
    rows[#rows + 1] = { "\n" .. fault.line .. " | " .. fault.text:gsub("^%s+", "") .. "\n", named.yellow }
  end
  for _, frame in ipairs(#fault.traceback > 1 and fault.traceback or {}) do
    rows[#rows + 1] = { frame, named.gray }
  end
  rows[#rows + 1] = {
    halted and "Paused. Save a fix to go on." or "The scene runs on as it was. Save a fix to replace it.",
    named.green,
  }
  return (hud.panel(rows, y))
end

return hud
