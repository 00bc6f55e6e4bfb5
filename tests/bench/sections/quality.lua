-- How well crowds move, beside DetourCrowd, people and the releases.
local steer, crowds, traffic = require "steer", require "support.crowds", require "support.traffic"
local measure, report = require "bench.measure", require "bench.report"
local scorecard, records, sheet = require "scorecard", require "scorecard.records", require "scorecard.sheet"
local files, peers = require "support.files", require "bench.peers"
local heading, row, shown, judged = report.heading, report.row, report.shown, report.judged

local function print_crowds()
  local function passage(time, overlap)
    return (time == math.huge and "deadlock" or ("%.2f×"):format(time)) .. (", %.0f%%"):format(overlap * 100)
  end
  local function detour(start, ticks)
    local command = peers.detour(start, "quality", ticks)
    return command and measure.numbers(command)
  end
  local start
  local options = { at_start = function(world) start = steer.load(world:save()) end }
  heading("crowd quality", "Steer", "DetourCrowd", "target")
  for _, ring in ipairs { { 8, 5, "1.1×, 2%" }, { 100, 15, "1.35×, 5%" }, { 250, 30, "1.25×, 5%" } } do
    local own, straight = passage(crowds.ring(ring[1], ring[2], options)), 2 * ring[2] / 1.4
    local other = detour(start, math.floor(3 * straight * 30))
    row(
      ("%d cross a ring of radius %d"):format(ring[1], ring[2]),
      own,
      other and passage(other[1] / straight, other[2]) or "",
      ring[3]
    )
  end
  local speed = crowds.rally(options)
  local other = detour(start, 60 * 30)
  row(
    "200 walk to one point: late speed",
    ("%.4f m/s"):format(speed),
    other and ("%.2f m/s"):format(other[3]) or "",
    "under 0.005"
  )
  row("two crowds pass in a corridor", passage(crowds.meet(math.pi)), "", "")
  row("two crowds cross at a right angle", passage(crowds.meet(math.pi / 2)), "", "")
  for _, width in ipairs { 0.8, 1.2, 1.6, 2 } do
    row(("flow through a door of %.1f m"):format(width), ("%.2f /m/s"):format(crowds.doorway(width)), "", "1.4 to 2.3")
  end
end

-- A row with a cell for each mix, of its figures at each rate, and judged by the worst of all.
local function print_by_mix(label, rates, figure, target)
  local worse, worst, cells = target:find "^at most" and math.max or math.min, nil, {}
  for i, mix in ipairs { "plain", "queue" } do
    local figures = {}
    for k, rate in ipairs(rates) do
      measure.progress(label)
      local value = figure(mix, rate)
      figures[k], worst = shown(value), worse(worst or value, value)
    end
    cells[i] = table.concat(figures, ", ")
  end
  measure.progress ""
  row(label, cells[1], cells[2], judged(worst, target))
end

local function print_traffic(small)
  local rates, scenes, stuck = small and { 20 } or { 20, 30, 60 }, small and 2 or 40, { 0, 0 }
  heading("traffic, at " .. table.concat(rates, ", ") .. " ticks a second", "plain", "with `queue`", "worst", "target")
  local function share(mix, rate) return traffic.two_way_share(mix, rate) * 100 end
  local function overlap(mix, rate) return traffic.crush(mix, rate) * 100 end
  print_by_mix("two-way traffic in a pass four bodies wide, % of one-way flow", rates, share, "at least 40")
  print_by_mix("pairs that bump in a ring of 20", rates, traffic.ring_bumps, "at most 5")
  if not small then print_by_mix("% overlap when 1,000 press toward a passage, at 20", { 20 }, overlap, "at most 6") end
  for seed = 1, scenes do
    measure.progress(("random rooms, %d of %d"):format(seed, scenes))
    if not traffic.random_rooms(seed) then stuck[seed % 2 + 1] = stuck[seed % 2 + 1] + 1 end
  end
  measure.progress ""
  local label = ("of %d scenes of random rooms and rates, those that lock"):format(scenes)
  row(label, stuck[1], stuck[2], judged(math.max(stuck[1], stuck[2]), "at most 0"))
end

local function print_queues(small)
  heading("`queue` beside people", "Steer", "people", "off by", "target")
  for _, density in ipairs(small and { 0.5 } or { 0.5, 1, 2, 3, 5 }) do
    local speed, expected = traffic.corridor(density, "queue", 30), traffic.weidmann(density)
    local label = ("m/s at %g to a m², against Weidmann's curve"):format(density)
    row(label, shown(speed), shown(expected), judged(math.abs(speed - expected), "at most 0.2"))
  end
  for _, width in ipairs(small and { 1 } or { 0.8, 1, 1.2 }) do
    local flow = traffic.flow { width = width, length = 2.8, counts = { 100 }, mix = "queue" } / width
    local target = "1.6 to 2.1" .. (flow >= 1.6 and flow <= 2.1 and "" or " (missed)")
    row(("flow through a neck of %.1f m, 2.8 m long"):format(width), ("%.2f /m/s"):format(flow), "", "", target)
  end
end

local DRAWN = { [1] = true, [2] = true, [9] = true, [10] = true } -- seeds: a small and a large crowd with each mix

local function scorecard_cell(of, figure, best)
  if not figure then return "" end
  local format = of.sum and "%.0f" or "%.2f"
  if not best then return format:format(figure) end
  local cell = (format .. " / " .. format):format(figure, best)
  return scorecard.is_worse(of, figure, best, 0.05) and cell .. " (missed)" or cell
end

local function print_scorecard(small, sheet_path)
  local counts, pictures, titles = small and { 8, 5 } or scorecard.SETS.large, {}, {}
  local best, unpack = small and {} or records.best "large", table.unpack or unpack
  for i, of in ipairs(scorecard.MEASURES) do
    titles[i] = of.title
  end
  heading(("%d scenes of each kind: now / the better release"):format(#counts), unpack(titles))
  for _, kind in ipairs(scorecard.kinds) do
    local seed, cells = 0, {}
    local function draw(plan, _, walkers)
      seed = seed + 1
      if DRAWN[seed] then pictures[#pictures + 1] = sheet.picture(kind.name, plan, walkers) end
    end
    measure.progress(kind.name)
    local figures = scorecard.score(kind, counts, sheet_path and draw)
    measure.progress ""
    for i, of in ipairs(scorecard.MEASURES) do
      cells[i] = scorecard_cell(of, figures[of.key], (best[kind.name] or {})[of.key])
    end
    row(kind.name, unpack(cells))
    io.stdout:flush()
  end
  if sheet_path then files.write(sheet_path, sheet.of(pictures)) end
end

return function(options)
  print_crowds()
  print_traffic(options.smoke)
  print_queues(options.smoke)
  print_scorecard(options.smoke, options.sheet)
end
