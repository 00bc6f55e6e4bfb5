local steer, checks, files = require "steer", require "support.checks", require "support.files"
local everything, scene, fails = require "support.everything", require "support.scene", checks.fails
local EXPECTED = files.read("tests/fixtures/everything.hash"):match "%x+"

describe("determinism", function()
  it("holds for a queue of which only some are solid", function()
    local hashes = {}
    for i, simd in ipairs { "off", "auto" } do
      local world = steer.world { simd = simd }
      local group = world:group { count = 4, area = { 0, 0, 30, 30 }, solid = true }
      group[2].solid = false
      for _ = 1, 3 do
        group:steer(group:queue(group:seek { 150, 150 }))
        world:update(1 / 60)
      end
      hashes[i] = world:hash()
    end
    assert.equal(hashes[1], hashes[2])
  end)

  for _, simd in ipairs { "auto", "avx2", "baseline", "off" } do
    it(
      "gives the expected hash with simd " .. simd,
      function() assert.equal(EXPECTED, everything.run(everything.new(simd), everything.TICKS)) end
    )
  end

  it("is tried on a scene whose march gets far, and whose priorities say who has the way", function()
    local function ends(sign)
      local world, groups = everything.new(), {}
      for group in world:groups() do
        table.insert(groups, 1, group)
      end
      local rivals, squad = groups[4], groups[5]
      for m in rivals:movers() do
        m.priority = sign * m.priority
      end
      everything.run(world, everything.TICKS / 2) -- by the end they are all through, whoever had the way
      local midway = rivals:center().x
      everything.run(world, everything.TICKS / 2)
      return midway, squad:center():distance { 260, 290 }
    end
    local rivals, march_left = ends(1)
    checks.below(120, march_left)
    checks.above(rivals + 40, (ends(-1)))
  end)

  it("is not swayed by watching, searching or sampling", function()
    local world = everything.new()
    for tick = 1, everything.TICKS do
      world:watch(world:near({ tick * 2, 200 }, 30 + tick)[1])
      world:fields()():sample { tick, 9 }
      everything.run(world, 1)
    end
    assert.equal(EXPECTED, world:hash())
  end)
end)

describe("snapshots", function()
  it("go on bit for bit, restored or loaded", function()
    local world = everything.new()
    everything.run(world, 100)
    local bytes = world:save()
    assert.equal(EXPECTED, everything.run(world, everything.TICKS - 100))
    world:restore(bytes)
    assert.equal(EXPECTED, everything.run(world, everything.TICKS - 100))
    assert.equal(EXPECTED, everything.run(steer.load(bytes, { simd = "off", threads = 2 }), everything.TICKS - 100))
  end)

  it("go on bit for bit from the middle of a tick, under a loop of Mover calls", function()
    local function run(world, from)
      for i = from, 900 do
        local m = world:groups()()[i % 300 + 1]
        m:steer(m:separate(30) + m:avoid_movers() + m:arrive { 100, 100 })
        m:update(1 / 30)
        if i == 450 and from == 1 then
          assert.equal(run(steer.load(world:save()), 451), run(world, 451))
          return
        end
      end
      return world:hash()
    end
    local world = steer.world { size = { 400, 400 } }
    world:group { count = 300, solid = true }
    run(world, 1)
  end)

  it("bring old handles back, and end later ones", function()
    local world = steer.world()
    local group, rock = world:group { count = 2 }, world:circle({ 9, 9 }, 1)
    local m, bytes = group[1], world:save()
    group:remove()
    rock:remove()
    local later, extra = world:mover(), world:group({ count = 2 })[2]
    collectgarbage()
    world:restore(bytes)
    assert.same({ true, true, false, false }, { m.alive, rock.alive, later.alive, extra.alive })
    assert.is_true(rawequal(m, group[1]) and rawequal(rock, world:obstacles()()))
    group:remove()
    assert.equal(later.id, world:mover().id)
    assert.is_false(later.alive)
  end)

  it("keep handles apart through any number of rollbacks", function()
    local world = steer.world()
    local empty, first = world:save(), world:mover()
    local with_first = world:save()
    for _ = 1, 65534 do
      world:restore(empty)
      world:mover()
    end
    world:restore(with_first)
    assert.is_true(rawequal(first, world:find(first.id)))
    local late = world:mover() and world:save()
    world:restore(late)
    local undone = world:mover()
    world:restore(late)
    world:mover()
    assert.is_false(undone.alive)
  end)

  it("are refused with the cause when cut, damaged or newer", function()
    local world = everything.new()
    local bytes, hash = world:save(), everything.run(world, 1)
    fails("not a snapshot", function() world:restore "" end)
    fails("not a snapshot", function() steer.load(("x"):rep(99)) end)
    fails("newer Steer", function() world:restore(bytes:sub(1, 8) .. "\4" .. bytes:sub(10)) end)
    fails("damaged", function() world:restore(bytes .. "\n") end)
    for size = 1, #bytes - 1, 97 do
      fails("cut short", function() world:restore(bytes:sub(1, size)) end)
      local at = math.max(size, 21)
      fails(
        "checksum",
        function() world:restore(bytes:sub(1, at - 1) .. string.char((bytes:byte(at) + 128) % 256) .. bytes:sub(at + 1)) end
      )
    end
    assert.equal(hash, world:hash())
  end)

  it("let a live scene restart in its host's world", function()
    local world = steer.world()
    local own = world:mover()
    local live, save = scene.open({ ["game/scene.lua"] = scene.counting(1) }, { world = world })
    assert.is_true(live:restart())
    assert.same({ world, 2, true }, { live.world, world:stats().movers, own.alive })
    save("scene.lua", "return { update = print, setup = function(world) world:group { count = 9 } error 'no' end }")
    local hash = world:hash()
    assert.is_false(live:restart())
    assert.same({ hash, true }, { world:hash(), live.state.m.alive })
  end)
end)

describe("a handle from another world's snapshot", function()
  it("never names a new thing after an earlier one is restored", function()
    for restores = 0, 4 do
      local source, world = steer.world(), steer.world()
      local empty = source:save()
      for _ = 1, restores do
        source:restore(empty)
      end
      source:mover()
      world:restore(source:save())
      local held = world:nearest { 0, 0 }
      for _ = 1, 4 do
        world:restore(empty)
        world:mover()
        assert.is_false(held.alive)
      end
    end
  end)
end)
