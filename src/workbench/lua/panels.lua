-- Lays out all that is drawn over the scene.
local part, host = ...
local view, hud, text, named = part "view", part "hud", part "text", part("colors").named

local PAD = hud.PAD
local KEY_NAMES =
  { [","] = "[,]", ["."] = "[.]", pagedown = "page down", pageup = "page up", escape = "esc", f1 = "F1" }

---@param bench workbench.Bench
---@param width number
---@return number below
local function draw_readout(bench, width)
  local open, readout = hud.is_open("readout", not hud.is_small()), bench.readout
  local movers = bench.play.world:stats().movers
  local title = ("%s   %d %s"):format(bench.play:title(), movers, movers == 1 and "mover" or "movers")
  if bench:stopped() then title = title .. "   paused" end
  if bench.pace ~= 1 then title = title .. "   " .. bench:pace_name() end
  local rows = { { readout.rate, named.gray }, { readout.times, named.gray } }
  return (hud.panel(rows, PAD, width, { name = "readout", open = open, title = title }))
end

--- The keys that do something now.
---@param bench workbench.Bench
---@param width number
---@return table[] rows
local function key_rows(bench, width)
  local entries = {}
  for _, command in ipairs(bench.commands) do
    if command.help and (not command.when or command.when(bench)) then
      local help = command.name == "pause" and bench.paused and "go on" or command.help
      entries[#entries + 1] = (KEY_NAMES[command.key] or command.key) .. " " .. help
    end
  end
  return hud.packed(entries, width - 2 * PAD, "   ", {})
end

---@param bench workbench.Bench
---@return number top
local function draw_help(bench)
  local play, bottom, width = bench.play, PAD, math.min(view.width - 2 * PAD, 1000)
  if bench:stopped() then
    local first, last = bench.history:span()
    bottom = PAD / 2
      + hud.timeline(play.tick, first, last, play.dt, function(tick, held)
        bench.scrubbing = held
        if held then bench:seek(tick, -1) end
      end)
  end
  local rows, help, open = key_rows(bench, width), play:label "help", hud.is_open("help", not hud.is_small())
  local title, color = help, named.white
  if help and open and text.fitted(help, width - 4 * PAD) ~= help then
    title, color = "help", named.gray
    table.insert(rows, 1, { help, named.white })
  elseif not help then
    title, color = open and "keys" or (key_rows(bench, math.min(width, 360))[1] or { "keys" })[1], named.gray
  end
  return (select(2, hud.panel(rows, -bottom, width, { name = "help", open = open, title = title, color = color })))
end

---@param bench workbench.Bench
return function(bench)
  local live, sliders, y, bottom = bench.play.live, bench.sliders, PAD, view.height
  hud.areas = {}
  if not bench.visible then return end
  local width = view.width - 2 * PAD - (sliders.open and sliders.width() + PAD / 2 or 0)
  if not bench.quiet then
    y, bottom = draw_readout(bench, width), draw_help(bench)
  end
  if bench.report and bench.mixer and bench.mixer.mover.alive and not bench.quiet and not live.fault then
    y = part "inspector"(bench, y, bottom)
  end
  if bench.picking and not bench.report and not bench.quiet then
    y = hud.panel({ { "click a mover to show its forces", named.green } }, y, width)
  end
  if host.now() < bench.notice_ends and not live.halted then y = hud.panel({ bench.notice }, y, width) end
  if sliders.open then sliders:draw(bottom) end
  if live.fault then hud.fault(live.fault, live.halted, y, width >= 320 and width or nil) end
end
