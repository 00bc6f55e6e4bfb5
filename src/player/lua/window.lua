-- A run in a window: the frame loop.
local part, host = ...
local workbench = part "workbench"

---@param stage workbench.Stage
local function take_events(stage)
  while not stage.closed do
    local kind, name, x, y = host.next_event()
    if not kind then break end
    if kind == "quit" then
      stage:close()
    else
      stage:handle(kind, name:lower(), x, y)
    end
  end
end

---@param stage workbench.Stage
---@param outputs player.Outputs
---@param elapsed number
local function frame(stage, outputs, elapsed)
  take_events(stage)
  if stage.closed then return end
  stage:update(elapsed)
  local began = host.now()
  stage:render()
  if outputs:wants_frame(stage.play.tick) then outputs:add_frame(stage.play.tick) end
  host.present()
  stage.readout:add_frame(host.now() - began)
  stage:poll(0)
end

---@param play workbench.Play
---@param options player.Options
---@param outputs player.Outputs
---@param open fun(path: string): workbench.Play
---@return integer status
---@return workbench.Play last
return function(play, options, outputs, open)
  local limit = part("limits").for_rewind
  local settings = { watch = options.watch, room = limit, memory = math.min(limit, workbench("bench").MEMORY) }
  local stage = workbench "stage"(play, part("scenes").tour(play.live.path), open, settings)
  stage.ticks_left = options.ticks or math.huge
  function stage.on_tick() outputs:trace(stage.play.tick, stage.play.world) end
  stage.on_tick()

  -- Vsync is left off: SDL's software renderer claims it and may not wait.
  local period, last = 1 / host.refresh_rate(), host.now()
  local due = last
  while not stage.closed and stage.ticks_left > 0 do
    local now = host.now()
    frame(stage, outputs, now - last)
    last, due = now, math.max(due + period, host.now())
    host.sleep(due - host.now())
  end
  stage.sliders:print_changes()
  if options.screenshot or options.record then stage:render(true) end
  outputs:finish(stage.play.tick)
  return 0, stage.play
end
