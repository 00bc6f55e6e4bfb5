-- live:save and live:load. The bytes are the work of support/saved_game.c.
local part, steer = ...
local system, classes, find_place = part "system", part "saved_classes", part "find_in_state"

local saved_game = {}

-- A `scene.reload` that loads a game must not be called again by that.
---@type table<steer.Live, boolean>
local is_refreshing = setmetatable({}, { __mode = "k" })

--- Blames the caller of a method of Live, which got to this function's caller by a tail call.
---@param message string
local function fail(message)
  local frame = debug.getinfo(3, "S")
  error(message, frame and frame.what == "tail" and 4 or 3) -- only Lua 5.1 counts that as a level
end

--- A checksum for each file that has run, whatever its folder and its line ends. The main one is named "".
---@param live steer.Live|{ program: steer.Program }
---@return table<string, integer>
local function code_of(live)
  local folder, code = live.path:match "^.*[/\\]" or "", {}
  for path, source in pairs(live.program.sources) do
    code[path == live.path and "" or path:sub(#folder + 1)] = system.checksum((source:gsub("\r\n", "\n")))
  end
  return code
end

---@param value any what cannot be saved
---@param in_metatable boolean?
---@return string
local function advice(value, in_metatable)
  local kind = steer.type(value)
  if in_metatable and type(value) == "function" then
    return "a function; name its class in the scene, as in scene.classes = { Enemy = Enemy }"
  elseif kind == "Mix" then
    return "a Mix; make it in update, or keep it outside state"
  elseif kind == "World" then
    return "another World; keep what its save() returns instead"
  elseif kind then
    return (kind == "Obstacle" and "an " or "a ") .. kind .. " of another world; keep only those of live.world in state"
  end
  return "a "
    .. (type(value) == "thread" and "coroutine" or type(value))
    .. "; keep only data in state, such as a name for it"
end

---@param live steer.Live
---@return string
function saved_game.save(live)
  if type(live) ~= "table" then fail "save: call it as live:save()" end
  if not live.scene then fail("save: the scene has not loaded: " .. tostring(live.error)) end
  local world, state = live.world, live.state
  if type(state) ~= "table" then fail("save: live.state must be a table, got " .. type(state)) end
  local bytes, culprit = system.write_game(world, world:save(), state, { code = code_of(live) }, classes.names(live))
  if bytes then return bytes end
  local place, in_metatable = find_place(
    state,
    function(value) return rawequal(value, culprit) end,
    math.huge,
    classes.names(live)
  )
  fail("save: " .. (place or "a value in state") .. " is " .. advice(culprit, in_metatable))
  return bytes
end

---@param live steer.Live
---@param bytes any
---@return table state
---@return table notes
local function restore(live, bytes)
  if type(bytes) ~= "string" then error("'bytes' must be a string from live:save(), got " .. type(bytes), 0) end
  -- Its first good version would run `setup` over what was loaded.
  if not live.scene then error("the scene has not loaded: " .. tostring(live.error), 0) end
  -- The rest of it would play the old state on the loaded world.
  if system.in_update(live.world) then error("the scene's update is running; load between two ticks", 0) end
  return system.read_game(live.world, bytes, classes.note(live))
end

---@param live steer.Live
---@param saved any what `code_of` gave when the game was saved
---@return boolean
local function is_same_code(live, saved)
  if type(saved) ~= "table" then return false end
  for name, checksum in pairs(code_of(live)) do
    -- A module that only one side has run may just be required late.
    if (rawget(saved, name) or checksum) ~= checksum then return false end
  end
  return true
end

---@param live steer.Live
---@param notes table
local function carry_on(live, notes)
  live:resume()
  if is_refreshing[live] or is_same_code(live, rawget(notes, "code")) then return end
  is_refreshing[live] = true
  pcall(live.refresh, live)
  is_refreshing[live] = nil
end

---@param live steer.Live
---@param bytes string
---@return boolean loaded
---@return string? why_not
function saved_game.load(live, bytes)
  if type(live) ~= "table" then fail "load: call it as live:load(bytes)" end
  local loaded, state, notes = pcall(restore, live, bytes)
  if not loaded then return false, tostring(state) end
  live.state, live.halted = state, false
  pcall(carry_on, live, notes) -- the game is loaded even if memory runs out now
  return true
end

return saved_game
