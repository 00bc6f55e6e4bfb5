-- Usage: ./run bench [--smoke] [--chart] [--maps FOLDER] [--sheet FILE] [SECTION...]. It prints Markdown tables.
-- --smoke runs all of it once and small, to see that it works; --chart writes docs/images/speed.svg.
-- --maps finds routes on each NAME.map and NAME.routes in a folder, in place of the maps that are made.
-- --sheet draws some scenes of each kind in the quality section's scorecard to an SVG file.
local steer, files = require "steer", require "support.files"
local measure, workloads = require "bench.measure", require "bench.workloads"
local courses, report = require "bench.courses", require "bench.report"
local heading, row, shown, judged = report.heading, report.row, report.shown, report.judged
local SECTIONS = {
  "games",
  "flock",
  "chase",
  "own",
  "plaza",
  "ratios",
  "growth",
  "scenes",
  "edits",
  "routes",
  "quality",
  "player",
  "web",
}

local sections, asked, panels, peers = {}, {}, {}, nil
local given_courses, sheet_path
for i, word in ipairs(arg) do
  if word == "--maps" then
    given_courses = arg[i + 1] and courses.in_folder(arg[i + 1]) or {}
  elseif word == "--sheet" then
    sheet_path = arg[i + 1] or ""
  elseif arg[i - 1] ~= "--maps" and arg[i - 1] ~= "--sheet" then
    asked[word] = true
  end
end
local N = asked["--smoke"] and 400 or 10000
measure.rounds = asked["--smoke"] and 1 or 5
measure.on_terminal = os.execute "test -t 2" == true

