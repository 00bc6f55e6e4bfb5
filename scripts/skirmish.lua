-- Two bands fight round a drifting fire. Archers hold their range and need a clear shot, and swordsmen close in.
local steer = require "steer"

local BAND, RANGE, TOO_NEAR, RELOAD_SECONDS, HARM = 10, 280, 160, 1.2, 0.15
local FIRE_RADIUS, FIRE_COST, BURN = 100, 12, 0.5
local ARCHER, SWORDSMAN = { radius = 8, max_speed = 85, solid = true }, { radius = 12, max_speed = 105, solid = true }
local ROCKS = { { 400, 170, 45 }, { 350, 500, 55 }, { 880, 550, 45 }, { 930, 220, 55 }, { 640, 60, 30 } }
local CAMPS, FOES = { blue = { 60, 360 }, red = { 1220, 360 } }, { blue = "red", red = "blue" }

local scene = { title = "Skirmish", help = "Hold the mouse button to drive the fire." }
scene.world = { size = { 1280, 720 }, edges = "solid" }

function scene.setup(world, state)
  world:variables { health = 1, reload = 0 }
  for _, rock in ipairs(ROCKS) do
    world:circle({ rock[1], rock[2] }, rock[3])
  end
  state.fire = world:circle({ 640, 360 }, FIRE_RADIUS, { cost = FIRE_COST, tags = "fire" })
  state.clock, state.troops = 0, {}
  for _, side in ipairs { "blue", "red" } do
    table.insert(state.troops, { units = world:group(ARCHER), side = side, has_bows = true })
    table.insert(state.troops, { units = world:group(SWORDSMAN), side = side })
  end
end

function scene.update(world, state, dt, input)
  state.clock = state.clock + dt
  local downwind = input.down.mouse1 and input.mouse or steer.vec(640, 360 + 120 * steer.sin(state.clock / 5))
  state.fire:move((downwind - state.fire.points[1]):limit(60 * dt))
  for _, troop in ipairs(state.troops) do
    local units, side = troop.units, troop.side
    if #units < BAND then
      units:add { position = world:random_point { near = CAMPS[side], within = 300, radius = 12 }, tags = side }
    end
    local range = troop.has_bows and { within = RANGE, beyond = TOO_NEAR, sight = true } or nil
    units:steer(units:go_to(FOES[side], range) + units:avoid_movers { among = side })
    for m in units:movers() do
      local foe = m.goal
      m.reload, m.health = m.reload - dt, m.health - (m:on "fire" and BURN * dt or 0)
      if foe and m:sees(foe, { range = troop.has_bows and RANGE or 3 * m.radius }) then
        m:face(foe)
        if m.reload <= 0 then
          m.reload, foe.health = RELOAD_SECONDS, foe.health - HARM
        end
      end
      if m.health <= 0 then m:remove() end
    end
  end
  world:update(dt)
end

function scene.draw(world, state, draw)
  draw.obstacles(world, { fire = "#ff702848" })
  draw.circle(state.fire.points[1], 55 + 6 * steer.sin(7 * state.clock), "#ffb03040", true)
  for _, troop in ipairs(state.troops) do
    draw.movers(troop.units, { [0] = "gray", [1] = troop.side }, "health")
    for m in troop.units:movers() do
      local flown = 5 * (RELOAD_SECONDS - m.reload) -- a blow shows as a streak, for a fifth of a second
      if m.goal and flown < 1 then
        local head = m.position:lerp(m.goal, flown)
        draw.line(head - m:offset(m.goal):limit(16), head, troop.has_bows and "yellow" or "white", 2)
      end
    end
  end
end

return scene
