-- Lays out all that is drawn over the scene in a window.
local part, host = ...
local view, hud, controls, named = part "view", part "hud", part "controls", part("colors").named

---@param window player.Window
---@param y number
---@return number below
local function draw_readout(window, y)
  local movers, readout = window.play.world:stats().movers, window.readout
  local pace = window.pace ~= 1 and "   " .. window:pace_name() or ""
  local rate = ("%d movers   %s%s"):format(movers, window:stopped() and "paused" or readout.rate, pace)
  return (hud.panel({ { window.title, named.white }, { rate, named.gray }, { readout.times, named.gray } }, y))
end

---@param window player.Window
---@return number top
local function draw_help(window)
  local play, first, last = window.play, window:span()
  local keys = play.live.halted and controls.HALTED_HELP or window.paused and controls.PAUSED_HELP or controls.HELP
  local help = { { keys, named.gray } }
  if play:label "help" then table.insert(help, 1, { play:label "help", named.white }) end
  if window:stopped() then
    hud.timeline(play.tick, first, last, function(tick, held)
      window.scrubbing = held
      if held then window:seek(tick, -1) end
    end)
  end
  return (select(2, hud.panel(help, window:stopped() and -36 or -8)))
end

---@param window player.Window
return function(window)
  local play, y, bottom = window.play, 8, view.height
  local title = play:label "title" or play.live.path:match "[^/\\]*$"
  if title ~= window.title then host.set_title("Steer: " .. part("text").clean(title):gsub("\n", " ")) end
  window.title, hud.areas = title, {}
  if not window.quiet then
    y, bottom = draw_readout(window, y), draw_help(window)
  end
  if window.report and window.mixer and window.mixer.mover.alive and not window.quiet and not play.live.fault then
    y = window.mixer:draw(play.tick, y, bottom, window.pointer, function() window:refresh_preview() end)
  end
  if host.now() < window.notice_ends and not play.live.halted then y = hud.panel({ window.notice }, y) end
  if window.sliders.open then window.sliders:draw(bottom) end
  if play.live.fault then hud.fault(play.live.fault, play.live.halted, y) end
end
