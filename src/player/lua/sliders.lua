-- A slider for each of the scene's constants.
local part, host = ...
local colors, hud, text, view = part "colors", part "hud", part "text", part "view"
local named, PAD = colors.named, hud.PAD

local WIDTH, ROW, FOOT = 288, 38, 46
local TRACK = WIDTH - 4 * PAD

---@class player.Range
---@field low number
---@field high number
---@field step number

---@class player.Sliders
---@field open boolean
---@field private window player.Window
---@field private first integer the row at the top
---@field private held string? the name of the one that is being dragged
---@field private ranges table<string, player.Range>
---@field private wanted { name: string, value: number? }? by a drag; it is tried once a frame
local Sliders = {}
Sliders.__index = Sliders

--- Round numbers, with room both ways. It grows when a slider is let go at its end.
---@param constant steer.Constant
---@return player.Range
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
---@return player.Range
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
  local wanted, live = self.wanted, self.window.play.live
  if not wanted then return end
  self.wanted, self.used = nil, true
  local version = live.version
  local ok, why = live:tune(wanted.name, wanted.value)
  if not ok then self.window:notify(why, 4, named.red) end
  if live.version ~= version then self.window:refresh_preview() end
end

---@return string? changes those that are not in the file, such as "FEAR = 3"
function Sliders:changes()
  local changes = {}
  for _, constant in ipairs(self.window.play.live:constants()) do
    if constant.value ~= constant.saved then changes[#changes + 1] = constant.name .. " = " .. shown(constant.value) end
  end
  return changes[1] and table.concat(changes, ", ")
end

--- So that leaving a scene loses nothing.
function Sliders:print_changes()
  local changes = self.used and self:changes()
  if changes then io.stderr:write(self.window.play.live.path, ": not written: ", changes, "\n") end
end

function Sliders:write()
  self:apply()
  local live, changes = self.window.play.live, self:changes()
  local ok, why = live:write()
  if not ok then io.stderr:write(why, "\n") end
  local told = changes and "wrote " .. changes or "nothing to write"
  self.window:notify(why or told, ok and 3 or 8, not ok and named.red or nil)
end

---@param constant steer.Constant
---@param left number of the track
---@return fun(kind: string, name: string, x: number)
function Sliders:dragger(constant, left)
  return function(kind, button, x)
    if kind == "down" and button == "mouse2" then
      self.wanted, self.ranges[constant.name] = { name = constant.name }, nil
    end
    if kind == "down" and button == "mouse1" then self.held = constant.name end
    if kind == "up" then self.held = nil end
    if not self.held then return end
    local range = self:range_for(constant)
    local value = range.low + math.min(math.max((x - left) / TRACK, 0), 1) * (range.high - range.low)
    self.wanted =
      { name = constant.name, value = tonumber(("%.12g"):format(math.floor(value / range.step + 0.5) * range.step)) }
  end
end

---@param constant steer.Constant
---@param left number
---@param top number
function Sliders:draw_row(constant, left, top)
  local range = self:range_for(constant)
  local function place(value) return left + TRACK * math.min((value - range.low) / (range.high - range.low), 1) end
  local value, color = shown(constant.value), constant.value ~= constant.saved and named.yellow or named.blue
  local note = constant.restart and " needs restart" or constant.at_start and " setup too" or ""
  local name = constant.name:sub(1, math.max(math.floor(TRACK / text.CELL) - #value - #note - 1, 4))
  host.text(left, top + 4, name, named.white)
  host.text(left + text.width(name), top + 4, note, constant.value ~= constant.saved and named.orange or named.gray)
  host.text(left + TRACK - text.width(value), top + 4, value, color)
  hud.box(left, top + 23, TRACK, 4, colors.stone)
  hud.box(place(0), top + 23, place(constant.value) - place(0), 4, color)
  hud.box(place(constant.saved) - 1, top + 19, 2, 12, named.gray)
  host.circle(place(constant.value), top + 25, 6, named.white, 0)
  hud.claim(left - PAD, top + 14, TRACK + 2 * PAD, ROW - 14, self:dragger(constant, left))
end

---@param bottom number how far down it may reach
function Sliders:draw(bottom)
  local constants, left = self.window.play.live:constants(), view.width - WIDTH - PAD
  local rows = math.min(#constants, math.max(math.floor((bottom - 2 * PAD - FOOT) / ROW), 1))
  self.first = math.max(math.min(self.first, #constants - rows + 1), 1)
  local foot, inside = 2 * PAD + rows * ROW, left + 2 * PAD
  local pane = hud.pane(left, PAD, WIDTH, rows * ROW + FOOT + PAD)
  pane.scroll = rows < #constants and function(by) self.first = self.first + by end or nil
  for row = 1, rows do
    self:draw_row(constants[self.first + row - 1], inside, 2 * PAD + (row - 1) * ROW)
  end
  if rows == 0 then
    host.text(inside, foot + 4, "A line such as this gets a", named.gray)
    host.text(inside, foot + 24, "slider: local FEAR = 3", named.gray)
    return
  end
  hud.button("write to the file (ctrl+s)", inside, foot + 2, nil, function() self:write() end)
  local hidden = #constants - rows
  host.text(
    inside,
    foot + 28,
    hidden > 0 and ("wheel: %d more"):format(hidden) or "right click: as in the file",
    named.gray
  )
end

---@param window player.Window
---@return player.Sliders
return function(window) return setmetatable({ window = window, open = false, first = 1, ranges = {} }, Sliders) end
