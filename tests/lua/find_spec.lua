local steer, checks = require "steer", require "support.checks"

local MAKERS = {
  Mover = function(world) return world:mover() end,
  Group = function(world) return world:group() end,
  Obstacle = function(world) return world:circle({ 50, 50 }, 5) end,
  Tiles = function(world) return world:tiles { cell = 8, rows = { "..#" } } end,
  Path = function(world) return world:path { { 0, 0 }, { 9, 9 } } end,
  FlowField = function(world) return world:flow_field { 9, 9 } end,
  Link = function(world) return world:link({ 0, 0 }, { 9, 9 }) end,
}

describe("world:find", function()
  it("tells kinds apart that have one id, and takes a Mover by default", function()
    local world, made = steer.world(), {}
    for name, make in pairs(MAKERS) do
      made[name] = make(world)
    end
    for name, thing in pairs(made) do
      assert.equal(made.Mover.id, thing.id)
      assert.is_true(rawequal(thing, world:find(thing.id, name)))
      assert.equal(name, steer.type(steer.load(world:save()):find(thing.id, name)))
    end
    assert.equal(made.Mover, world:find(made.Link.id))
    assert.equal(made.Mover, world:find(made.Link.id, nil))
  end)

  for name, make in pairs(MAKERS) do
    it("finds no " .. name .. " by a stale or impossible id", function()
      local world = steer.world()
      local old = make(world)
      local id, bytes = old.id, world:save()
      for _, wrong in ipairs { id + 0.5, -id, 0, 1, id + 1, id + 2 ^ 24, id + 2 ^ 48, 2 ^ 53, 2 ^ 64, 1e300 } do
        assert.is_nil(world:find(wrong, name))
      end
      old:remove()
      local new = make(world)
      assert.is_nil(world:find(id, name))
      assert.equal(new, world:find(new.id, name))
      world:restore(bytes)
      assert.equal(old, world:find(id, name))
      assert.is_nil(world:find(new.id, name))
    end)
  end

  it("suggests the type that was meant", function()
    local world = steer.world()
    checks.fails("unknown type 'group'; did you mean 'Group'?", function() world:find(1, "group") end)
    checks.fails("did you mean 'FlowField'?", function() world:find(0.5, "flow_field") end)
    checks.fails("unknown type 'Vec'", function() world:find(1, "Vec") end)
    checks.fails("a type is a name such as 'Mover', got number", function() world:find(1, 2) end)
    checks.fails("'id' must be a finite number", function() world:find(0 / 0, "Link") end)
  end)
end)
