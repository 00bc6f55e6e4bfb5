-- The built-in behaviors of the workloads, written out as a game's author would.
local steer = require "steer"
local rules = {}

local function force_along(me, direction)
  return ((direction:unit() * me.max_speed - me.velocity) / me.reaction_time):limit(me.max_force)
end

rules.seek = steer.behavior("own seek", function(me, goal) return force_along(me, goal - me.position) end)

rules.evade = steer.behavior("own evade", function(me, threat)
  local away = me.position - threat.position
  local lead = steer.min(away:length() / (me.max_speed + threat.speed), 2)
  return force_along(me, away - threat.velocity * lead)
end)

local function force_along_sum(me, sum)
  if sum:length() > 0 then return force_along(me, sum) end
end

rules.separate = steer.behavior("own separate", function(me, radius)
  return force_along_sum(me, me:sum(radius, function(_, offset, distance) return -offset / (distance * distance) end))
end)

rules.align = steer.behavior("own align", function(me, radius)
  return force_along_sum(me, me:sum(radius, function(other) return other.velocity end))
end)

rules.cohere = steer.behavior("own cohere", function(me, radius)
  return force_along_sum(me, me:sum(radius, function(_, offset) return offset end))
end)

rules.orbit = steer.behavior("orbit", function(me, hero, ring)
  local inward = me:offset(hero)
  if inward:length() > 3 * ring then return me:seek(hero) end
  local pull = steer.clamp(inward:length() / ring - 1, -1, 1)
  return me:match_velocity((inward:unit():perp() * me.spin + inward:unit() * pull) * me.max_speed)
end)

return rules
