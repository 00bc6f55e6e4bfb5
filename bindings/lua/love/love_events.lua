-- LÖVE's events as the workbench's. What a game does not pass on is made up from the state of the keys and the mouse,
-- so that a slider is let go, and a key repeats, with any set of callbacks.
local REPEAT_DELAY, REPEAT_SECONDS = 0.4, 0.035
local SIDES = { l = "left ", r = "right " }

---@class steer.LoveEvents
---@field private send fun(kind: workbench.Event, name: string, x: number?, y: number?): boolean
---@field private now fun(): number
---@field private held table<string, { is_down: (fun(): boolean), repeats_at: number? }>
---@field private x number? where the mouse was last seen
---@field private y number?
local Events = {}
Events.__index = Events

--- By callback, the types of the arguments that it must have.
Events.ARGUMENTS = {
  keypressed = { "string" },
  keyreleased = { "string" },
  mousepressed = { "number", "number", "number" },
  mousereleased = { "number", "number", "number" },
  mousemoved = { "number", "number" },
  wheelmoved = { "number", "number" },
}

--- As SDL names it. A key of another alphabet goes by what it is on a US keyboard.
---@param key string
---@param scancode string?
---@return string
function Events.name_of(key, scancode)
  if key == "unknown" or key:find "^[\205-\255]" then key = type(scancode) == "string" and scancode or key end
  local side, modifier = key:match "^([lr])(.*)$"
  if modifier == "ctrl" or modifier == "shift" or modifier == "alt" or modifier == "gui" then
    return SIDES[side] .. modifier
  end
  return (key:gsub("^kp", "keypad "))
end

---@param button integer
---@return string
local function button_name(button) return "mouse" .. math.min(button, 4) end

---@param name string
---@param is_down fun(): boolean
---@param repeats_at number?
function Events:hold(name, is_down, repeats_at)
  local known, down = pcall(is_down) -- an event that a game made up is not of a real key
  self.held[name] = known and down and { is_down = is_down, repeats_at = repeats_at } or nil
end

---@param key string
---@param scancode string?
---@param is_repeat boolean?
---@return boolean
function Events:keypressed(key, scancode, is_repeat)
  local name = Events.name_of(key, scancode)
  if not is_repeat then
    self:hold(
      name,
      function() return scancode and love.keyboard.isScancodeDown(scancode) or love.keyboard.isDown(key) end,
      self.now() + REPEAT_DELAY
    )
  end
  return self.send(is_repeat and "repeat" or "down", name)
end

---@param key string
---@param scancode string?
---@return boolean
function Events:keyreleased(key, scancode)
  local name = Events.name_of(key, scancode)
  self.held[name] = nil
  return self.send("up", name)
end

---@param x number
---@param y number
---@param button integer
---@return boolean
function Events:mousepressed(x, y, button)
  self:note_mouse()
  self:hold(button_name(button), function() return love.mouse.isDown(button) end)
  return self.send("down", button_name(button), x, y)
end

---@param x number
---@param y number
---@param button integer
---@return boolean
function Events:mousereleased(x, y, button)
  self.held[button_name(button)] = nil
  return self.send("up", button_name(button), x, y)
end

---@param x number
---@param y number
---@return boolean
function Events:mousemoved(x, y)
  self:note_mouse()
  return self.send("move", "", x, y)
end

---@param _ number
---@param steps number
---@return boolean
function Events:wheelmoved(_, steps)
  self:follow_mouse()
  local taken = false
  for _ = 1, math.min(math.ceil(math.abs(steps)), 16) do
    taken = self.send("wheel", steps > 0 and "in" or "out")
  end
  return taken
end

--- Where it is now is no news.
function Events:note_mouse()
  if love.mouse then
    self.x, self.y = love.mouse.getPosition()
  end
end

function Events:follow_mouse()
  local x, y = self.x, self.y
  self:note_mouse()
  if self.x ~= x or self.y ~= y then self.send("move", "", self.x, self.y) end
end

--- Once a frame.
function Events:catch_up()
  self:follow_mouse()
  for name, held in pairs(self.held) do
    if not held.is_down() then
      self.held[name] = nil
      if held.repeats_at then
        self.send("up", name)
      else
        self.send("up", name, love.mouse.getPosition())
      end
    elseif held.repeats_at and self.now() > held.repeats_at and not love.keyboard.hasKeyRepeat() then
      held.repeats_at = self.now() + REPEAT_SECONDS
      self.send("repeat", name)
    end
  end
end

---@param send fun(kind: workbench.Event, name: string, x: number?, y: number?): boolean
---@param now fun(): number
---@return steer.LoveEvents
function Events.new(send, now) return setmetatable({ send = send, now = now, held = {} }, Events) end

return Events
