local checks, stage, traffic = require "support.checks", require "support.stage", require "support.traffic"
local below, above = checks.below, checks.above
local function case(name, instances, test) stage(it, name, instances, test) end

-- Each steers a group by `force_of(who)`: as one Mix, or as a plain Vec for each.
local CALLS = {
  { "in a Mix", function(group, force_of) group:steer(force_of(group)) end },
  {
    "by Mover calls",
    function(group, force_of)
      for m in group:movers() do
        m:steer(force_of(m))
      end
    end,
  },
}

local LOSERS = {
  { "that is worked out and dropped", function(_, winner) return winner end },
  { "of zero weight", function(_, winner, loser) return winner + loser * 0 end },
  { "of negative weight", function(_, winner, loser) return winner + loser * -0.5 end },
  { "that is outvoted", function(_, winner, loser) return winner + loser * 0.5 end },
  { "that first passes over", function(who, winner, loser) return who:first(winner, loser) end },
  { "that prioritize has nothing left for", function(who, winner, loser) return who:prioritize(winner, loser) end },
  { "in the other branch of when", function(who, winner, loser) return who:when("afraid", winner, loser) end },
}

-- A herd flees west into a dead end. Idle ones stand between it and the threat, and each one's target is past that.
-- Returns how far east any of the herd got from where it began, the same for the idle, and how far the herd fled.
local function stampede(s, count, mix, steer_all, combine)
  s.gap(3.8, 60)
  s.box(-1, -2, 1, 4)
  local herd, idle = s.rows(s.group(), count, 12, 0, 3, 1.05), s.rows(s.group(), 9, 15.1, 0, 3, 1.05)
  local threat, began, advance = s.at(22, 0), {}, { [herd] = 0, [idle] = 0 }
  local center = herd:center()
  herd:set { tags = "afraid" }
  for i = 1, count do
    herd[i].target = s.at(30 + 2 * i, 0)
  end
  local function force_of(who) return traffic.MIXES[mix](who, combine(who, who:flee(threat) * 3)) end
  s.run(60 / s.speed, function()
    steer_all(herd, force_of)
    for m in s.world:movers() do
      began[m] = began[m] or m.x
      advance[m.group] = math.max(advance[m.group], (m.x - began[m]) / s.body)
    end
  end)
  return advance[herd], advance[idle], (center.x - herd:center().x) / s.body
end

local function check_stampede(s, count, steer_all, way, combine)
  for _, mix in ipairs { "plain", "queue" } do
    local herd, idle, fled = stampede(s.again(), count, mix, steer_all, combine)
    local story = ("with %s and the %s mix, "):format(way, mix)
    below(1.5, herd, story .. "the herd's advance")
    below(1, idle, story .. "the advance of the idle")
    above(3, fled, story .. "the way that the herd fled")
  end
end

for _, calls in ipairs(CALLS) do
  local steer_all, herds = calls[2], { { "people", 15 }, { "knights", 21 } }
  describe(calls[1] .. ",", function()
    case("a target that no behavior reads draws no one", herds, function(s, count)
      check_stampede(s, count, steer_all, "flee alone", function(_, winner) return winner end)
    end)

    for _, loser in ipairs(LOSERS) do
      case("a goal " .. loser[1] .. " draws no one", herds, function(s, count)
        for _, way in ipairs { "go_to", "arrive" } do
          check_stampede(
            s,
            count,
            steer_all,
            way,
            function(who, winner) return loser[2](who, winner, who[way](who)) end
          )
        end
      end)
    end
  end)
end

describe("a solid crowd rests where its forces balance:", function()
  for _, contest in ipairs {
    {
      "flee against go_to",
      { 0.4, 3 },
      function(s, crowd, weight) return crowd:go_to { 0, 0 } + crowd:flee({ 0, 0 }, 9 * s.body) * weight end,
    },
    {
      "flee against arrive",
      { 0.3, 0.5, 0.7, 0.9 },
      function(s, crowd, weight) return crowd:arrive({ 0, 0 }, 30 * s.body) + crowd:flee { 0, 0 } * weight end,
    },
    {
      "go_to against arrive",
      { 0.3, 0.5, 0.7, 0.9 },
      function(s, crowd, weight) return crowd:arrive({ 0, 0 }, 30 * s.body) + crowd:go_to(s.at(60, 0)) * weight end,
    },
  } do
    case(contest[1], { { "people", 10 }, { "sprites", 12 } }, function(first, count)
      local function resting_distance(weight, solid)
        local s, sum = first.again(), 0
        local crowd = s.rows(s.group(), count, -12, 0, 3, 1.3)
        crowd:set { solid = solid }
        s.run(250 / s.speed, function() crowd:steer(contest[3](s, crowd, weight)) end)
        for m in crowd:movers() do
          sum = sum + s.apart(m, { 0, 0 })
        end
        return sum / count
      end
      local last = 0
      for _, weight in ipairs(contest[2]) do
        local distance = resting_distance(weight, true)
        above(last, distance, "at a weight of " .. weight .. ", the distance")
        assert.near(resting_distance(weight, false), distance, 1.5)
        last = distance
      end
    end)
  end
end)

case(
  "one who was a ghost for a while has forgotten that it gave way",
  { { "people", 2 }, { "knights", 2 } },
  function(s)
    s.gap(1.3, 14)
    local movers = s.group()
    movers:add { position = s.at(11, 0), target = s.at(-40, 0), priority = 2 }
    local yielder = movers:add { position = s.at(6, 0), target = s.at(200, 0) }
    local function go() movers:steer(movers:go_to()) end
    assert(s.run(15, function() return go() or yielder.velocity.x < -0.4 * yielder.max_speed end), "it never gave way")
    yielder.solid = false
    s.run(25 / s.speed, go)
    yielder.solid = true
    local beside = s.at(0, -1.02)
    movers:add { position = yielder.position + beside, velocity = yielder.velocity, target = yielder.target + beside }
    s.run(1.5, function()
      go()
      above(0.92, yielder.velocity.x / yielder.max_speed, "its pace")
    end)
  end
)

describe("of two goals,", function()
  local function gather(s, count)
    local pack = s.group()
    for side = 1, 5 do
      s.rows(pack, count / 5, -6, 0, 3, 1.6, side * 2 * math.pi / 5)
    end
    return pack, s.at(0, 0), s.at(25, 10)
  end

  case("a pack settles round the heavier", { { "people", 30 }, { "sprites", 50 } }, function(s, count)
    local pack, near, far = gather(s, count)
    s.run(
      120 / s.speed,
      function() pack:steer(traffic.MIXES.plain(pack, pack:arrive(near) + pack:arrive(far) * 1e-6)) end
    )
    below(1, s.apart(pack:center(), near), "its center's distance")
    for m in pack:movers() do
      assert.is_true(m.arrived)
    end
  end)

  case("those who arrive do so at the one that first chose", { { "people", 30 }, { "sprites", 50 } }, function(s, count)
    local pack, near, far = gather(s, count)
    local arrivals = 0
    s.run(80 / s.speed, function()
      pack:steer(traffic.MIXES.plain(pack, pack:first(pack:arrive(near), pack:arrive(far))))
      for m in pack:movers() do
        if m.arrived then
          arrivals = arrivals + 1
          below(math.sqrt(count) + 2, s.apart(m, near), "its distance")
        end
      end
    end)
    above(count, arrivals)
  end)
end)
