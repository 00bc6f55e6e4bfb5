-- What panels are made of. All is in points.
local part = ...
local canvas, colors, view, text = part "canvas", part "colors", part "view", part "text"

---@class workbench.Area: workbench.Box
---@field use fun(kind: string, name: string, x: number)? takes the mouse, from a press there until it is let go
---@field left_only boolean? the other buttons go to the scene
---@field scroll fun(rows: integer)?

local GLYPH, ROW, PAD = text.CELL, text.LINE, 8
local hud = { PAD = PAD, HEADER = 22 }
hud.areas = {} -- those of the last frame, the topmost last
local opened = {} -- by name, the panels that the user has opened or folded
local named = colors.named

---@param x number
---@param y number
---@param w number
---@param h number
---@param color integer
function hud.box(x, y, w, h, color) canvas.box(x, y, x + w, y + h, color) end

---@param x number
---@param y number
---@param width number
---@param height number
---@param use? fun(kind: string, name: string, x: number)
---@return workbench.Area
function hud.claim(x, y, width, height, use)
  hud.areas[#hud.areas + 1] = { x = x, y = y, width = width, height = height, use = use }
  return hud.areas[#hud.areas]
end

---@param x number
---@param y number
---@param ability ("use"|"scroll")?
---@return workbench.Area?
function hud.find(x, y, ability)
  for i = #hud.areas, 1, -1 do
    local area = hud.areas[i]
    local inside = x >= area.x and y >= area.y and x < area.x + area.width and y < area.y + area.height
    if inside and (not ability or area[ability]) then return area end
  end
  return nil
end

--- The ground for controls: a click that misses them does not fall through.
---@param x number
---@param y number
---@param width number
---@param height number
---@return workbench.Area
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
  text.draw(x + PAD / 2, y + 4, label, lit and named.black or named.white)
  hud.claim(x, y, width, height, function(kind, name)
    if kind == "down" and name == "mouse1" then press() end
  end)
end

--- In a small window, panels are tighter, and most begin folded.
---@return boolean
function hud.is_small() return view.width < 1000 or view.height < 560 end

---@param name string
---@param at_first boolean
---@return boolean
function hud.is_open(name, at_first)
  if opened[name] == nil then return at_first end
  return opened[name]
end

--- A panel's first row. A click on it folds or opens the rest.
---@param name string
---@param open boolean
---@param title string
---@param left number
---@param top number
---@param width number
---@param color integer?
function hud.header(name, open, title, left, top, width, color)
  local x, y = left + PAD + 4, top + hud.HEADER / 2
  local mark = open and { x - 4, y - 2, x + 4, y - 2, x, y + 3 } or { x - 2, y - 4, x + 3, y, x - 2, y + 4 }
  canvas.outline(mark, named.gray, 0, true)
  title = text.fitted(title, width - 4 * PAD)
  text.draw(left + 3 * PAD, top + 6, title, color or named.white)
  hud.claim(left, top, math.min(text.width(title) + 4 * PAD, width), hud.HEADER, function(kind, button)
    if kind == "down" and button == "mouse1" then opened[name] = not hud.is_open(name, open) end
  end).left_only =
    true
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
---@param width number of a panel
---@return table[] lines
---@return number width that they need of it
function hud.wrapped(rows, width)
  local columns, lines, widest = math.max(math.floor((width - 2 * PAD) / GLYPH), 8), {}, 0
  for _, row in ipairs(rows) do
    for whole in (text.clean(row[1]:sub(1, 2000)) .. "\n"):gmatch "([^\n]*)\n" do
      local line = whole
      repeat
        local first, rest = broken(line, columns)
        lines[#lines + 1], line, widest = { first, row[2] }, rest, math.max(widest, text.width(first))
      until rest == ""
    end
  end
  return lines, widest + 2 * PAD
end

--- Joins entries into rows that break only between them.
---@param entries string[]
---@param width number of a panel
---@param gap string
---@param rows table[] to add to
---@return table[] rows
function hud.packed(entries, width, gap, rows)
  for i, entry in ipairs(entries) do
    local joined = i > 1 and rows[#rows][1] .. gap .. entry
    if joined and text.width(text.clean(joined)) <= width - 2 * PAD then
      rows[#rows][1] = joined
    else
      rows[#rows + 1] = { entry, named.gray }
    end
  end
  return rows
end

---@param lines table[]
---@param y number
function hud.lines(lines, y)
  for i, line in ipairs(lines) do
    text.draw(2 * PAD, y + (i - 1) * ROW + 3, line[1], line[2])
  end
end

--- Text at the left side.
---@param rows table[]
---@param y number of the top, or if negative, of the bottom from the canvas's
---@param most number width
---@param fold { name: string, open: boolean, title: string, color: integer? }? for a header
---@return number below
---@return number top
function hud.panel(rows, y, most, fold)
  local lines, width = hud.wrapped((not fold or fold.open) and rows or {}, most)
  local head = fold and hud.HEADER or PAD / 2
  local height = head + (lines[1] and #lines * ROW + PAD / 2 or 0)
  if fold then width = math.max(width, math.min(text.width(text.clean(fold.title)) + 4 * PAD, most)) end
  if y < 0 then y = view.height + y - height end
  hud.box(PAD, y, width, height, colors.panel)
  hud.claim(PAD, y, width, height)
  if fold then hud.header(fold.name, fold.open, fold.title, PAD, y, width, fold.color) end
  hud.lines(lines, y + head)
  return y + height + PAD / 2, y
end

local BAR_HEIGHT, BAR_LEFT, BAR_REACH = 22, 96, 20 -- a click so far above it is still on it

---@param tick integer
---@param first integer
---@param last integer
---@param dt number
---@param seek fun(tick: number, held: boolean)
---@return number height that it takes
function hud.timeline(tick, first, last, dt, seek)
  local top, width = view.height - PAD - BAR_HEIGHT, view.width - BAR_LEFT - 3 * PAD
  local filled = last > first and width * (tick - first) / (last - first) or width
  hud.box(PAD, top, view.width - 2 * PAD, BAR_HEIGHT, colors.panel)
  hud.box(BAR_LEFT, top + 9, width, 4, colors.stone)
  hud.box(BAR_LEFT, top + 9, filled, 4, named.blue)
  canvas.circle(BAR_LEFT + filled, top + 11, 6, named.white, 0)
  text.draw(2 * PAD, top + 6, ("%5.1f s"):format((tick - last) * dt), named.white)
  local function scrub(kind, _, x)
    seek(first + math.min(math.max((x - BAR_LEFT) / width, 0), 1) * (last - first), kind ~= "up")
  end
  hud.claim(0, top - BAR_REACH, view.width, BAR_REACH + BAR_HEIGHT + PAD, scrub).left_only = true
  return BAR_HEIGHT + PAD
end

---@param fault steer.Fault
---@param halted boolean
---@param y number
---@param width number?
---@return number below
function hud.fault(fault, halted, y, width)
  local rows = { { fault.file .. ":" .. fault.line, named.red }, { fault.reason, named.white } }
  if fault.text then
    rows[#rows + 1] = { "\n" .. fault.line .. " | " .. fault.text:gsub("^%s+", "") .. "\n", named.yellow }
  end
  for _, frame in ipairs(#fault.traceback > 1 and fault.traceback or {}) do
    rows[#rows + 1] = { frame, named.gray }
  end
  rows[#rows + 1] = {
    fault.advice
      or halted and "Paused. Save a fix to go on."
      or "The scene runs on as it was. Save a fix to replace it.",
    named.green,
  }
  return (hud.panel(rows, y, width or view.width - 2 * PAD))
end

return hud
