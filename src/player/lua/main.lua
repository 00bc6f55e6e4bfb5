-- From the command line to an exit status.
local part, host = ...
local limits = part "limits"
local steer, command_line, scenes, workbench = require "steer", part "options", part "scenes", part "workbench"

local WRONG_CALL = 2

---@param message string
---@return integer status
local function refuse(message)
  io.stderr:write("steer: ", message, "\nTry 'steer --help'.\n")
  return WRONG_CALL
end

--- With no display, a run that was asked for nothing leaves a picture, under a name that is free.
---@param options player.Options
---@param path string
---@param why string
local function go_headless(options, path, why)
  options.headless = true
  if options.screenshot or options.record or options.trace or options.hash then
    io.stderr:write("steer: cannot open a window (", why, "); running headless\n")
    return
  end
  local stem, number = "steer-" .. path:match("[^/\\]*$"):gsub("%.lua$", ""), 1
  options.screenshot = stem .. ".png"
  while scenes.is_file(options.screenshot) do
    number = number + 1
    options.screenshot = stem .. "-" .. number .. ".png"
  end
  options.farewell = "Cannot open a window (" .. why .. "), so here is a picture of the scene: " .. options.screenshot
end

--- With none, SDL2_gfx's font serves.
local function open_font()
  local chosen = os.getenv "STEER_FONT"
  if chosen and chosen ~= "" then
    local why_not = host.open_font(chosen)
    if why_not then io.stderr:write("steer: warning: cannot use STEER_FONT '", chosen, "': ", why_not, "\n") end
    return
  end
  if not host.open_font(host.program_folder() .. "DejaVuSansMono.ttf") then return end
  for _, path in ipairs(workbench "fonts") do
    if not host.open_font(path) then return end
  end
end

---@param options player.Options
local function set_limits(options)
  limits.set(options.time_limit, options.memory_limit)
  function host.on_fault(fault)
    limits.recover(fault, " (--memory-limit is " .. options.memory_limit .. " MB)")
    return not host.quit_signal()
  end
end

---@param options player.Options
---@return integer status
local function run(options)
  local path = scenes.find(options.scene or "flock")
  if not path then
    return refuse(
      ("no scene '%s': it is not a file, nor one of %s"):format(
        options.scene or "flock",
        table.concat(scenes.bundled(), ", ")
      )
    )
  end
  local outputs, unwritable = part "outputs"(options, path)
  if not outputs then return refuse(unwritable) end
  set_limits(options)
  local function open(scene)
    return workbench "play"(
      steer.live(scene, { world = { seed = options.seed, threads = options.threads or host.cores() } })
    )
  end
  local play = open(path)

  if not options.headless then
    local size = options.size or { workbench("view").natural_size() }
    local opened, why = host.open_window(size[1], size[2])
    if not opened then
      go_headless(options, path, why)
      outputs, unwritable = part "outputs"(options, path)
      if not outputs then return refuse(unwritable) end
    end
  end
  open_font()
  local status, last = part(options.headless and "headless" or "window")(play, options, outputs, open)
  if status == 0 and options.farewell then print(options.farewell) end
  if status == 0 and options.hash then print((last or play).world:hash()) end
  return status
end

---@param words string[]
---@return integer status
return function(words)
  local options, why = command_line.parse(words)
  if not options then return refuse(why) end
  if options.help or options.version then
    print(
      options.help and command_line.help(scenes.bundled())
        or "steer " .. steer.version .. " (" .. (jit and jit.version or _VERSION) .. ")"
    )
    return 0
  end
  if options.new then
    local why_not = part "starter"(options.new)
    return why_not and refuse("--new cannot write " .. why_not) or 0
  end
  return run(options)
end
