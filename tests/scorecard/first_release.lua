-- Lets the scenes run on a release from before `go_to`: in the open with `arrive`, and else by a field for each goal.
local scene, traffic = require "scorecard.scene", require "support.traffic"

function scene.steering(plan, group, target, solid, world)
  local function mixed(movers, way) return solid and traffic.MIXES[plan.mix](movers, way) or way end
  if plan.corridor or #plan.boxes == 0 and not plan.building then
    local mix = mixed(group, plan.hero and group:seek(target) or group:arrive(target))
    return function() group:steer(mix) end
  end
  local fields, field_of = {}, {}
  for m in group:movers() do
    local key = tostring(m.target)
    fields[key] = fields[key] or world:flow_field(m.target, { cell = plan.body / 4 })
    field_of[m] = fields[key]
  end
  return function()
    for m in group:movers() do
      m:steer(mixed(m, m:follow_flow(field_of[m])))
    end
  end
end
