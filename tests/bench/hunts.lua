-- How often a hunter with `go_to` catches one who runs from it.
local hunts, measure, report = require "support.hunts", require "bench.measure", require "bench.report"
local DISTANCE, SECONDS = 300, 60
local DUNGEONS = {
  { "25 rooms, 7 tiles wide; half the spare doors", 5, 8, 2, 0.5 },
  { "64 rooms, 3 tiles wide; two in five", 8, 4, 1, 0.4 },
  { "25 rooms, 6 tiles wide; one in five", 5, 7, 1, 0.2 },
}
local WAYS = {
  function(m, hunter) return m:escape(hunter, DISTANCE) end,
  function(m, hunter) return m:flee(hunter, DISTANCE) + m:avoid_obstacles() end,
  function(m, hunter) return m:hide(hunter) end,
}

return function(smoke)
  local count = smoke and 1 or 40
  report.heading(("caught within a minute, of %d"):format(count), "hunter's speed", "`escape`", "`flee`", "`hide`")
  for _, dungeon in ipairs(DUNGEONS) do
    measure.progress(dungeon[1])
    for _, odds in ipairs { 1, 0.9 } do
      local caught = { 0, 0, 0 }
      for seed = 1001, 1000 + count do
        local rows = hunts.dungeon(seed, table.unpack(dungeon, 2))
        for i, way in ipairs(WAYS) do
          caught[i] = caught[i] + (hunts.is_caught(rows, seed, odds, SECONDS, way) and 1 or 0)
        end
      end
      measure.progress ""
      report.row(dungeon[1], odds .. "×", table.unpack(caught))
    end
  end
end
