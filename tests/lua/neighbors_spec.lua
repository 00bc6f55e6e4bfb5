local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local behaviors = require "support.behaviors"
local SIZE = steer.vec(400, 300)

local function random_world(edges, simd, seed)
  local random, world = motion.generator(seed), steer.world { size = SIZE, edges = edges, simd = simd }
  local cast = behaviors.cast(world, steer.vec(150, 100), 30, { count = 60, velocity = { 30, -20 } })
  local group = world:group()
  for i = 1, 203 do
    group:add {
      position = { random(0, SIZE.x), random(0, SIZE.y) },
      velocity = { random(-80, 80), random(-80, 80) },
      radius = random(1, 9),
      max_speed = random(60, 160),
      mass = random(0.5, 3),
      target = i % 3 == 0 and cast.other or i % 3 == 1 and { random(0, 400), 9 },
    }
  end
  return world, group, cast
end

local function offset(world, from, to)
  local x, y = (to.position - from.position):unpack()
  if world.edges ~= "wrap" then return steer.vec(x, y) end
  return steer.vec((x + SIZE.x / 2) % SIZE.x - SIZE.x / 2, (y + SIZE.y / 2) % SIZE.y - SIZE.y / 2)
end

local function brute_force(world, m, range, options, term)
  local sum = steer.vec(0, 0)
  for other in (options.among or world):movers() do
    local to = offset(world, m, other)
    local seen = not options.fov or motion.turn(m.heading, to:angle()) <= options.fov / 2
    if other ~= m and to:length() < range and seen then sum = sum + term(to, other) end
  end
  if sum:length() == 0 then return sum end
  return ((sum:unit() * m.max_speed - m.velocity) / m.reaction_time):limit(m.max_force)
end

local TERMS = {
  separate = function(to) return -to / to:dot(to) end,
  align = function(_, other) return other.velocity end,
  cohere = function(to) return to end,
}

