-- A slider for each of the scene's constants.
local part = ...
local canvas, colors, hud, text, view = part "canvas", part "colors", part "hud", part "text", part "view"
local named, PAD = colors.named, hud.PAD

-- From a row's top: its track, the mark of the file's value, and where it starts to take clicks. A small one has
-- its track under its name.
local LARGE =
  { width = 288, row = 34, track = 20, thickness = 4, alpha = 0xFF, mark = 16, mark_height = 12, knob = 6, grip = 12 }
local SMALL = { width = 208, row = 18, track = 0, thickness = 16, alpha = 0x50, mark = 13, mark_height = 3, grip = 0 }
local FOOT = 26

---@class workbench.Range
---@field low number
---@field high number
---@field step number

---@class workbench.Sliders
---@field open boolean
---@field private bench workbench.Bench
---@field private first integer the row at the top
---@field private used boolean?
---@field private unwritten boolean? one has moved since the last try at writing
---@field private held string? the name of the one that is being dragged
---@field private ranges table<string, workbench.Range>
---@field private wanted { name: string, value: number? }? by a drag; it is tried once a frame
local Sliders = {}
Sliders.__index = Sliders

--- Round numbers, with room both ways. It grows when a slider is let go at its end.
---@param constant steer.Constant
---@return workbench.Range
local function range_of(constant)
  local reach = math.max(2.5 * math.abs(constant.saved), 1.1 * math.abs(constant.value), constant.whole and 10 or 0)
  reach = math.min(reach > 0 and reach or 1, 1e300)
  local unit = 10 ^ math.floor(math.log(reach) / math.log(10) + 1e-9)
  local high = unit * (reach <= unit and 1 or reach <= 2 * unit and 2 or reach <= 5 * unit and 5 or 10)
  local step = high / (high == 2 * unit and 200 or 100)
  local signed = math.min(constant.saved, constant.value) < 0 or (constant.saved == 0 and not constant.whole)
  return { low = signed and -high or 0, high = high, step = constant.whole and math.max(step, 1) or step }
end

---@param value number
---@return string
local function shown(value) return ("%.7g"):format(value) end

--- A slider keeps its range while that suits its value, so that writing the file moves no knob.
---@param constant steer.Constant
---@return workbench.Range
function Sliders:range_for(constant)
  local range, value, saved = self.ranges[constant.name], constant.value, constant.saved
  local suits = range
    and math.min(value, saved) >= range.low
    and math.max(math.abs(value), math.abs(saved)) < range.high
  suits = suits and (saved == 0 or math.abs(saved) >= range.high / 50)
  if not suits and not (range and self.held == constant.name) then self.ranges[constant.name] = range_of(constant) end
  return self.ranges[constant.name]
end

--- For another scene.
function Sliders:forget()
  self.held, self.wanted, self.ranges, self.first = nil, nil, {}, 1
end

function Sliders:toggle()
  self.open, self.held = not self.open, nil
end

--- Hands the last drag to the scene.
function Sliders:apply()
  local wanted, live = self.wanted, self.bench.play.live
  if not wanted then return end
  self.wanted, self.used, self.unwritten = nil, true, true
  local version = live.version
  local ok, why = live:tune(wanted.name, wanted.value)
  if not ok then self.bench:notify(why, 4, named.red) end
  if live.version ~= version then self.bench:refresh_preview() end
end

