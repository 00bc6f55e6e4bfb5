local steer, checks = require "steer", require "support.checks"

describe("one who stands on the very end of a link", function()
  for name, def in pairs { walker = {}, ["solid one"] = { solid = true }, car = { wheeled = true, max_turn_rate = 3 } } do
    for _, options in ipairs { {}, { time = 0.5 }, { time = 0.5, capacity = 1 } } do
      it(("takes it, and the next from where it lands: a %s, %s s"):format(name, options.time or 0), function()
        for _, as_group in ipairs { false, true } do
          local world = steer.world()
          world:link({ 0, 0 }, { 1000, 0 }, options)
          world:link({ 1000, 0 }, { 2000, 0 }, options)
          local group = world:group(def)
          local mover = group:add { position = { 0, 0 } }
          local steered = as_group and group or mover
          for _ = 1, 180 do
            steered:steer(steered:go_to { 2050, 0 })
            world:update(1 / 60)
          end
          checks.below(2, mover.position:distance { 2050, 0 })
        end
      end)
    end
  end
end)

describe("the waypoint of one who is on a link", function()
  for _, time in ipairs { 2, math.huge } do
    it("is the far end, in a Group's own behavior too, with a time of " .. time, function()
      local world = steer.world()
      world:variables { next_point = { 0, 0 } }
      local link = world:link({ 1000, 0 }, { 0, 0 }, { time = time })
      local group = world:group { count = 1, position = { -20, 0 } }
      local note = steer.behavior("note", function(me) me.next_point = me.waypoint or me.position end)
      for _ = 1, 60 do
        group:steer(group:go_to { 1050, 0 } + note(group))
        world:update(1 / 60)
      end
      assert.equal(link, group[1].link)
      assert.equal(link.a, group[1].waypoint)
      assert.equal(link.a, group[1].next_point)
    end)
  end
end)
