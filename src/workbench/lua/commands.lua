-- The workbench's keys, in the order of the help.

---@class workbench.Command
---@field name string by which a game gives it another key
---@field key string
---@field run fun(bench: workbench.Bench)
---@field help string?
---@field when (fun(bench: workbench.Bench): boolean)? else the key is not the workbench's
---@field repeats boolean?
---@field shared boolean? a scene gets the key as well

---@param bench workbench.Bench
---@return boolean
local function is_stopped(bench) return bench:stopped() end

---@param bench workbench.Bench
---@return boolean
local function has_script(bench) return not bench.play.live.is_plain end

---@param bench workbench.Bench
local function go_back(bench) bench:seek(bench.play.tick - 1, -1) end

---@return workbench.Command[] a new list, which may be changed
return function()
  ---@type workbench.Command[]
  local list = {
    {
      name = "sliders",
      key = "tab",
      help = "sliders",
      shared = true,
      when = function(bench) return has_script(bench) and not bench.devices:holds "alt" end,
      run = function(bench) bench.sliders:toggle() end,
    },
    { name = "forces", key = "f", help = "forces", run = function(bench) bench:toggle_forces() end },
    { name = "pause", key = "space", help = "pause", run = function(bench) bench:set_paused(not bench.paused) end },
    { name = "back", key = ",", help = "back", repeats = true, run = go_back },
    { name = "step", key = ".", help = "step", repeats = true, run = function(bench) bench:step_once() end },
    { name = "earlier", key = "left", help = "earlier", repeats = true, when = is_stopped, run = go_back },
    {
      name = "later",
      key = "right",
      help = "later",
      repeats = true,
      when = is_stopped,
      run = function(bench) bench:seek(bench.play.tick + 1, 1) end,
    },
    { name = "restart", key = "r", help = "restart", when = has_script, run = function(bench) bench:restart() end },
    {
      name = "slower",
      key = "pagedown",
      help = "slower",
      shared = true,
      run = function(bench) bench:scale_pace(0.5) end,
    },
    { name = "faster", key = "pageup", help = "faster", shared = true, run = function(bench) bench:scale_pace(2) end },
    { name = "text", key = "h", help = "hide text", run = function(bench) bench.quiet = not bench.quiet end },
    {
      name = "show",
      key = "f1",
      help = "hide all",
      shared = true,
      run = function(bench) bench.visible = not bench.visible end,
    },
    {
      name = "write",
      key = "s",
      shared = true,
      when = function(bench) return bench.sliders.open and bench.devices:holds("ctrl", "gui", "command") end,
      run = function(bench) bench.sliders:write() end,
    },
  }
  return list
end
