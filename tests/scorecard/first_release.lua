-- Lets the scenes run on a release from before `go_to`: in the open with `arrive`, and else by a field for each goal.
local scene, traffic = require "scorecard.scene", require "support.traffic"

function scene.steering(plan, group, target, solid, world)
  local function mixed(movers, way) return solid and traffic.MIXES[plan.mix](movers, way) or way end
  if plan.corridor or #plan.boxes == 0 and not plan.building then
    local mix = mixed(group, plan.hero and group:seek(target) or group:arrive(target))
    return function() group:steer(mix) end
  end
  local fields, field_of, options = {}, {}, { cell = plan.body / 4 }
  -- A field may miss a gap under a cell and twice its clearance, and the doors of rooms go down to 1.1 bodies.
  if plan.ending == "rest" and not plan.pack then options.clearance = 0.4 * plan.body end
  for m in group:movers() do
    local key = tostring(m.target)
    fields[key] = fields[key] or world:flow_field(m.target, options)
    field_of[m] = fields[key]
  end
  return function()
    for m in group:movers() do
      m:steer(mixed(m, m:follow_flow(field_of[m])))
    end
  end
end
