-- steer.live: a scene whose code is replaced while its world and state are kept.
local part, steer = ...
local new_program, new_guard, new_tuning, system = part "program", part "fault", part "tuning", part "system"

local Live = {}
Live.__index = Live

local NO_INPUT = { mouse = steer.vec(0, 0), down = {}, pressed = {} }

---@param self steer.Live
---@param fault steer.Fault?
local function show(self, fault)
  self.fault, self.error = fault, fault and fault.message
end

---@param self steer.Live
---@param fault steer.Fault
---@return false, string
local function halt(self, fault)
  self.world:clear_forces()
  self.halted = true
  show(self, fault)
  return false, fault.message
end

---@param self steer.Live
local function warn_of_old_code(self)
  local name = not self.old_code
    and part "old_code"(self.state, rawget(self.scene, "classes") and part("saved_classes").names(self))
  if name then
    self.old_code = name
      .. " is a function, and keeps its old code; keep only data in state, or list its table in scene.classes"
  end
end

---@param self steer.Live
local function warn(self) self.warning = self.disk.warning(self.tried.files) or self.old_code end

---@param scene steer.Scene
---@param overrides table?
---@return steer.World
local function new_world(scene, overrides)
  local def = {}
  for _, source in ipairs { scene.world or {}, overrides } do
    for key, value in pairs(source) do
      def[key] = value
    end
  end
  return steer.world(def)
end

--- Runs `setup` on a fresh world, which takes the old one's place only if that succeeds.
---@param self steer.Live
---@param program steer.Program
---@param scene steer.Scene
---@return steer.Fault?
local function start(self, program, scene)
  local world, state, fault, before = self.hosts_world, {}, nil, nil
  if world then
    before = world:save()
    if self.as_given then world:restore(self.as_given) end
  else
    fault, world = self.guard(program, new_world, scene, self.overrides)
  end
  if not fault and scene.setup then fault = self.guard(program, scene.setup, world, state) end
  if fault then
    if before then world:restore(before) end
    return fault
  end
  self.world, self.state, self.as_given, self.halted, self.old_code =
    world, state, before and (self.as_given or before), false, nil
  return nil
end

--- Runs the files, from `contents` where it has them.
---@param self steer.Live
---@param contents table<string, string|false>
---@return steer.Program
---@return steer.Fault?
---@return steer.Scene?
local function load_program(self, contents)
  local program = new_program(self.path, function(path)
    local bytes = contents[path]
    if bytes == nil then bytes = self.disk.read(path) end
    return bytes
  end, self.tuning, self.chunks)
  local fault, scene = self.guard(program, program.run, program)
  if self.program and not fault then program:inherit(self.program) end
  return program, fault, scene
end

---@param self steer.Live
---@param program steer.Program
---@param scene steer.Scene
local function adopt(self, program, scene)
  local first = not self.scene
  self.program, self.scene, self.halted, self.version = program, scene, false, self.version + 1
  if rawget(scene, "classes") then part("saved_classes").note(self) end
  show(self, self.load_fault)
  if not first then warn_of_old_code(self) end
  warn(self)
  if not first then self:refresh() end
end

---@param self steer.Live
---@param contents table<string, string|false>
---@return boolean swapped
local function swap(self, contents)
  local program, fault, scene = load_program(self, contents)
  if not self.scene and not fault then fault = start(self, program, scene) end
  self.tried, self.seen, self.load_fault = program, fault and contents or {}, fault
  show(self, fault)
  warn(self)
  if fault then return false end
  if self.tuning:forget_outdated(program) then return swap(self, contents) end
  adopt(self, program, scene)
  return true
end

function Live:poll()
  local contents, changed, steady = {}, false, true
  for _, files in ipairs { self.tried.files, self.seen, self.program and self.program.files } do
    for path, known in pairs(files) do
      if contents[path] == nil then
        local bytes = self.disk.read(path)
        contents[path] = bytes
        -- A file that has gone is no change: an editor may be halfway through saving it.
        changed = changed or (bytes and bytes ~= known)
        steady = steady and self.pending ~= nil and self.pending[path] == bytes
      end
    end
  end
  self.pending = changed and contents or nil
  if not (changed and steady and contents[self.path]) then return false end
  self.pending = nil
  return swap(self, contents)
end

function Live:update(dt, input)
  if type(dt) ~= "number" then error("update: 'dt' must be a number; call it as live:update(dt)", 2) end
  if self.halted then return false, self.error end
  system.begin_tick(self.world)
  local fault = self.guard(self.program, self.scene.update, self.world, self.state, dt, input or NO_INPUT)
  system.end_tick(self.world)
  if fault then return halt(self, fault) end
  return true
end

