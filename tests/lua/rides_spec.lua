local steer, checks, floors = require "steer", require "support.checks", require "support.floors"
local traffic, vec = require "support.traffic", steer.vec
local all, is_home, play = floors.all, floors.is_home, floors.play

describe("a link", function()
  local function rider(options)
    local world = floors.world(2)
    local link, m =
      world:link({ 300, 100 }, { 500, 300 }, options), world:mover { position = { 250, 100 }, solid = true }
    play(world, 2, function()
      m:steer(m:go_to { 700, 300 })
      return m.link
    end)
    return world, link, m
  end

  it("carries a mover from end to end in its time, touching nothing", function()
    local world, link, m = rider { time = 2 }
    local bystander = world:mover { position = { 350, 150 }, solid = true }
    assert.equal(link, m.link)
    assert.near(2, play(world, 3, function() return not m.link end), 0.05)
    checks.below(1, m.position:distance(link.b))
    assert.equal(vec(350, 150), bystander.position)
  end)

  it("holds a mover until it is landed, if its time is endless", function()
    local world, link, m = rider { time = math.huge }
    play(world, 11, function(time) return time > 10 end)
    assert.equal(link, m.link)
    m:land()
    assert.same({ link.b }, { m.position, m.link })
  end)

  it("strands no one when it is closed or removed", function()
    for _, undo in ipairs { function(link) link.open = false end, function(link) link:remove() end } do
      local world, link, m = rider { time = 2 }
      undo(link)
      play(world, 6, function()
        m:steer(m:go_to { 700, 300 })
        return m.arrived
      end)
      checks.below(2, m.position:distance { 700, 300 })
    end
  end)

  it("has room again when its rider is removed", function()
    local world, link, m = rider { time = math.huge, capacity = 1 }
    local other = world:mover { position = { 250, 100 } }
    play(world, 4, function(time)
      other:steer(other:go_to { 700, 300 })
      assert.is_nil(other.link)
      return time > 3
    end)
    m:remove()
    play(world, 0.5, function()
      other:steer(other:go_to { 700, 300 })
      return other.link == link
    end)
  end)

  it("is not taken by one who only walks over its end, or whose mix wants something else", function()
    local world = floors.world(2)
    world:link({ 200, 100 }, { 600, 100 })
    local walker, coward = world:mover { position = { 100, 100 } }, world:mover { position = { 205, 100 } }
    play(world, 5, function()
      walker:steer(walker:go_to { 300, 100 })
      coward:steer(coward:go_to { 700, 100 } * 0.2 + coward:flee { 190, 100 } * 2)
      assert(walker.x < 400 and coward.x < 400)
      return walker.arrived
    end)
  end)

  it("opens to a mover that gets the tag it needs", function()
    local world = floors.world(2)
    world:link({ 200, 100 }, { 600, 100 }, { needs = "key" })
    local m = world:mover { position = { 100, 100 } }
    play(world, 10, function(time)
      m:steer(m:go_to { 700, 100 })
      if time > 4 and not m:is "key" then
        assert.is_false(m.reachable)
        m:tag "key"
      end
      return m.arrived
    end)
  end)
end)

