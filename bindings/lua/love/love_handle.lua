-- What a game holds of a workbench. The rest is out of its reach, and so out of reach of a rewind of its tables.
local part, steer = ...
local options, Events = part "love_options", part "love_events"

---@class steer.LoveWorkbench
---@field bench workbench.Bench
---@field view workbench.View
---@field screen steer.LoveScreen
---@field events steer.LoveEvents
---@field guard fun(work: fun(): any): any

---@type table<string, fun(self: steer.LoveWorkbench, ...): any, string?> each gives a result, or nil and what is wrong
local methods = {}

---@param self steer.LoveWorkbench
---@param dt any
---@param input any
---@return integer?, string?
function methods.update(self, dt, input)
  local bench, live = self.bench, self.bench.play.live --[[@as workbench.PlainWorld]]
  if type(dt) ~= "number" or not (dt >= 0 and dt < math.huge) then
    return nil, "'dt' must be a number of seconds, got " .. (type(dt) == "number" and tostring(dt) or type(dt))
  end
  if live.is_plain and type(input) ~= "function" then
    return nil, "with a World it needs the game's own tick, as in bench:update(dt, tick); got " .. type(input)
  end
  if live.is_plain then
    live.tick, input = input, false
  end
  bench.given = input
  return self.guard(function()
    self.events:catch_up()
    return bench:update(dt)
  end)
end

---@param self steer.LoveWorkbench
---@param camera any
---@param kind "scene"|"tools"
---@param gather fun()
---@return nil, string?
local function draw_under(self, camera, kind, gather)
  if not self.view.is_games then return nil, "`run` draws this workbench itself" end
  if camera == nil then
    self.view.use_games_camera(nil)
  elseif pcall(function() assert(camera:typeOf "Transform") end) then
    local xx, yx, _, x, xy, yy, _, y = camera:getMatrix()
    self.view.use_games_camera { x, y, xx, xy, yx, yy }
  else
    return nil, "'camera' must be a love.math Transform or nil, got " .. type(camera)
  end
  self.screen:show(kind, function() self.guard(gather) end)
  return nil, nil
end

---@param self steer.LoveWorkbench
---@param camera any
---@return nil, string?
function methods.draw(self, camera)
  local now, bench = self.screen.host.now, self.bench
  local began = now()
  local _, why_not = draw_under(self, camera, "tools", function() bench:draw() end)
  bench.readout:add_frame(now() - began)
  return nil, why_not
end

---@param self steer.LoveWorkbench
---@param camera any
---@return nil, string?
function methods.draw_scene(self, camera)
  return draw_under(self, camera, "scene", function()
    self.bench:review()
    self.bench.play:render()
  end)
end

---@param self steer.LoveWorkbench
---@param event any
---@param ... any
---@return boolean?, string?
function methods.handle(self, event, ...)
  if type(event) ~= "string" then return nil, "'event' must be the name of a callback, got " .. type(event) end
  if event == "quit" then self.bench.sliders:print_changes() end
  if not Events.ARGUMENTS[event] then return false end
  local a, b, c = ...
  for i, wanted in ipairs(Events.ARGUMENTS[event]) do
    local value = select(i, a, b, c)
    if type(value) ~= wanted or wanted == "number" and value * 0 ~= 0 then
      return nil, ('it needs the arguments of love.%s, as in bench:handle("%s", ...)'):format(event, event)
    end
  end
  return self.guard(function() return self.events[event](self.events, a, b, c) end)
end

---@param self steer.LoveWorkbench
---@param mover any
---@return nil, string?
function methods.pick(self, mover)
  local bench = self.bench
  bench:review()
  if mover ~= nil and not (steer.type(mover) == "Mover" and bench.play.world:find(mover.id) == mover) then
    return nil,
      "'mover' must be a Mover of its world, or nil; got " .. (steer.type(mover) and tostring(mover) or type(mover))
  end
  bench.picking = mover ~= nil
  bench:watch(mover)
  return nil, nil
end

---@type table<string, fun(bench: workbench.Bench): any>
local fields = {
  visible = function(bench) return bench.visible end,
  paused = function(bench) return bench.paused end,
  pace = function(bench) return bench.pace end,
  tick = function(bench) return bench.play.tick end,
  live = function(bench) return not bench.play.live.is_plain and bench.play.live or nil end,
  world = function(bench) return bench.play.live.world end,
  picked = function(bench) return bench.report and bench.report.mover end,
}
local WRITABLE = { visible = true, paused = true, pace = true }

---@param self steer.LoveWorkbench
---@return steer.Workbench
return function(self)
  local handle, bound = {}, {}
  for name, method in pairs(methods) do
    bound[name] = function(first, ...)
      if first ~= handle then error(("%s: call it with a colon, as bench:%s(...)"):format(name, name), 2) end
      local result, why_not = method(self, ...)
      if why_not then error(name .. ": " .. why_not, 2) end
      return result
    end
  end
  return setmetatable(handle, {
    __index = function(_, key) return bound[key] or fields[key] and fields[key](self.bench) end,
    __newindex = function(_, key, value)
      if not WRITABLE[key] then
        error("a workbench's '" .. tostring(key) .. "' cannot be set; visible, paused and pace can", 2)
      end
      local why_not = options.check_one(key, value)
      if why_not then error(why_not, 2) end
      if self.bench[key] ~= value then self.bench:expire_preview() end
      self.bench[key] = value
    end,
  })
end
