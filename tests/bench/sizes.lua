-- What the named games cost. Returns, for each, { small, large, threads }: at n, at ten times that, and that on two threads.
local measure = require "bench.measure"
local LARGE_ROUNDS = 3

return function(names, n)
  local runners, games = {}, {}
  for _, name in ipairs(names) do
    local threads = measure.steer(name, n * 10, { threads = 2 })
    runners[#runners + 1] = { name, measure.steer(name, n) }
    runners[#runners + 1] = { name .. " on two threads", threads, rounds = LARGE_ROUNDS } -- first: it makes the shortcut
    runners[#runners + 1] = { "large " .. name, measure.steer(name, n * 10), rounds = LARGE_ROUNDS }
  end
  local costs = measure.costs(runners)
  for _, name in ipairs(names) do
    games[name] = { small = costs[name], large = costs["large " .. name], threads = costs[name .. " on two threads"] }
  end
  return games
end