-- `targets` gives, for a runner's name, the runner that it is compared with and by how much it should win.
local function compare(title, runners, targets)
  local times, panel = measure.interleaved(runners), { title }
  heading(title, "ns", "against", "faster by", "target")
  for _, runner in ipairs(runners) do
    local name, target = runner[1], targets[runner[1]]
    panel[#panel + 1] = { name, times[name] }
    if target and times[target[1]] then
      row(name, shown(times[name]), target[1], judged(times[target[1]] / times[name], "at least " .. target[2] .. "×"))
    elseif times[name] then
      row(name, shown(times[name]), "", "", "")
    end
  end
  panels[#panels + 1] = panel
end

local function peer(program, arguments) return program and measure.command(program .. " " .. arguments) end
local function on_luajit(name) return peers.steer_on_luajit and measure.steer(name, N, { lua = peers.steer_on_luajit }) end

function sections.games() panels[#panels + 1] = require "bench.whole_games"(N, peers) end

function sections.flock()
  local baseline = "tests/bench/baselines/flock.lua " .. N
  compare("flock", {
    { "Steer, Group", measure.steer("flock", N) },
    { "Steer, Group, at most AVX2", measure.steer("flock", N, { simd = "avx2" }) },
    { "Steer, Group, simd off", measure.steer("flock", N, { simd = "off" }) },
    { "Steer, Mover calls", measure.steer("flock_by_mover", N) },
    { "Steer, Mover calls on LuaJIT", on_luajit "flock_by_mover" },
    { "LuaJIT, tuned", peer(peers.luajit, baseline) },
    { "Lua 5.4, tuned", peer(peers.lua, baseline) },
    { "Yuka", peer(peers.yuka, N), rounds = 1 },
  }, {
    ["Steer, Group"] = { "LuaJIT, tuned", 30 },
    ["Steer, Group, at most AVX2"] = { "LuaJIT, tuned", 20 },
    ["Steer, Mover calls"] = { "Lua 5.4, tuned", 1 },
    ["Steer, Mover calls on LuaJIT"] = { "LuaJIT, tuned", 1 },
  })

  local places, moved = {}, 0
  local tick, ticks, world = workloads.flock(N, nil, places)
  for _ = 1, ticks do
    tick()
  end
  for i, place in ipairs(places) do
    moved = moved + place:distance(world:groups()()[i]) / N
  end
  local expected = measure.numbers(peers.lua .. " " .. baseline)[2]
  print(("\nMean distance moved: %.4f, and %.4f in the baseline."):format(moved, expected))
  assert(math.abs(moved / expected - 1) < 0.001, "the flock does not agree with its baseline")
end

function sections.chase()
  local baseline = "tests/bench/baselines/chase.lua " .. N
  compare("chase", {
    { "Steer, Group", measure.steer("chase", N) },
    { "Steer, Mover calls", measure.steer("chase_by_mover", N) },
    { "Steer, Mover calls on LuaJIT", on_luajit "chase_by_mover" },
    { "LuaJIT, tables", peer(peers.luajit, baseline) },
    -- Several times as fast as at LuaJIT's default limit, so the figure above alone would flatter Steer.
    { "LuaJIT, tables, loopunroll=60", peer(peers.luajit, "-Oloopunroll=60 " .. baseline) },
    { "Lua 5.4, tables", peer(peers.lua, baseline) },
  }, { ["Steer, Group"] = { "LuaJIT, tables", 300 }, ["Steer, Mover calls"] = { "Lua 5.4, tables", 12 } })
end

function sections.own() require "bench.own_behaviors"(N, peers) end

function sections.plaza()
  local _, ticks, world = workloads.plaza(N)
  compare("plaza", {
    { "Steer", measure.steer("plaza", N) },
    { "DetourCrowd", peers.has_detour and function() return peers.detour(world, "time", ticks)[1] end },
  }, { Steer = { "DetourCrowd", 45 } })
end

function sections.ratios()
  local cases = {
    { "zombies", "zombies, with an obstacle for every ten", "plaza", "at most 2×" },
    { "crush", "solid walkers, all pressing toward one point", "plaza", "at most 3×" },
    { "mixed_radii", "solid walkers with radii from 1 to 100", "plaza", "at most 2.5×" },
    { "small_groups", "groups of 20", "flock", "at most 4×" },
  }
  local runners = { { "flock", measure.steer("flock", N) }, { "plaza", measure.steer("plaza", N) } }
  for _, case in ipairs(cases) do
    runners[#runners + 1] = { case[1], measure.steer(case[1], N) }
  end
  local times = measure.interleaved(runners)
  heading("harder scenes", "ns", "against", "ratio", "target")
  for _, case in ipairs(cases) do
    row(case[2], shown(times[case[1]]), case[3], judged(times[case[1]] / times[case[3]], case[4]))
  end
end

function sections.growth()
  local cases = {
    { "100 movers", measure.steer("flock", 100), "at most 3×" },
    { "100,000", measure.steer("flock", N * 10), "at most 1.4×" },
    { "1,000,000", measure.steer("flock", N * 100), "at most 2.5×" },
    { "1,000 obstacles out of range", measure.steer("far_obstacles", N), "at most 1.2×" },
    { "save and restore", measure.steer("snapshot", N), "at most 2.5×" },
    { "flock", measure.steer("flock", N) },
    { "threads", measure.steer("flock", N * 10, { threads = 2 }) },
    { "loop", measure.steer("flock_by_mover", N) },
    { "long loop", measure.steer("flock_by_mover", N * 10) },
    { "plaza", measure.steer("plaza", N) },
    { "large plaza", measure.steer("plaza", N * 10), rounds = 3 },
    { "plaza's threads", measure.steer("plaza", N * 10, { threads = 2 }), rounds = 3 },
  }
  local times = measure.interleaved(cases)
  heading("flock, against 10,000", "ns", "ratio", "target")
  for _, case in ipairs(cases) do
    if case[3] then row(case[1], shown(times[case[1]]), judged(times[case[1]] / times.flock, case[3])) end
  end
  row(
    "100,000 on two threads: speed-up",
    shown(times.threads),
    judged(times["100,000"] / times.threads, "at least 1.6×")
  )
  row("100,000 by Mover calls", shown(times["long loop"]), shown(times["long loop"] / times.loop) .. "×", "")
  local large, threaded = times["large plaza"], times["plaza's threads"]
  row("plaza: 100,000", shown(large), judged(large / times.plaza, "at most 1.5×"))
  row("plaza: 100,000 on two threads: speed-up", shown(threaded), judged(large / threaded, "at least 1.6×"))
  for _, name in ipairs { "flock", "plaza" } do
    local tick, ticks, world = workloads[name](N)
    tick()
    local warm = world:stats().allocations
    for _ = 2, ticks do
      tick()
    end
    row(name .. ": bytes per mover", "", judged(world:stats().memory / N, "at most 256"))
    row(name .. ": allocations after the first tick", "", judged(world:stats().allocations - warm, "at most 0"))
  end
end

function sections.scenes()
  heading("uneven scenes", "ns at 10,000", "ns at 100,000")
  for _, scene in ipairs {
    { "clumped", "the flock after 60 s" },
    { "far_clusters", "two clusters a million apart" },
    { "one_spot", "all on one spot" },
    { "mixed_radii", "solid walkers with radii from 1 to 100" },
    { "crush", "solid walkers, all pressing toward one point" },
    { "two_ranges", "`separate(5)`, then `cohere(150)`" },
    { "small_groups", "groups of 20" },
    { "churn", "a tenth replaced every tick" },
    { "zombies", "zombies, with an obstacle for every ten" },
    { "jumping_obstacles", "zombies, after each obstacle has jumped in turn" },
    { "moving_obstacles", "the flock, with a moving obstacle for every hundred" },
    { "flow", "a flow field among 200 obstacles" },
    { "flow_goal", "that field, with a new goal every tick" },
    { "flow_obstacle", "that field, with an obstacle moved every tick" },
    { "queue", "`queue`" },
    { "follow_leader", "`follow_leader`" },
  } do
    local large = scene[1] .. ", large"
    local times = measure.interleaved(
      { { scene[1], measure.steer(scene[1], N) }, { large, measure.steer(scene[1], N * 10) } },
      scene[1] == "clumped" and 1 or 3
    )
    row(scene[2], shown(times[scene[1]]), shown(times[large]))
  end
end

function sections.edits()
  local runners = {}
  for i, name in ipairs { "small_map_edits", "large_map_edits", "few_box_edits", "many_box_edits", "bullets", "plaza" } do
    runners[i] = { name, measure.steer(name, N) }
  end
  local times = measure.interleaved(runners)
  heading("edits and hits", "ns each", "against", "ratio", "target")
  row(
    "a tile set, of 4,096²",
    shown(times.large_map_edits),
    "of 64²",
    judged(times.large_map_edits / times.small_map_edits, "at most 1.2×")
  )
  row(
    "a box added, a ray cast and the box removed, among 65,536",
    shown(times.many_box_edits),
    "among 256",
    shown(times.many_box_edits / times.few_box_edits) .. "×",
    ""
  )
  row(
    "1,000 bullets swept among 10,000 walkers",
    shown(times.bullets * 10),
    "a plaza tick",
    judged(times.bullets / times.plaza, "at most 1×")
  )
end

function sections.routes()
  local list = given_courses or asked["--smoke"] and courses.made(64, 10) or courses.made(512, 200)
  require "bench.routes"(list, peers)
  require "bench.route_stress"(asked["--smoke"])
  require "bench.hunts"(asked["--smoke"])
end

function sections.quality() require "bench.quality"(peers, asked["--smoke"], sheet_path) end

function sections.player()
  heading("the player", "", "ratio", "target")
  local times = measure.numbers(files.quoted(host.build .. "/tests/bench/drawing"))
  row(
    "draws 10,000 movers",
    shown(times[1]) .. " ms; an SDL2_gfx call each, " .. shown(times[2]) .. " ms",
    judged(times[2] / times[1], "at least 5×")
  )
  if files.shell "command -v xvfb-run" ~= 0 then
    return print "xvfb-run is not installed, so the time from a save to the screen is skipped"
  end
  times = measure.numbers("xvfb-run -a " .. peers.lua .. " tests/bench/reload.lua")
  row("a save shows: slowest of 20, in ms", "median " .. shown(times[1]), judged(times[2], "at most 150"))
end

function sections.web() require "bench.web"(N, peers) end

local all = true
for word in pairs(asked) do
  all = all and not sections[word]
  if not (sections[word] or word == "--smoke" or word == "--chart") then
    io.stderr:write("bench: no section '", word, "'; there are ", table.concat(SECTIONS, ", "), "\n")
    os.exit(2)
  end
end
if given_courses and #given_courses == 0 then
  io.stderr:write "bench: --maps needs a folder that holds a NAME.map and a NAME.routes\n"
  os.exit(2)
end
if sheet_path and not (sheet_path:find "%.svg$" and (all or asked.quality)) then
  io.stderr:write "bench: --sheet needs the name of an .svg file, and the quality section\n"
  os.exit(2)
end

peers = require "bench.peers"
print(
  ("Steer %s on %s, %d movers; nanoseconds per mover and tick."):format(steer.version, steer.world():stats().simd, N)
)
for _, name in ipairs(SECTIONS) do
  if all or asked[name] then sections[name]() end
  io.stdout:flush()
end
if asked["--chart"] then files.write("docs/images/speed.svg", require "bench.chart"(panels)) end
