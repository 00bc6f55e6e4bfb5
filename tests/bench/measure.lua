-- Timing. A machine's speed comes and goes, but every run of a program does the same work in the same tick.
-- So programs take turns, each run in a process of its own, and a tick counts with the least that it took.
local files = require "support.files"
local measure = { lua = files.quoted(host.build .. "/tests/lua_host") }
local ROUNDS = 5
local settings, scratch, on_terminal, seen = {}, nil, false, {}

-- Calls `work` with the options `rounds` and `smoke` in force, and a folder for the files that runs share.
function measure.with(options, work)
  settings, scratch, on_terminal, seen = options, files.folder(), os.execute "test -t 2" == true, {}
  local ok, why = xpcall(work, debug.traceback)
  files.remove_folder(scratch)
  if not ok then error(why, 0) end
end

function measure.scratch(name) return scratch .. "/" .. name end
function measure.rounds(usual) return settings.rounds or usual or ROUNDS end

function measure.progress(text)
  if on_terminal then io.stderr:write("\r\27[K", text) end
end

-- The numbers that a command prints, in a list; one that is printed as NAME=NUMBER is a field.
local function run(command)
  local status, output, errors = files.shell(command)
  if status ~= 0 then return nil, errors:match "[^\n]+" or "exit status " .. status end
  local figures = {}
  for word in output:gmatch "%S+" do
    local name, value = word:match "^(.-)=(.*)$"
    figures[name or #figures + 1] = tonumber(value or word) or math.huge
  end
  return figures
end

function measure.numbers(command)
  local figures, why = run(command)
  return figures or error(command .. " failed: " .. why, 0)
end

-- The command that runs a workload once. `def` may give the `module` and the `lua` that loads it, the `threads`,
-- the `simd` and the `clock`. Each module makes its own shortcuts, since another's crowd stands differently.
function measure.steer(name, n, def)
  def = def or {}
  local module = def.module or host.build .. "/steer.so"
  local shortcut = measure.scratch(("%s-%d-%s"):format(name, n, module:gsub("%W", "_"):sub(-100)))
  local threads = def.threads or 1
  return ("%s tests/bench/sample.lua %s %d %d %s %s %s %s"):format(
    def.lua or measure.lua,
    name,
    n,
    threads,
    def.simd or "auto",
    def.clock or threads > 1 and "wall" or "processor",
    files.quoted(module),
    files.quoted(shortcut)
  )
end

function measure.median(values)
  local sorted = table.move(values, 1, #values, 1, {})
  table.sort(sorted)
  return sorted[math.ceil(#sorted / 2)]
end

local function keep_least(least, figures)
  for key, value in pairs(figures) do
    least[key] = math.min(least[key] or value, value)
  end
  return least
end

local function run_once(runner)
  local command = runner[2]
  if runner.may_fail then return run(command) end
  seen[command] = settings.smoke and seen[command] or measure.numbers(command)
  return seen[command]
end

-- A runner is { name, command }, with no command for a program that is not installed. It may have fewer `rounds`
-- than the rest. Returns the least of each figure by name, and why any runner that `may_fail` did.
function measure.least(runners, rounds)
  local least, failures = {}, {}
  rounds = measure.rounds(rounds)
  for round = 1, rounds do
    for i = 1, #runners do
      local runner = runners[round % 2 == 1 and i or #runners + 1 - i] -- so that none always follows another
      local name = runner[1]
      if runner[2] and not failures[name] and round <= measure.rounds(runner.rounds or rounds) then
        measure.progress(("%s, round %d of %d"):format(name, round, rounds))
        local figures, why = run_once(runner)
        least[name], failures[name] = figures and keep_least(least[name] or {}, figures), why
      end
    end
  end
  measure.progress ""
  return least, failures
end

-- Adds to a list of ticks their `mean`, `median` and `slowest`.
function measure.summed_up(ticks)
  local sum, slowest = 0, 0
  for _, time in ipairs(ticks) do
    sum, slowest = sum + time, math.max(slowest, time)
  end
  ticks.mean, ticks.median, ticks.slowest = sum / #ticks, measure.median(ticks), slowest
  return ticks
end

-- As `least`, for programs that print `movers` and each tick's milliseconds. A tick costs `ms`, or `ns` for each
-- mover. That is the mean, unless the program asks for it `by_median`.
function measure.costs(runners, rounds)
  local costs, failures = measure.least(runners, rounds)
  for _, cost in pairs(costs) do
    measure.summed_up(cost)
    cost.ms = cost.by_median and cost.median or cost.mean
    cost.ns = cost.ms * 1e6 / cost.movers
  end
  return costs, failures
end

return measure
