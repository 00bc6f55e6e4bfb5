-- Helpers for the specs of behaviors written in Lua.
local assert, steer = require "luassert", require "steer"
local rules = {}

-- A world with a hero, and a group whose members all differ.
function rules.scene(count, def)
  local world = steer.world(def or { size = { 400, 300 } })
  world:variables { a = 0, kind = 1, home = { 0, 0 } }
  local hero, group =
    world:mover { position = { 200, 150 }, velocity = { 30, -10 } }, world:group { count = count or 21 }
  for i = 1, #group do
    group[i]:set { velocity = { 9 * i % 70 - 30, 13 * i % 50 - 20 }, kind = i % 3 + 1, a = i / 10 }
  end
  return world, group, hero
end

function rules.near(expected, got, what)
  local gap = type(expected) == "number" and math.abs(expected - got) or expected:distance(got)
  local size = type(expected) == "number" and math.abs(expected) or expected:length()
  assert(gap <= 1e-3 + 1e-4 * size, ("%s: %s, not %s"):format(what or "it is", tostring(got), tostring(expected)))
end

-- That a Group gets what each of its Movers would, had that one gone first.
function rules.agree(rule, world, group, ...)
  local behavior, bytes, expected = steer.behavior("rule", rule), world:save(), {}
  for i = 1, #group do
    local m = group[i]
    expected[i] = { force = m.force + behavior(m, ...), a = m.a, home = m.home, tags = m.tags, heading = m.heading }
    world:restore(bytes)
  end
  group:steer(behavior(group, ...))
  for i, wanted in ipairs(expected) do
    for _, key in ipairs { "force", "a", "home", "heading" } do
      rules.near(wanted[key], group[i][key], ("%s of member %d"):format(key, i))
    end
    assert.same(wanted.tags, group[i].tags)
  end
  world:clear_forces()
end

-- Runs the body of a function that is on the second line of "rule.lua".
function rules.compile(body)
  local source = "local steer, outside, count = ...; return function(me, hero, ...)\n" .. body .. "\nend"
  return assert((loadstring or load)(source, "@rule.lua"))(steer, { 10, 20, 30, speed = 2 }, 0)
end

return rules
