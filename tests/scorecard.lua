-- The scorecard of crowd quality: seeded scenes of each kind, and the same measures on all.
local steer, kinds = require "steer", require "scorecard.kinds"
local scene, play = require "scorecard.scene", require "scorecard.play"
if not pcall(function() assert(steer.world():group().go_to) end) then require "scorecard.first_release" end

local scorecard = { kinds = kinds }

-- Lower is better. A figure is worse than another if it is over by a share, and by `noise` as well.
scorecard.MEASURES = {
  { key = "locks", title = "locks", noise = 0, sum = true },
  { key = "time", title = "time", noise = 0 },
  { key = "bumps", title = "bumps", noise = 0.02 },
  { key = "overlap", title = "overlap, %", noise = 0.5, worst = true },
  { key = "backward", title = "backward", noise = 0.1 },
  { key = "flips", title = "flips", noise = 0.01 },
  { key = "off_center", title = "off center", noise = 0.1 },
}

-- The count of each scene; its place in the list is its seed.
scorecard.SETS = {
  quick = { 40, 60, 12, 30, 2, 24, 50, 80, 150, 200, 5, 8, 100, 16 },
  large = { 40, 60, 12, 30, 2, 24, 50, 80, 150, 200, 5, 8, 100, 16, 20, 400, 70, 120, 36, 3, 250, 48, 10, 1000 },
}

-- Returns the kind's figure for each measure that applies to it. `each(plan, measures, walkers)` sees every scene.
function scorecard.score(kind, counts, each)
  local figures = {}
  for seed, count in ipairs(counts) do
    local plan = scene.plan(kind, count, seed)
    local measures, walkers = play(plan, each)
    if each then each(plan, measures, walkers) end
    for _, measure in ipairs(scorecard.MEASURES) do
      local value, so_far = measures[measure.key], figures[measure.key] or 0
      figures[measure.key] = value
        and (measure.worst and math.max(so_far, value) or so_far + value / (measure.sum and 1 or #counts))
    end
  end
  return figures
end

function scorecard.is_worse(measure, figure, than, share) return figure > than * (1 + share) + measure.noise end

return scorecard
