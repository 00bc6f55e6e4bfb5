-- Wolves hunt when they are hungry. A sheep that sees one takes fright, and fear runs through the flock.
local SHEEP, WOLVES, ELBOW_ROOM = 900, 5, 16
local SIGHT, EARSHOT, CONTAGION, CALMING = 70, 26, 0.88, 0.35
local APPETITE, SCENT, BITE = 0.14, 400, 9

local steer = require "steer"
local scene = { title = "Predators and prey", world = { size = { 1280, 720 }, edges = "wrap" } }
scene.help = "Sheep turn pink with fear, and wolves red with hunger. Press f, and click one."

local graze = steer.behavior("graze", function(me, dt)
  local wolf = me:nearest("hunting", SIGHT)
  local alarmed = me:total(EARSHOT, function(other) return other.fear > me.fear and 1 or nil end)
  local heard = me:total(EARSHOT, function(other) return other.fear > me.fear and other.fear or nil end)
  me.fear = wolf and 1 or steer.max(me.fear - CALMING * dt, CONTAGION * heard / steer.max(alarmed, 1), 0)
  if wolf then return me:evade(wolf) end
  local stampede = me:sum(EARSHOT, function(other) return other.velocity * (other.fear + 0.05) end)
  local way = (stampede:unit() + me:wander():unit() * 0.6):unit()
  return me:match_velocity(way * me.max_speed * steer.lerp(0.12, 1, me.fear))
end)

-- Softer than `separate`, which is at full strength or off, and would make a calm flock tremble.
local keep_apart = steer.behavior("keep apart", function(me)
  return me:sum(ELBOW_ROOM, function(_, offset, distance) return offset:unit() * (distance / ELBOW_ROOM - 1) end) * 500
end)

local hunt = steer.behavior("hunt", function(me, dt)
  me.hunger = steer.min(me.hunger + APPETITE * me:random(0, 2) * dt, 1)
  local prey = me.hunger > 0.7 and me:nearest("sheep", SCENT)
  if not prey then
    me:untag "hunting"
    return me:wander() * 0.2 + me:brake() * 0.25
  end
  me:tag "hunting"
  if me:offset(prey):length() < BITE then me.hunger = 0 end
  return me:pursue(prey)
end)

function scene.setup(world, state)
  world:variables { fear = 0, hunger = 0 }
  state.sheep = world:group { count = SHEEP, radius = 5, max_speed = 110, max_force = 300, tags = "sheep" }
  state.wolves = world:group { count = WOLVES, radius = 11, max_speed = 150, max_force = 420 }
  for wolf in state.wolves:movers() do
    wolf.hunger = world:random()
  end
end

function scene.update(world, state, dt)
  local sheep, wolves = state.sheep, state.wolves
  sheep:steer(graze(sheep, dt) + keep_apart(sheep) + sheep:cohere(50, { among = sheep }) * 0.08)
  wolves:steer(hunt(wolves, dt) + wolves:separate(40, { among = wolves }) * 0.3)
  for wolf in wolves:movers() do
    if wolf.hunger == 0 then -- it has eaten, and a lamb is born elsewhere
      wolf:nearest(sheep):remove()
      sheep:add { position = { world:random(0, world.size.x), world:random(0, world.size.y) } }
    end
  end
  world:update(dt)
end

function scene.draw(_, state, draw)
  draw.movers(state.sheep, { [0] = "white", [1] = "#ff5fb0" }, "fear")
  draw.movers(state.wolves, { [0] = "gray", [0.7] = "orange", [1] = "red" }, "hunger")
end

return scene
