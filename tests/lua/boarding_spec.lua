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
