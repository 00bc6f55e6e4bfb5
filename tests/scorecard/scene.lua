-- Turns a kind, a count and a seed into a world. The seed also picks the units, the mix, the rate and how alike
-- the walkers are.
local steer, motion, traffic = require "steer", require "support.motion", require "support.traffic"
local scene = {}

local BUILDS = {
  { radius = 0.25, max_speed = 1.4, max_force = 8 }, -- people, in meters
  { radius = 8, max_speed = 120, max_force = 480 }, -- the defaults, in pixels
  { radius = 0.4, max_speed = 1.4, max_force = 8 },
  { radius = 12, max_speed = 90, max_force = 480 },
}
local RATES = { 30, 60, 20, 60, 30, 120, 45 }

function scene.plan(kind, count, seed)
  local random = motion.generator(seed * 7919 + count * 104729 + #kind.name * 1299709)
  for _ = 1, 3 do
    random()
  end
  local plan, build = kind.make(random, count), BUILDS[math.floor(seed / 2) % #BUILDS + 1]
  local variety = seed % 3 == 0 and 0.4 or 0
  plan.build, plan.body = build, 2 * build.radius
  plan.rate, plan.mix = RATES[seed % #RATES + 1], seed % 2 == 0 and "plain" or "queue"
  for _, walker in ipairs(plan.walkers) do
    walker.radius = build.radius * random(1 - variety, 1)
    walker.max_speed = build.max_speed * random(1 - variety / 2, 1 + variety / 2)
  end
  return plan
end

-- Returns the world, its walkers, and what they are bound for if that is no point.
function scene.build(plan, solid)
  local world, body, target = steer.world(), plan.body, nil
  for _, box in ipairs(plan.boxes) do
    world:box(box[1] * body, box[2] * body, box[3] * body, box[4] * body)
  end
  for _, link in ipairs(plan.links or {}) do
    world:link(
      link.a * body,
      link.b * body,
      { time = link.time * body / plan.build.max_speed, capacity = link.capacity }
    )
  end
  for _, guard in ipairs(plan.guards or {}) do
    world:mover { position = { guard[1] * body, guard[2] * body }, radius = 0.6 * body, solid = true, pinned = true }
  end
  if plan.building then
    local half = plan.building * body
    target = world:box(-half, -half, 2 * half, 2 * half)
  elseif plan.boss or plan.hero then
    target = world:mover { radius = (plan.boss or 0.6) * body, solid = true, pinned = true }
  end
  local group = world:group { max_force = plan.build.max_force, solid = solid }
  for _, walker in ipairs(plan.walkers) do
    group:add {
      position = walker.position * body,
      target = walker.goal * body,
      radius = walker.radius,
      max_speed = walker.max_speed,
    }
  end
  return world, group, target
end

-- Returns the function that steers for one tick. Walkers that are not solid pay each other no heed.
function scene.steering(plan, group, target, solid)
  local way = group:go_to(target, { arrive = not plan.hero })
  local mix = solid and traffic.MIXES[plan.mix](group, way) or way
  return function() group:steer(mix) end
end

-- Returns a function for how far a point is from a goal, by the way round the walls.
function scene.ruler(plan)
  local world, fields = scene.build(plan, false), {}
  return function(x, y, goal)
    if not world:raycast({ x, y }, goal) then return goal:distance { x, y } end
    local key = goal.x .. " " .. goal.y
    fields[key] = fields[key] or world:flow_field(goal, { clearance = plan.body / 4, cell = plan.body / 3 })
    return (select(2, fields[key]:sample { x, y }))
  end
end

return scene
