-- What --against compares. A row is { workload, label }, and its `target` is how many times as fast as the commit
-- TARGETS_FROM it should be.
local rows = { SECTIONS = { "games", "scenes" }, TARGETS_FROM = "eb60411" }

local games = {
  { "flock", "flock", target = 1.25 },
  { "chase", "chase", target = 1.15 },
  { "plaza", "plaza", target = 1.5 },
  { "town", "town", target = 1.5 },
  { "horde", "horde", target = 2 },
  { "dungeon", "the scene dungeon, at 20 s", target = 2 },
  { "zombies", "zombies", target = 1.5 },
  { "mixed_radii", "radii from 1 to 100", target = 1.5 },
  { "small_groups", "groups of 20", target = 1.5 },
  { "flock_by_mover", "flock by Mover calls", target = 1.25 },
  { "flock_by_mover", "flock by Mover calls, on LuaJIT", target = 1.25, luajit = true },
}

local scenes, in_games = {}, {}
for _, row in ipairs(games) do
  in_games[row[1]] = true
end
for _, row in ipairs(require "bench.uneven") do
  if not in_games[row[1]] then scenes[#scenes + 1] = row end
end
for _, row in ipairs {
  { "squads", "squads" },
  { "resting_apart", "a plaza with 90% at rest, apart" },
  { "resting_in_packs", "a plaza with 90% at rest, in packs" },
  { "chase_by_mover", "chase by Mover calls" },
  { "own_chase", "chase, written in Lua" },
  { "own_flock", "flock, written in Lua" },
  { "bullets", "bullets swept among walkers" },
  { "snapshot", "save and restore" },
} do
  scenes[#scenes + 1] = row
end

local all = table.move(scenes, 1, #scenes, #games + 1, { table.unpack(games) })

-- Of the sections, and then of the workloads.
function rows.names()
  local names = { table.unpack(rows.SECTIONS) }
  for _, row in ipairs(all) do
    if not row.luajit then names[#names + 1] = row[1] end
  end
  return names
end

function rows.named(name)
  if name == "games" then return games end
  if name == "scenes" then return scenes end
  local found = {}
  for _, row in ipairs(all) do
    if row[1] == name then found[#found + 1] = row end
  end
  return found
end

return rows