function Live:draw(draw)
  local program = self.program
  if program and self.scene.draw and self.cannot_draw ~= program then
    local fault = self.guard(program, self.scene.draw, self.world, self.state, draw)
    if not fault then return true end
    self.cannot_draw = program
    if not self.halted then halt(self, fault) end
  end
  if draw and draw.world then draw.world(self.world) end
  if program and self.cannot_draw == program then return false, self.error end
  return true
end

function Live:resume()
  if not self.scene then return end
  self.halted, self.cannot_draw = false, nil
  show(self, self.load_fault)
end

function Live:refresh()
  if self.scene and rawget(self.scene, "classes") then part("saved_classes").renew(self) end
  local fault = self.scene and self.scene.reload and self.guard(self.program, self.scene.reload, self.world, self.state)
  if fault then return halt(self, fault) end
  return true
end

function Live:restart()
  if not self.scene then return swap(self, {}), self.error end
  local fault = start(self, self.program, self.scene)
  if fault then
    show(self, fault)
    return false, fault.message
  end
  warn(self)
  self:resume()
  return true
end

function Live:save() return part("saved_game").save(self) end

function Live:load(bytes) return part("saved_game").load(self, bytes) end

function Live:stats() return self.world:stats() end

function Live:constants()
  local list = {}
  for i, found in ipairs(self.program and self.tuning:constants(self.program) or {}) do
    local file, numeral = found.file, found.numeral
    list[i] = {
      name = found.name,
      value = self.tuning:value_of(file.path, numeral),
      saved = numeral.saved,
      file = file.module and file.path,
      line = numeral.line,
      whole = found.whole,
      restart = found.restart,
      at_start = found.at_start,
    }
  end
  return list
end

function Live:tune(name, value)
  if type(name) ~= "string" then error("tune: 'name' must be a string, got " .. type(name), 2) end
  if value ~= nil and (type(value) ~= "number" or value * 0 ~= 0) then
    error(
      "tune: 'value' must be a finite number, got " .. (type(value) == "number" and tostring(value) or type(value)),
      2
    )
  end
  local constant = self.program and self.tuning:constants(self.program).named[name]
  if not constant then return false, self.path .. " has no constant '" .. name .. "'" end
  local path, numeral = constant.file.path, constant.numeral
  local before = self.tuning:value_of(path, numeral)
  if (value or numeral.saved) == before then return true end
  self.tuning:set(path, numeral, value or numeral.saved)
  local program, fault, scene = load_program(self, self.program.files)
  if fault then
    self.tuning:set(path, numeral, before)
    return false, fault.message
  end
  if self.load_fault and swap(self, self.seen) then return true end -- the old value may have been what broke it
  if self.tried == self.program then self.tried = program end
  adopt(self, program, scene)
  return true
end

function Live:write()
  local program, changes, refusals = self.program, {}, {}
  local function refuse(path, why) refusals[#refusals + 1] = "cannot write " .. path .. ": " .. why end
  if not program then refuse(self.path, "it has not loaded") end
  for _, file in ipairs(program and program.loaded or {}) do
    local path, old = file.path, program.files[file.path]
    local new = self.tuning:applied(file, old)
    if new ~= old then
      changes[#changes + 1] = { path = path, old = old, new = new }
      if self.disk.read(path) ~= old then refuse(path, "it has been changed, and that version is not running") end
    end
  end
  for _, change in ipairs(refusals[1] and {} or changes) do
    local path = change.path
    local why_not = self.disk.replace(path, change.old, change.new)
    if why_not then
      refuse(path, why_not)
    else
      for _, files in ipairs { program.files, self.tried.files, self.seen } do
        files[path] = files[path] and change.new
      end
      self.tuning:forget(path)
    end
  end
  if refusals[1] then return false, table.concat(refusals, "; ") end
  return true
end

---@param path string
---@param options? steer.LiveOptions
---@return steer.Live
return function(path, options)
  if type(path) ~= "string" then error("live: 'path' must be a string, got " .. type(path), 2) end
  options = options == nil and {} or options
  if type(options) ~= "table" then error("live: 'options' must be a table, got " .. type(options), 2) end
  for key in pairs(options) do
    if key ~= "world" and key ~= "read" and key ~= "write" then
      error("live: unknown key '" .. tostring(key) .. "'; did you mean 'world', 'read' or 'write'?", 2)
    end
  end
  local disk, world = part "disk"(options), options.world
  local hosts_world = steer.type(world) == "World" and world or nil
  if world ~= nil and not hosts_world and type(world) ~= "table" then
    error("live: 'world' must be a World or a table of its settings, got " .. type(world), 2)
  end

  local self = setmetatable({ path = path, state = {}, version = 0, halted = true, guard = new_guard() }, Live)
  self.world, self.hosts_world, self.overrides =
    hosts_world or steer.world(), hosts_world, not hosts_world and world or nil
  self.tuning, self.disk = new_tuning(), disk
  self.chunks = part "chunks"()
  swap(self, {})
  return self
end
