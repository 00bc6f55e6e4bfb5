-- A run with no window.
local part, host = ...
local workbench = part "workbench"
local view, hud, overlay = workbench "view", workbench "hud", workbench "overlay"

local DEFAULT_TICKS, SMOOTHING = 300, 2

---@param play workbench.Play
local function render(play)
  hud.areas = {}
  play:render()
  play:review()
  overlay.draw(play.world, play.world:report(), play.draw)
  view.use_points()
  if play.live.fault then hud.fault(play.live.fault, true, 8) end
end

---@param play workbench.Play
---@param options player.Options
---@param outputs player.Outputs
---@return integer status
return function(play, options, outputs)
  if not play.live.scene then return 1 end
  local width, height = view.natural_size()
  local pictured = options.screenshot or options.record
  if options.size then
    width, height = options.size[1], options.size[2]
  end
  assert(host.open_picture(width, height, pictured and SMOOTHING or 1))

  local ticks, progress = options.ticks or DEFAULT_TICKS, options.record and host.on_terminal()
  outputs:trace(0, play.world)
  while play.tick < ticks and not host.quit_signal() do
    if options.watch and not play.world:report() then play.world:watch(overlay.nth(play.world, options.watch)) end
    local ok = play:step { mouse = view.idle_mouse(play.tick), down = {}, pressed = {} }
    play:review()
    if not ok then break end
    outputs:trace(play.tick, play.world)
    if outputs:wants_frame(play.tick) then
      render(play)
      outputs:add_frame(play.tick)
      if progress then io.stderr:write(("\rrecording: %d%%"):format(math.floor(100 * play.tick / ticks))) end
    end
  end
  if progress then io.stderr:write "\rrecording: done\n" end
  if not host.quit_signal() or pictured then render(play) end -- even unseen, so that an error in `draw` is found
  outputs:finish(play.tick)
  if host.quit_signal() then return 128 + host.quit_signal() end
  return play.live.fault and 1 or 0
end
