-- `world:route` beside Detour on a Recast mesh, with a column for each course.
local courses, peers = require "bench.courses", require "bench.peers"
local measure, report = require "bench.measure", require "bench.report"
local EDITS = { "a tile set", "a box added", "a box moved", "a box removed" }

-- The figures that a sample prints first get these names; the rest are the lengths of the routes.
local function named(numbers, ...)
  if not numbers then return nil end
  local figures = { lengths = numbers }
  for _, name in ipairs { ... } do
    figures[name] = table.remove(numbers, 1)
  end
  return figures
end

-- Adds `steer`, `detour` (if it is installed), `edits` and `large_edits` to a course.
local function run(course, index)
  local paths = courses.write(course, measure.scratch("course" .. index))
  local sample = measure.lua .. " tests/bench/route_sample.lua "
  local least = measure.least {
    { "Steer", sample .. "routes " .. paths },
    { "Detour", peers.detour_routes and peers.detour_routes .. " " .. paths },
    { "edits", sample .. "edits " .. paths, rounds = 3 },
    { "edits on a large map", sample .. "edits " .. paths .. " 10", rounds = 3 },
  }
  course.steer = named(least.Steer, "first_ms", "cold_ms", "route_us")
  course.detour = named(least.Detour, "build_ms", "route_us")
  course.edits, course.large_edits = least.edits, least["edits on a large map"]
end

-- The mean and the worst of a program's lengths over the shortest, and how many routes it did not find.
local function excess(course, program)
  local sum, count, worst, lost = 0, 0, 1, 0
  for i, route in ipairs(course.routes) do
    local length = course[program].lengths[i]
    local shortest = route.shortest or math.min(course.steer.lengths[i], (course.detour or course.steer).lengths[i])
    if length == math.huge then
      lost = lost + 1
    elseif shortest > 0 then
      sum, count, worst = sum + length / shortest, count + 1, math.max(worst, length / shortest)
    end
  end
  return sum / count, worst, lost
end

local function cells_of(list, cell)
  local cells = {}
  for i, course in ipairs(list) do
    local value = cell(course)
    cells[i] = type(value) == "number" and report.shown(value) or value
  end
  return table.concat(cells, " | ")
end

local function row(list, label, cell, overall, target)
  report.row(label, cells_of(list, cell), overall or "", target or "")
end

local function total(list, figure)
  local sum = 0
  for _, course in ipairs(list) do
    sum = sum + figure(course)
  end
  return sum
end

-- A row for one of Steer's times, and one for how much faster it is than the peer's.
local function print_race(list, label, own, peer, target)
  local function own_time(course) return course.steer[own] end
  local function peer_time(course) return course.detour[peer] end
  row(list, label, own_time)
  if not list[1].detour then return end
  local together = total(list, peer_time) / total(list, own_time)
  row(
    list,
    "faster by",
    function(c) return report.shown(peer_time(c) / own_time(c)) .. "×" end,
    report.ratio(together, target)
  )
end

local function print_times(list)
  if list[1].detour then row(list, "Detour, µs a route", function(c) return c.detour.route_us end) end
  print_race(list, "Steer, µs a route", "route_us", "route_us", "at least 2.5×")
  if list[1].detour then row(list, "Recast, ms to build the mesh", function(c) return c.detour.build_ms end) end
  print_race(list, "Steer, ms from `tiles` to the first route", "first_ms", "build_ms")
  print_race(list, "Steer, ms from `tiles` to the last route", "cold_ms", "build_ms")
end

local function print_lengths(list)
  local exact, met = true, true
  for _, course in ipairs(list) do
    local mean, worst, lost = excess(course, "steer")
    exact, met = exact and course.routes[1].shortest, met and mean <= 1.01 and worst <= 1.1 and lost == 0
  end
  if not (exact or list[1].detour) then return end
  local label = ", length over the " .. (exact and "shortest" or "shorter of the two programs'") .. ": mean, worst"
  local function cell(program)
    return function(course)
      local mean, worst, lost = excess(course, program)
      return ("%.3f, %.2f"):format(mean, worst) .. (lost > 0 and ("; %d not found"):format(lost) or "")
    end
  end
  if list[1].detour then row(list, "Detour" .. label, cell "detour") end
  row(list, "Steer" .. label, cell "steer", "", "at most 1.01, 1.10 on each" .. (met and "" or " (missed)"))
end

local function print_edits(list)
  local function preparation_ms(c) return c.steer.cold_ms - c.steer.route_us * #c.routes / 1e3 end
  local function plain_row(label, cell) report.row(label, cells_of(list, cell)) end
  plain_row("ms to prepare the map: all routes cold, less all routes warm", preparation_ms)
  for i, edit in ipairs(EDITS) do
    plain_row(edit .. ", µs", function(c) return c.edits[i] end)
    plain_row("on ten times the area", function(c) return (report.ratio(c.large_edits[i] / c.edits[i])) end)
  end
end

return function(list)
  local names = {}
  for i, course in ipairs(list) do
    run(course, i)
    names[i] = course.name
  end
  local cells = { "routes", table.unpack(names) }
  cells[#cells + 1], cells[#cells + 2] = "together", "target"
  report.heading(table.unpack(cells))
  print_times(list)
  print_lengths(list)
  report.heading("an edit on a route, and that route again", table.unpack(names))
  print_edits(list)
end
