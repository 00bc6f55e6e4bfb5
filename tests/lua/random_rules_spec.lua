-- Seeded random functions give a Group what they give each Mover, and the same bits at every width.
-- STEER_RULES=N tries N seeds, and not the usual few.
local steer, motion, random_rule = require "steer", require "support.motion", require "support.random_rules"

local SEEDS, MEMBERS, GAIN, WIND = tonumber(os.getenv "STEER_RULES") or 120, 37, 1.25, steer.vec(0.5, -1)

local function scene(seed)
  local random = motion.generator()
  local world = steer.world { seed = seed, size = { 220, 160 }, edges = seed % 2 == 0 and "wrap" or "open" }
  world:variables { fear = 0, kind = 1, energy = 0, home = { 0, 0 } }
  world:circle({ 100, 80 }, 15)
  world:mover { position = { 120, 40 }, velocity = { 20, 10 }, fear = 0.5, kind = 2 }
  for i, m in ipairs(world:near({ 0, 0 }, 1e3, world:group { count = MEMBERS })) do
    m:set { velocity = { random(-60, 60), random(-60, 60) }, radius = random(2, 8), wheeled = i % 4 == 0 }
    m:set {
      fear = i % 5 / 10,
      kind = i % 3 + 1,
      home = m.position,
      tags = ({ { "red" }, { "blue" }, {} })[i * i % 7 % 3 + 1],
    }
  end
  return world
end

local function behavior_of(source, edge)
  return steer.behavior("rule", assert((loadstring or load)(source))(steer, edge))
end
local function parts_of(world) return world:groups()(), world:movers()() end

local function outcome_of(m, force)
  local numbers = { force.x / 100, force.y / 100, m.energy, m.home.x / 50, m.home.y / 50, m:random() }
  return { numbers = numbers, tags = m.tags }
end

-- Each goes first, so that its neighbors are as they were. Those who came near a jump are left out.
local function by_movers(world, source)
  local outcomes, bytes, nearest = {}, world:save(), nil
  local rule = behavior_of(source, function(value)
    nearest = math.min(nearest, math.abs(value))
    return value
  end)
  for i = 1, MEMBERS do
    local group, hero = parts_of(world)
    nearest = math.huge
    local outcome = outcome_of(group[i], rule(group[i], hero, GAIN, WIND))
    outcomes[i] = nearest > 1e-3 and outcome or nil
    world:restore(bytes)
  end
  return outcomes
end

describe("a random function", function()
  local compared = 0
  for seed = 1, SEEDS do
    it("gives a Group what it gives each Mover, for seed " .. seed, function()
      local plain, watched = random_rule(seed)
      local start, rule, hash = scene(seed), behavior_of(plain), nil
      local expected = by_movers(start, watched)
      for _, simd in ipairs { "off", "baseline", "avx2", "auto" } do
        local world = steer.load(start:save(), { simd = simd })
        local group, hero = parts_of(world)
        group:steer(rule(group, hero, GAIN, WIND))
        hash = hash or world:hash()
        assert.equal(hash, world:hash(), simd .. " differs for:\n" .. plain)
        for i, wanted in pairs(simd == "auto" and expected or {}) do
          local got = outcome_of(group[i], group[i].force)
          for k, number in ipairs(wanted.numbers) do
            local message = ("member %d, number %d: %g, not %g, for:\n%s"):format(i, k, got.numbers[k], number, plain)
            assert(math.abs(got.numbers[k] - number) < 1e-3 * (1 + math.abs(number)), message)
          end
          assert.same(wanted.tags, got.tags, plain)
          compared = compared + 1
        end
      end
    end)
  end

  it("is seldom left out for coming near a jump", function() assert(compared > 0.8 * SEEDS * MEMBERS, compared) end)
end)
