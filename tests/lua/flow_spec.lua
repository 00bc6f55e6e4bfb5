local checks, stage, traffic = require "support.checks", require "support.stage", require "support.traffic"
local steer, files = require "steer", require "support.files"
local below = checks.below
local function case(name, instances, test) stage(it, name, instances, test) end

-- The time that all take to come within `reach` of their targets, over that of a straight walk.
local function delay(s, crowd, mix, reach)
  local straight, took = 0, 0
  for m in crowd:movers() do
    straight = straight + (s.apart(m, m.target) - reach) / s.speed
  end
  local finished = s.walk(4 * straight / #crowd + 30, crowd, mix, crowd:go_to(), function(m)
    took = took + s.dt
    return s.apart(m, m.target) < reach
  end)
  return finished and took / straight
end

describe("where there is room,", function()
  it("four who stand grazing each other along a wall walk on", function()
    local world = steer.load(files.read "tests/fixtures/graze.snapshot")
    local four = world:groups()()
    local began = four:center().x
    for _ = 1, 60 do
      four:steer(traffic.MIXES.plain(four, four:go_to()))
      world:update(1 / 30)
    end
    checks.above(100, four:center().x - began)
  end)

  case("thin streams cross without balling up", {
    { "people", 320, arms = 4, abreast = 5 },
    { "cattle", 300, arms = 3, abreast = 6 },
  }, function(s, count, streams)
    local crowd = s.group()
    for arm = 1, streams.arms do
      local turn, first = 0.3 + 2 * math.pi * arm / streams.arms, #crowd + 1
      s.rows(crowd, count / streams.arms, -14, 0, streams.abreast, 3, turn)
      for i = first, #crowd do
        crowd[i].target = s.at(75, 0):rotate(turn)
      end
    end
    below(1.35, delay(s, crowd, "plain", 4), "the time over a straight walk")
  end)

  case("a sparse queue for a far point keeps its pace", {
    { "people", 150, abreast = 5 },
    { "knights", 160, abreast = 4 },
  }, function(s, count, column)
    local crowd = s.rows(s.group(), count, 0, 0, column.abreast, 3.5, 2)
    crowd:set { target = s.at(30, 0):rotate(2) }
    below(1.2, delay(s, crowd, "queue", 4), "the time over a straight walk")
  end)

  case("a wide crowd takes a U-turn nearly as fast as a straight road", {
    { "people", 130, width = 13 },
    { "sprites", 170, width = 15 },
  }, function(s, count, road)
    local width, long = road.width, 40
    local function start(t) return t.rows(t.group(), count, -18, -width / 2 - 0.5, math.floor(width / 1.6), 1.6) end
    local straight = s.again()
    straight.box(-99, -width - 1.5, 300, 1)
    straight.box(-99, -0.5, 300, 1)
    local crowd, finish = start(straight), (math.pi * (width + 1) / 2 + 20) * s.body
    local way = crowd:go_to(s.at(150, -width / 2), { arrive = false })
    local unbent = straight.walk(150 / s.speed, crowd, "plain", way, function(m) return m.x > finish end)

    s.box(-99, -width - 1.5, 100 + width, 1)
    s.box(-99, -0.5, 99, 1)
    s.box(-99, width + 0.5, 100 + width, 1)
    s.box(width, -width - 1, 1, 2 * width + 2)
    crowd = start(s)
    way = crowd:go_to(s.at(-long, width / 2), { arrive = false })
    local bent = s.walk(600 / s.speed, crowd, "plain", way, function(m) return m.y > 0 and m.x < -20 * s.body end)
    below(1.3, bent and bent / unbent, "the time over that on the straight")
  end)
end)

describe("where they must take turns,", function()
  case("those who were served get out of a crowd briskly", { { "people", 170 }, { "cattle", 130 } }, function(s, count)
    local crowd, served = s.group(), {}
    for side = 1, 5 do
      s.rows(crowd, count / 5, -8, 0, 3, 3, side * 2 * math.pi / 5)
    end
    crowd:set { target = { 0, 0 } }
    local allowed = (25 + 1.6 * count) / s.speed
    local took = s.walk(2 * allowed, crowd, "plain", crowd:go_to(), function(m)
      local out = s.apart(m, { 0, 0 })
      if out < 1.25 and not served[m] then
        served[m], m.target = true, s.at(45, 0):rotate(m.id)
      end
      return served[m] and out > 18
    end)
    below(allowed, took, "the time")
  end)

  case("two queues share a bridge one wide", {
    { "knights", 24, width = 1.2, length = 8 },
    { "people", 32, width = 1.15, length = 6 },
  }, function(first, count, bridge)
    local function cross(s, sides)
      s.gap(bridge.width, bridge.length)
      local crowd = s.group()
      for _, side in ipairs(sides) do
        local from = #crowd + 1
        s.rows(crowd, count / 2, side > 0 and -2 or -2 - bridge.length, 0, 4, 1.8, side > 0 and 0 or math.pi)
        for i = from, #crowd do
          crowd[i].target = s.at(bridge.length / 2 + 18 * side, 0)
        end
      end
      return s.walk(900 / s.speed, crowd, "queue", crowd:go_to(), function(m) return s.apart(m, m.target) < 5 end)
    end
    local in_turn = cross(first.again(), { 1 }) + cross(first.again(), { -1 })
    for seed = 1, 8 do
      local took = cross(first.again(seed), { 1, -1 })
      below(2.1, took and took / in_turn, "the time over that of one squad after the other")
    end
  end)

  case("one who meets two abreast is not walked back down the hall", {
    { "people", 3 },
    { "cattle", 3 },
  }, function(first)
    for width = 2.2, 2.71, 0.1 do
      for offset = -0.3, 0.31, 0.15 do
        local s = first.again()
        s.gap(width, 60)
        local three, gained = s.group(), 0
        local one = three:add { position = s.at(25, offset), target = s.at(57, 0) }
        three:add { position = s.at(42, 0.55), target = s.at(6, 0) }
        three:add { position = s.at(42, -0.55), target = s.at(6, 0) }
        assert(s.walk(150 / s.speed, three, "queue", three:go_to(), function(m)
          if m == one then
            gained = math.max(gained, m.x)
            below(6.25, (gained - m.x) / s.body, "the way back")
          end
          return s.apart(m, m.target) < 2
        end))
      end
    end
  end)

  case("none is pressed into another beside a wall", { { "people", 56 }, { "cattle", 70 } }, function(first, count)
    for seed = 1, 20 do
      local s = first.again(seed)
      s.box(-4, 0, 8, 50)
      local crowd = s.rows(s.group(), count / 2, -7, 2, 4, 1.6)
      s.rows(crowd, count / 2, -7, -2, 4, 1.6, math.pi)
      for m in crowd:movers() do
        m.target = s.at(m.x < 0 and 40 or -40, 12)
      end
      local steering, deepest = traffic.MIXES.queue(crowd, crowd:go_to()), 0
      s.run(55 / s.speed, function()
        crowd:steer(steering)
        for _, m in ipairs(s.world:near({ 0, 0 }, 7 * s.body)) do
          deepest = math.max(deepest, 1 - s.apart(m, m:nearest()))
        end
      end)
      below(0.06, deepest, "the overlap")
    end
  end)
end)
