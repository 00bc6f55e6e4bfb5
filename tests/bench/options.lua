-- Reads the command line. Returns the options, or nil and what is wrong.
local courses, against = require "bench.courses", require "bench.against_rows"

local USAGE = [[
Usage: ./run bench [OPTION...] [SECTION...]
With no section, it runs them all.

  summary   the tables of docs/performance.md
  peers     the second of those alone: other libraries
  games     whole games: sizes, threads, memory, and movers at rest
  own       behaviors written in Lua
  growth    a flock of 100 to 1,000,000
  scenes    uneven crowds
  edits     changes to a map, and sweeps
  routes    routes beside Detour, and under loads
  quality   how well crowds move
  player    drawing and reloading
  web       WebAssembly

  --against COMMIT  build that commit, and time the same workloads on both. Its sections are
                    `games`, `scenes`, and the name of any one workload in them
  --rounds N        take the best of N runs
  --smoke           run once and small, to see that it works
  --chart           with `summary` or `peers`: write docs/images/speed.svg
  --maps FOLDER     find routes on each NAME.map and NAME.routes there
  --sheet FILE.svg  with `quality`: draw some scenes of each kind]]

local SECTIONS = { "summary", "games", "own", "growth", "scenes", "edits", "routes", "quality", "player", "web" }
local FLAGS = { ["--smoke"] = true, ["--chart"] = true, ["--help"] = true }
local NEEDS = {
  ["--against"] = "--against needs a commit, as in --against HEAD~1",
  ["--rounds"] = "--rounds needs a whole number from 1 to 1000",
  ["--maps"] = "--maps needs a folder that holds a NAME.map and a NAME.routes",
  ["--sheet"] = "--sheet needs the name of an .svg file, and the quality section",
}

local function has(list, item)
  for _, other in ipairs(list) do
    if other == item then return true end
  end
  return false
end

local function split(words)
  local given, names, i = {}, {}, 1
  while words[i] do
    local word = words[i]
    if NEEDS[word] then
      i = i + 1
      if (words[i] or "") == "" or words[i]:find "^%-%-" then return nil, NEEDS[word] end
      given[word] = words[i]
    elseif FLAGS[word] then
      given[word] = true
    elseif word:find "^%-" then
      return nil, ("no option '%s'; --help lists them"):format(word)
    elseif not has(names, word) then
      names[#names + 1] = word
    end
    i = i + 1
  end
  return given, names
end

local function sections_of(names, commit)
  if #names == 0 then return commit and against.SECTIONS or SECTIONS end
  local known = commit and against.names() or { "peers", table.unpack(SECTIONS) }
  for _, name in ipairs(names) do
    if not has(known, name) then
      return nil,
        ("no section '%s'%s; there are %s"):format(name, commit and " with --against" or "", table.concat(known, ", "))
    end
  end
  return names
end

return function(words)
  local given, names = split(words)
  if not given then return nil, names end
  if given["--help"] then return { help = USAGE } end
  local sections, why_not = sections_of(names, given["--against"])
  if not sections then return nil, why_not end
  local options = {
    sections = sections,
    against = given["--against"],
    smoke = given["--smoke"],
    chart = given["--chart"],
    sheet = given["--sheet"],
    courses = given["--maps"] and courses.in_folder(given["--maps"]),
    rounds = given["--rounds"] and (tonumber(given["--rounds"]:match "^%d+$" or "") or 0) or given["--smoke"] and 1,
    n = given["--smoke"] and 400 or 10000,
  }
  if options.rounds and (options.rounds < 1 or options.rounds > 1000) then return nil, NEEDS["--rounds"] end
  if options.courses and #options.courses == 0 then return nil, NEEDS["--maps"] end
  if options.sheet and not (options.sheet:find "%.svg$" and has(sections, "quality")) then
    return nil, NEEDS["--sheet"]
  end
  if options.chart and not (has(sections, "summary") or has(sections, "peers")) then
    return nil, "--chart needs the summary or the peers section"
  end
  return options
end