for _, edges in ipairs { "open", "wrap" } do
  describe("with " .. edges .. " edges", function()
    for _, name in ipairs(behaviors.names) do
      it(name .. " is the same for a Mover and a Group, on every path", function()
        local bits = {}
        for _, simd in ipairs { "off", "baseline", "avx2", "auto" } do
          local world, group, cast = random_world(edges, simd, #name)
          local singles = {}
          for i = 1, #group do
            singles[i] = behaviors.calls[name](group[i], cast)
          end
          group:steer(behaviors.calls[name](group, cast))
          for i = 1, #group do
            checks.below(1e-4 * 480, group[i].force:distance(singles[i]), simd)
            checks.below(480.01, singles[i]:length())
            bits[i] = bits[i] or group[i].force
            assert.equal(bits[i], group[i].force)
          end
          world:clear_forces()
        end
      end)
    end

    for name, term in pairs(TERMS) do
      it(name .. " agrees with a search of all pairs", function()
        local world, group, cast = random_world(edges, "auto", 7)
        for range, options in pairs { [25] = {}, [60] = { fov = 2 }, [140] = { among = cast.others } } do
          group:steer(group[name](group, range, options))
          for m in group:movers() do
            checks.below(0.2, m.force:distance(brute_force(world, m, range, options, term)))
          end
          world:clear_forces()
        end
      end)
    end

    it("sees everyone as they stand, while a loop moves, adds and removes them", function()
      local world, group = random_world(edges, "auto", 3)
      local random = motion.generator()
      for _ = 1, 3 do
        for m in group:movers() do
          local force = m:cohere(35)
          checks.below(0.2, force:distance(brute_force(world, m, 35, {}, TERMS.cohere)))
          m:steer(force)
          m:update(0.05)
          if random() < 0.1 then m.position = { random(0, 400), random(0, 300) } end
          if random() < 0.1 then group:add { position = m.position + { 1, 2 } } end
          if random() < 0.1 then m:remove() end
        end
      end
    end)

    it("finds the nearest of a group from afar, as it moves", function()
      local world, random = steer.world { size = SIZE, edges = edges }, motion.generator()
      for _, area in ipairs { { 0, 0, 60, 300 }, { 330, 250, 70, 50 }, { 0, 0, 400, 12 } } do
        local group = world:group { count = 700, area = area, velocity = { 20, -30 } }
        for _ = 1, 60 do
          local point, least = { position = steer.vec(random(-99, 499), random(-99, 399)) }, math.huge
          for m in group:movers() do
            least = math.min(least, offset(world, point, m):length())
          end
          assert.near(least, offset(world, point, world:nearest(point.position, group)):length(), 1e-3)
          group[math.floor(random(1, 700))]:update(random(0, 0.2))
        end
      end
    end)

    it("finds those near, nearest first", function()
      local world, group, cast = random_world(edges, "auto", 5)
      for i, radius in ipairs { 0, 20, 90, 1000 } do
        local center, expected = group[i], {}
        for m in world:movers() do
          if offset(world, center, m):length() <= radius then expected[#expected + 1] = m end
        end
        table.sort(
          expected,
          function(a, b) return offset(world, center, a):length() < offset(world, center, b):length() end
        )
        assert.same(expected, world:near(center, radius))
        assert.equal(expected[2] or center:nearest(), center:nearest())
        assert.equal(#expected - 1, #center:near(radius))
        assert.equal(world:near(center, 1000, cast.others)[1], world:nearest(center, cast.others))
      end
      assert.is_nil(steer.world():nearest { 0, 0 })
    end)
  end)
end

it("queue is the same for a Mover and a Group when two in front are equally near", function()
  for _, side in ipairs { 1, -1 } do
    local group = steer.world():group { count = 80, area = { 100, -200, 400, 400 } }
    local m = group:add { position = { 0, 0 } }
    group:add { position = { 20, 10 * side } }
    group:add { position = { 20, -10 * side } }
    local single = m:queue { 0, 400 }
    group:steer(group:queue { 0, 400 })
    checks.below(0.05, single:distance(m.force))
  end
end)

for _, gap in ipairs { 0.1, 1, 7.3, 32 } do
  describe("on a lattice " .. gap .. " apart", function()
    for _, name in ipairs { "separate", "align", "cohere", "avoid_movers", "queue", "follow_leader" } do
      it(name .. " is the same for a Mover and a Group", function()
        local group = steer.world():group { radius = gap * 0.45, max_speed = gap * 2, max_force = gap * 4 }
        for i = 0, 224 do
          local x, y = i % 15 - 7, math.floor(i / 15) - 7
          group:add { position = { (x + 9) * gap, (y + 9) * gap }, velocity = { -y * gap / 7, x * gap / 7 } }
        end
        local argument = TERMS[name] and 2.4 * gap or name ~= "avoid_movers" and { gap, 0 } or nil
        group:steer(group[name](group, argument))
        for m in group:movers() do
          checks.below(1e-4 * m.max_force, m.force:distance(m[name](m, argument)))
        end
        if TERMS[name] then checks.below(1e-3 * gap, group[113].force:length(), "the force in the middle") end
      end)
    end
  end)
end

-- A Group's search leaves out those who cannot matter, by several rules. A Mover's has none of them.
describe("a Group's search leaves out no one who matters", function()
  local function wants_on(m) return m:seek { 900, 300 } end
  local MIXES = {
    avoid_movers = function(m) return m:avoid_movers() end,
    queue = function(m) return m:queue(wants_on(m)) end,
    ["both in one pass"] = function(m) return m:queue(wants_on(m)) + m:avoid_movers { range = 40 } end,
    flocking = function(m) return m:separate(30) + m:align(32) + m:cohere(34) end,
  }
  local CROWDS = {
    ["under way"] = { side = 400, moving = 1, largest = 5 },
    ["that is dense"] = { side = 120, moving = 1, largest = 5 },
    ["that stands, but for a few"] = { side = 400, moving = 0.05, largest = 5 },
    ["of many sizes"] = { side = 900, moving = 1, largest = 60 },
  }

  for crowd_name, crowd in pairs(CROWDS) do
    for mix_name, mix in pairs(MIXES) do
      it(("for %s, in a crowd %s"):format(mix_name, crowd_name), function()
        for _, simd in ipairs { "off", "baseline", "auto" } do
          local random, world = motion.generator(), steer.world { simd = simd }
          local group, singles, moved = world:group { max_speed = 20, max_force = 80 }, {}, 0
          for _ = 1, 601 do
            group:add {
              position = { random(0, crowd.side), random(0, crowd.side) },
              radius = 3 * (crowd.largest / 3) ^ random() ^ 4,
            }
          end
          group:steer(group:queue(wants_on(group))) -- as only those who queue count for a throng
          world:update(1 / 60)
          for i = 1, #group do
            group[i].heading = random(0, 7)
            group[i].velocity = steer.vec(random() < crowd.moving and 18 or 0, 0):rotate(random(0, 7))
          end
          for i = 1, #group do
            singles[i] = mix(group[i])
          end
          group:steer(mix(group))
          for i = 1, #group do
            checks.below(0.05, group[i].force:distance(singles[i]), simd)
            moved = moved + (singles[i]:length() > 0 and 1 or 0)
          end
          checks.above(10, moved)
        end
      end)
    end
  end
end)

it("avoid_movers is the same for a Mover and a Group, however many have settled and look for no one", function()
  for _, walkers in ipairs { 4, 60, 400 } do
    local world = steer.world()
    local group = world:group { count = 60, area = { 0, 0, 90, 90 }, radius = 4, solid = true, target = { 45, 45 } }
    local function mix(m) return m:arrive() + m:avoid_movers() * 1.5 end
    for _ = 1, 600 do
      group:steer(mix(group))
      world:update(1 / 60)
    end
    local random, singles = motion.generator(), {}
    for i = 1, walkers do
      local way = steer.vec(1, 0):rotate(i)
      group:add { position = way * random(60, 60 + walkers) + { 45, 45 }, velocity = way * -80, target = way * -500 }
    end
    for i = 1, #group do
      singles[i] = group[i]:avoid_movers()
    end
    group:steer(group:avoid_movers())
    for i = 1, #group do
      checks.below(i <= 60 and 1e-9 or 0.05, group[i].force:distance(i <= 60 and { 0, 0 } or singles[i]))
    end
  end
end)

describe("a search for neighbors in extreme crowds", function()
  it("keeps memory small for two clusters a million apart", function()
    local world = steer.world()
    local a, b =
      world:group { count = 1000, area = { 0, 0, 20, 20 } }, world:group { count = 1000, area = { 1e6, 1e6, 20, 20 } }
    a:steer(a:separate(1))
    checks.above(0, b[1]:separate(2):length())
    assert.equal(world:near(a[1], 2e6, b)[1], a[1]:nearest(b))
    assert.equal(a[1]:near(9)[1], a[1]:nearest())
    checks.below(400 * 2000, world:stats().memory)
  end)

  it("parts 10,000 on one spot without a drift, in little memory", function()
    local world = steer.world()
    local group = world:group { count = 10000, position = { 0, 0 } }
    for _ = 1, 30 do
      local single = group[7]:separate(10)
      group:steer(group:separate(10))
      checks.below(0.05, single:distance(group[7].force))
      world:update(1 / 60)
    end
    checks.above(10, group[7].position:length())
    checks.below(5, group:center():length())
    checks.below(300 * 10000, world:stats().memory)
  end)
end)
