-- steer.love: the workbench over a LÖVE game, and the player inside LÖVE.
local part, steer = ...
local options, Events = part "love_options", part "love_events"

local RUN_TIME_LIMIT = 2

---@param caller string
---@param why_not string?
local function refuse(caller, why_not)
  if why_not then error(caller .. ": " .. why_not, 3) end
end

---@return string? why_not
local function check_love()
  local ok, major = pcall(function() return (love.getVersion()) end)
  if not (ok and major >= 11) then return "needs LÖVE 11 or later" end
  return nil
end

---@param subject any
---@return boolean
local function is_live(subject)
  local class = getmetatable(subject)
  return type(subject) == "table"
    and type(class) == "table"
    and class.poll ~= nil
    and steer.type(subject.world) == "World"
end

---@param scenes any
---@return string? why_not
local function check_scenes(scenes)
  for i = 1, math.max(#scenes, 1) do
    if type(scenes[i]) ~= "string" then
      return "'path' must be a scene's path or a list of them, got " .. type(scenes[i])
    end
  end
  return nil
end

---@param given steer.WorkbenchOptions|steer.RunOptions
---@return workbench.Settings
local function settings_of(given) return { memory = given.memory and given.memory * 2 ^ 20, preview = given.preview } end

---@param self steer.LoveWorkbench
---@param handle steer.Workbench
---@param stage workbench.Stage
local function set_callbacks(self, handle, stage)
  local now, callbacks, has_begun = self.screen.host.now, {}, false
  for event in pairs(Events.ARGUMENTS) do
    callbacks[event] = function(...) handle:handle(event, ...) end
  end
  --- A window that opens under the pointer is told of a move that no one made.
  ---@param x number
  ---@param y number
  function callbacks.mousemoved(x, y)
    if has_begun or steer.vec(x, y) ~= steer.vec(love.mouse.getPosition()) then handle:handle("mousemoved", x, y) end
  end
  ---@param dt number
  function callbacks.update(dt)
    if not has_begun then self.events:note_mouse() end
    has_begun = true
    handle:update(dt)
    if stage.closed then love.event.quit() end
  end
  function callbacks.draw()
    local began = now()
    self.screen:show("scene", function()
      self.guard(function() stage:render() end)
    end)
    stage.readout:add_frame(now() - began)
  end
  function callbacks.quit() handle:handle "quit" end
  for name, callback in pairs(callbacks) do
    love[name] = callback
  end
  if love.keyboard then love.keyboard.setKeyRepeat(true) end
end

---@param open_workbench fun(steer: steer, host: workbench.Host): fun(name: string): any
---@param new_mesh fun(): table
---@return steer.Love
return function(open_workbench, new_mesh)
  --- Each has parts of its own, so that two workbenches share nothing.
  ---@param time_limit number
  ---@return table self a steer.LoveWorkbench, once it has its bench
  ---@return fun(name: string): any workbench
  local function prepare(time_limit)
    local screen = part "love_screen"(new_mesh())
    local workbench, now = open_workbench(steer, screen.host), screen.host.now
    local self = { screen = screen, view = workbench "view", guard = part "love_watchdog"(time_limit, now) }
    self.events = Events.new(function(...) return self.bench:handle(...) end, now)
    screen.fonts, workbench("memento").foreign[love] = workbench "fonts", true
    return self, workbench
  end

  local module = {}

  ---@param subject steer.Live|steer.World
  ---@param given steer.WorkbenchOptions?
  ---@return steer.Workbench
  function module.workbench(subject, given)
    given = given == nil and {} or given --[[@as steer.WorkbenchOptions]]
    local is_world = steer.type(subject) == "World"
    refuse("workbench", check_love())
    if not (is_world or is_live(subject)) then
      refuse("workbench", "needs a Live from steer.live, or a World; got " .. (steer.type(subject) or type(subject)))
    end
    refuse(
      "workbench",
      options.check(
        given,
        { "tick", "visible", "keys", "memory", "preview", "time_limit", is_world and "state" or nil }
      )
    )
    local self, workbench = prepare(given.time_limit or 0)
    local commands, settings = workbench "commands"(), settings_of(given)
    refuse("workbench", options.rebind(commands, given.keys))
    if is_world then
      subject, settings.preview = workbench "plain_world"(subject, given.state), given.preview == true
    end
    self.view.use_games_camera(nil)
    self.bench = workbench("bench").new(workbench "play"(subject, given.tick), settings, commands)
    self.bench.visible = given.visible ~= false
    return part "love_handle"(self)
  end

  ---@param path string|string[]
  ---@param given steer.RunOptions?
  ---@return steer.Workbench
  function module.run(path, given)
    given = given == nil and {} or given --[[@as steer.RunOptions]]
    local tour = type(path) == "table" and path or { path }
    refuse(
      "run",
      check_love()
        or check_scenes(tour)
        or options.check(given, { "seed", "threads", "visible", "keys", "memory", "preview", "time_limit" })
    )
    local self, workbench = prepare(given.time_limit or RUN_TIME_LIMIT)
    local world = {
      seed = given.seed,
      threads = given.threads or math.min(love.system and love.system.getProcessorCount() or 1, 64),
    }
    ---@param scene string
    ---@return workbench.Play
    local function open(scene) return workbench "play"(steer.live(scene, { world = world })) end
    local stage = workbench "stage"(self.guard(function() return open(tour[1]) end), tour, open, settings_of(given))
    refuse("run", options.rebind(stage.commands, given.keys))
    self.bench, stage.visible = stage, given.visible ~= false
    local handle = part "love_handle"(self)
    set_callbacks(self, handle, stage)
    return handle
  end

  return module
end