---@return string? changes those that are not in the file, such as "FEAR = 3"
function Sliders:changes()
  local changes = {}
  for _, constant in ipairs(self.bench.play.live:constants()) do
    if constant.value ~= constant.saved then changes[#changes + 1] = constant.name .. " = " .. shown(constant.value) end
  end
  return changes[1] and table.concat(changes, ", ")
end

--- So that leaving a scene loses nothing.
function Sliders:print_changes()
  local changes = self.used and self:changes()
  if changes then io.stderr:write(self.bench.play.live.path, ": not written: ", changes, "\n") end
end

function Sliders:write()
  self:apply()
  local live, changes = self.bench.play.live, self:changes()
  local ok, why = live:write()
  self.unwritten = false
  if not ok then io.stderr:write(why, "\n") end
  local told = changes and "wrote " .. changes or "nothing to write"
  self.bench:notify(why or told, ok and 3 or 8, not ok and named.red or nil)
end

--- A file that does not load cannot be written, so that waits for the fix.
function Sliders:update()
  self:apply()
  local is_due = self.bench.settings.writes_at_once and self.unwritten and not self.held
  if is_due and not self.bench.play.live.load_fault and self:changes() then self:write() end
end

---@param constant steer.Constant
---@param left number of the track
---@param length number
---@return fun(kind: string, name: string, x: number)
function Sliders:dragger(constant, left, length)
  return function(kind, button, x)
    if kind == "down" and button == "mouse2" then
      self.wanted, self.ranges[constant.name] = { name = constant.name }, nil
    end
    if kind == "down" and button == "mouse1" then self.held = constant.name end
    if kind == "up" then self.held = nil end
    if not self.held then return end
    local range = self:range_for(constant)
    local value = range.low + math.min(math.max((x - left) / length, 0), 1) * (range.high - range.low)
    self.wanted =
      { name = constant.name, value = tonumber(("%.12g"):format(math.floor(value / range.step + 0.5) * range.step)) }
  end
end

---@return table
local function metrics() return hud.is_small() and SMALL or LARGE end

---@return number
function Sliders.width() return metrics().width end

--- Returns a function for its text, as a host batches shapes best if no text comes between them.
---@param constant steer.Constant
---@param left number
---@param top number
---@return fun()
function Sliders:draw_row(constant, left, top)
  local size = metrics()
  local range, length, changed = self:range_for(constant), size.width - 4 * PAD, constant.value ~= constant.saved
  local function place(value) return left + length * math.min((value - range.low) / (range.high - range.low), 1) end
  local value, color = shown(constant.value), changed and named.yellow or named.blue
  local track = top + size.track
  hud.box(left, track, length, size.thickness, colors.stone)
  hud.box(place(0), track, place(constant.value) - place(0), size.thickness, colors.faded(color, size.alpha))
  hud.box(place(constant.saved) - 1, top + size.mark, 2, size.mark_height, named.gray)
  if size.knob then canvas.circle(place(constant.value), track + size.thickness / 2, size.knob, named.white, 0) end
  hud.claim(left - PAD, top + size.grip, length + 2 * PAD, size.row - size.grip, self:dragger(constant, left, length))
  return function()
    local room = length - text.width(value) - text.CELL
    local name = text.fitted(constant.name, room, true)
    local note = constant.restart and changed and " restart"
      or constant.at_start and not constant.restart and " setup too"
      or ""
    text.draw(left, top + 3, name, named.white)
    if text.width(name .. note) <= room then
      text.draw(left + text.width(name), top + 3, note, changed and named.orange or named.gray)
    end
    text.draw(left + length - text.width(value), top + 3, value, color)
  end
end

--- Those that work at once come first, by file; then those that need a restart.
---@param constants steer.Constant[]
---@return table[] rows each a constant, or a `heading` that folds those after it
local function rows_of(constants)
  local sections, rows = {}, {}
  for _, restart in ipairs { false, true } do
    for _, constant in ipairs(constants) do
      local heading = restart and "after a restart" or constant.file and constant.file:match "[^/\\]*$" or ""
      if constant.restart == restart then
        if not sections[heading] then
          sections[#sections + 1] = { heading = heading, restart = restart }
          sections[heading] = sections[#sections]
        end
        table.insert(sections[heading], constant)
      end
    end
  end
  for i, section in ipairs(sections) do
    section.open = hud.is_open("sliders " .. section.heading, i == 1 or not (section.restart and hud.is_small()))
    rows[#rows + 1] = section.heading ~= "" and section or nil
    for _, constant in ipairs(section.open and section or {}) do
      rows[#rows + 1] = constant
    end
  end
  return rows
end

---@param row table
---@return number
local function height_of(row) return row.heading and hud.HEADER or metrics().row end

--- Keeps the scroll within the list.
---@param rows table[]
---@param room number
---@return integer last that shows
---@return number height
function Sliders:scrolled(rows, room)
  local latest, height = #rows, rows[1] and height_of(rows[#rows]) or 0
  while latest > 1 and height + height_of(rows[latest - 1]) <= room do
    latest, height = latest - 1, height + height_of(rows[latest - 1])
  end
  self.first = math.max(math.min(self.first, latest), 1)
  local last = self.first - 1
  height = 0
  while rows[last + 1] and (height == 0 or height + height_of(rows[last + 1]) <= room) do
    last, height = last + 1, height + height_of(rows[last + 1])
  end
  return last, latest > 1 and math.max(room, height) or height
end

---@param left number
---@param top number
function Sliders:draw_foot(left, top)
  local label = "write (ctrl+s)"
  hud.button(label, left, top, nil, function() self:write() end)
  if hud.is_small() then return end
  text.draw(left + 1.5 * PAD + text.width(label), top + 4, "right click resets", named.gray)
end

---@param bottom number how far down it may reach
function Sliders:draw(bottom)
  local open, constants = hud.is_open("sliders", true), self.bench.play.live:constants()
  local width = open and metrics().width or text.width "sliders" + 4 * PAD
  local left, top, rows = view.width - width - PAD, 1.5 * PAD + hud.HEADER, open and rows_of(constants) or {}
  local foot = self.bench.settings.writes_at_once and rows[1] and 0 or FOOT
  local last, height = self:scrolled(rows, bottom - top - foot - PAD / 2)
  local pane = hud.pane(left, PAD, width, hud.HEADER + (open and math.max(height, text.LINE) + foot + PAD / 2 or 0))
  pane.scroll = function(by) self.first = self.first + by end
  local hidden = #rows - (last - self.first + 1)
  local title = hidden > 0 and ("sliders: %d more"):format(hidden) or "sliders"
  hud.header("sliders", open, title, left, PAD, width)
  if not open then return end
  if not rows[1] then
    text.draw(left + 2 * PAD, top + 4, "A line like this gets", named.gray)
    return text.draw(left + 2 * PAD, top + 20, "one: local FEAR = 3", named.gray)
  end
  if hidden > 0 then
    hud.box(left + width - 5, top + height * (self.first - 1) / #rows, 3, height * (1 - hidden / #rows), colors.edge)
  end
  local labels, y = {}, top
  for i = self.first, last do
    local row = rows[i]
    if row.heading then
      hud.header("sliders " .. row.heading, row.open, row.heading, left, y, width, named.gray)
    else
      labels[#labels + 1] = self:draw_row(row, left + 2 * PAD, y)
    end
    y = y + height_of(row)
  end
  if foot > 0 then self:draw_foot(left + 2 * PAD, top + height + 2) end
  for _, draw_label in ipairs(labels) do
    draw_label()
  end
end

---@param bench workbench.Bench
---@return workbench.Sliders
return function(bench) return setmetatable({ bench = bench, open = false, first = 1, ranges = {} }, Sliders) end
