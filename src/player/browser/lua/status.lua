-- What the page shows of the scene, outside the canvas.
local _, host = ...
local status = {}

local RESTART = "The scene was set up by older code. Restart (ctrl+enter) sets it up again."

---@type steer.Fault|false?
local told = false
---@type string?, table?, string?, string?
local reviewed, state, latest_start, used_start

---@param value any
---@param depth integer
---@return string
local function flattened(value, depth)
  if type(value) ~= "table" or depth == 0 then
    return (type(value) == "number" or type(value) == "string") and tostring(value) or type(value)
  end
  local entries = {}
  for key, item in next, value do
    entries[#entries + 1] = flattened(key, 0) .. "=" .. flattened(item, depth - 1)
  end
  table.sort(entries)
  return table.concat(entries, ",")
end

--- What only a restart uses: `scene.world`, the lines of `setup`, and the constants that only those read.
---@param live workbench.Live
---@param text string that is running
---@return string
local function start_of(live, text)
  local setup, parts, number = rawget(live.scene, "setup"), { flattened(rawget(live.scene, "world"), 2) }, 0
  local place = type(setup) == "function" and debug.getinfo(setup, "S")
  for line in text:gmatch "[^\n]*" do
    number = number + 1
    if place and number >= place.linedefined and number <= place.lastlinedefined then parts[#parts + 1] = line end
  end
  for _, constant in ipairs(live:constants()) do
    parts[#parts + 1] = constant.restart and constant.name .. "=" .. constant.saved or nil
  end
  return table.concat(parts, "\n")
end

--- Notes whether a restart would differ, and words a fault's advice for a page, where there is nothing to save.
---@param live workbench.Live
---@param text string
function status.review(live, text)
  if live.scene and not live.load_fault and reviewed ~= text then
    reviewed, latest_start = text, select(2, pcall(start_of, live, text)) -- memory may be full
  end
  if live.state ~= state then
    state, used_start = live.state, latest_start
  end
  if not live.fault then return end
  live.fault.advice = not live.halted and "The scene runs on as it was."
    or latest_start ~= used_start and not live.load_fault and RESTART
    or "Paused. It goes on when this is fixed."
end

---@param stage workbench.Stage
function status.tell(stage)
  local play, fault = stage.play, stage.play.live.fault
  if fault ~= told then
    local reason = fault and fault.reason .. (fault.advice == RESTART and "\n" .. RESTART or "")
    host.post("fault", fault and fault.line or 0, reason or "")
  end
  told = fault
  local hash = stage:stopped() and play.world:hash() or ""
  host.post("state", play.tick, hash, stage.paused, stage.picking, stage.sliders.open, latest_start ~= used_start)
end

return status
