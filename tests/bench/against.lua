-- Times today's workloads on today's module and on another commit's. The two commands differ only in that path.
local measure, report, rows = require "bench.measure", require "bench.report", require "bench.against_rows"
local luajit = require "bench.luajit"
local ROUNDS, SCENE_ROUNDS = 15, 7

local function runners_of(list, n, commit)
  local runners = {}
  for _, row in ipairs(list) do
    local old, new = { module = commit.module }, {}
    if row.luajit then
      new = luajit.steer
      old = new and commit.luajit_module and { module = commit.luajit_module, lua = new.lua }
    end
    if old then
      runners[#runners + 1] = { row[2] .. ", then", measure.steer(row[1], n, old), may_fail = true }
      runners[#runners + 1] = { row[2] .. ", now", measure.steer(row[1], n, new) }
    end
  end
  return runners
end

local function print_row(label, old, new, by, target)
  local function ns(cost) return cost[by] * 1e6 / cost.movers end
  report.row(label, report.shown(ns(old)), report.shown(ns(new)), report.ratio(ns(old) / ns(new), target))
end

return function(options, name)
  local list, commit = rows.named(name), options.commit
  local rounds, short = measure.rounds(name == "scenes" and SCENE_ROUNDS or ROUNDS), commit.hash:sub(1, 7)
  local costs, failures = measure.costs(runners_of(list, options.n, commit), rounds)
  local is_judged = short == rows.TARGETS_FROM
  report.heading(("%s, best of %d"):format(name, rounds), short .. ", ns", "now, ns", "faster by", "target")
  for _, row in ipairs(list) do
    local label = row[2]
    local old, new = costs[label .. ", then"], costs[label .. ", now"]
    local target = is_judged and row.target and ("at least %g×"):format(row.target) or nil
    if not old then
      local why = failures[label .. ", then"] or "there is no module for LuaJIT"
      report.row(
        label,
        "skipped: " .. why:gsub("^.*%.lua:%d+: ", ""):gsub("|", "/"),
        new and report.shown(new.ns) or "",
        "",
        ""
      )
    elseif new.by_median then
      print_row(label .. ": the median tick", old, new, "median", target)
      print_row(label .. ": all ticks", old, new, "mean")
    else
      print_row(label, old, new, "mean", target)
    end
  end
end