for name, mixed in pairs(traffic.MIXES) do
  describe("with the " .. name .. " mix,", function()
    local function steer_all(world)
      local are_home = true
      for group in world:groups() do
        group:steer(mixed(group, group:go_to()))
        are_home = are_home and all(group, is_home)
      end
      return are_home
    end

    -- The most who are on a link, and the deepest overlap of the rest.
    local function watch(world, seen)
      local riders = 0
      for m in world:movers() do
        riders = riders + (m.link and 1 or 0)
        for _, other in ipairs(m:touching()) do
          seen.overlap = math.max(seen.overlap, 1 - m.position:distance(other) / (m.radius + other.radius))
        end
      end
      seen.riders = math.max(seen.riders, riders)
    end

    it("two crowds use one ladder both ways, one at a time and with no time lost", function()
      local world, seen = floors.world(2), { riders = 0, overlap = 0 }
      world:link({ 370, 100 }, { 470, 300 }, { time = 0.5, capacity = 1 })
      floors.crowd(world, 24, 150, 150, { 750, 200 })
      floors.crowd(world, 24, 600, 150, { 90, 200 })
      checks.below(
        1.4 * 48 * 0.5,
        play(world, 60, function()
          watch(world, seen)
          return steer_all(world)
        end)
      )
      assert.equal(1, seen.riders)
      checks.below(0.02, seen.overlap)
    end)

    it("they also do where its ends are in passages one body wide", function()
      local world, seen = floors.world(2), { riders = 0, overlap = 0 }
      for _, corner in ipairs { { 300, 0 }, { 300, 212 }, { 440, 0 }, { 440, 212 } } do
        world:box(corner[1], corner[2], 100, 188)
      end
      world:link({ 385, 200 }, { 455, 200 }, { time = 1, capacity = 2 })
      floors.crowd(world, 12, 150, 150, { 750, 200 })
      floors.crowd(world, 12, 600, 150, { 90, 200 })
      play(world, 90, function()
        watch(world, seen)
        return steer_all(world)
      end)
      checks.below(0.02, seen.overlap)
    end)

    for fate, undo in pairs { closed = function(link) link.open = false end, removed = function(link) link:remove() end } do
      it("those who queue for a link that is " .. fate .. " take another", function()
        local world = floors.world(2)
        local lift = world:link({ 370, 200 }, { 470, 200 }, { time = 1, capacity = 1 })
        world:link({ 50, 50 }, { 470, 50 }, { cost = 5000 })
        local crowd = floors.crowd(world, 12, 200, 150, { 750, 200 })
        play(world, 5, function(time) return steer_all(world) or time > 4 end)
        assert.is_false(all(crowd, function(m) return m.x > 400 end))
        undo(lift)
        play(world, 15, function() return steer_all(world) end)
      end)
    end

    it("some take the stairs when the queue for the lift is long", function()
      local world, walked = floors.world(2), 0
      world:link({ 370, 200 }, { 470, 200 }, { time = 2, capacity = 2 })
      local stairs, seen = world:link({ 50, 30 }, { 470, 30 }, { time = 1, cost = 100 }), {}
      local crowd = floors.crowd(world, 48, 150, 150, { 750, 200 })
      checks.below(
        0.7 * 48,
        play(world, 70, function()
          for m in crowd:movers() do
            if m.link == stairs and not seen[m] then
              seen[m], walked = true, walked + 1
            end
          end
          steer_all(world)
          return all(crowd, function(m) return m.x > 440 and not m.link end)
        end)
      )
      assert(walked > 10 and walked < 44, walked)
    end)

    it("a formation takes a lift and forms up again", function()
      local world, goal = floors.world(2), vec(700, 200)
      world:link({ 370, 100 }, { 470, 300 }, { time = 2, capacity = 4 })
      local squad = floors.crowd(world, 9, 100, 150)
      local mix = mixed(squad, squad:go_to(goal, { formation = "grid", spacing = 30 }))
      play(world, 30, function()
        squad:steer(mix)
        return all(squad, function(m) return m.arrived and m.x > 600 end)
      end)
      checks.below(8, squad:center():distance(goal))
      for m in squad:movers() do
        assert.near(30, m.position:distance(m:nearest()), 4)
      end
    end)

    it("a flow field leads a crowd up two floors", function()
      local world = floors.world(3)
      world:link({ 370, 100 }, { 470, 300 }, { time = 0.3, capacity = 2 })
      world:link({ 800, 50 }, { 1200, 350 })
      local crowd = floors.crowd(world, 30, 100, 150, { 1000, 100 })
      local mix = mixed(crowd, crowd:follow_flow(world:flow_field { 1000, 100 }))
      play(world, 30, function()
        crowd:steer(mix)
        return all(crowd, is_home)
      end)
    end)
  end)
end

it("followers of a leader who stands by a wall stay on its floor", function()
  local world = floors.world(2)
  world:link({ 370, 100 }, { 600, 300 })
  local leader = world:mover { position = { 470, 200 }, heading = 0 }
  local squad = floors.crowd(world, 12, 600, 150)
  play(world, 11, function(time)
    squad:steer(squad:keep_formation(leader, "wedge") + squad:avoid_movers())
    return time > 10
  end)
  assert.is_true(all(squad, function(m) return m.x > 440 end))
end)
