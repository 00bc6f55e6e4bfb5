-- Thousands of birds flock, and scatter from a hawk. Change a weight while they fly.
local SEPARATION, ALIGNMENT, COHESION, FEAR = 2, 1.2, 0.65, 4
local PERSONAL_SPACE, SIGHT, PANIC_DISTANCE = 12, 30, 110
local BIRDS, SECONDS_PER_PREY = 4000, 2.5

local scene = { title = "Flock", world = { size = { 1280, 720 }, edges = "wrap" } }
scene.help = "Change a weight in flock.lua. Hold the mouse button to call the hawk."

function scene.setup(world, state)
  state.birds = world:group { count = BIRDS, radius = 4, max_speed = 110, max_force = 320 }
  state.hawk = world:mover { position = { 200, 200 }, radius = 15, max_speed = 170, max_force = 300 }
end

function scene.update(world, state, dt, input)
  local birds, hawk = state.birds, state.hawk

  birds:steer(
    birds:separate(PERSONAL_SPACE) * SEPARATION
      + birds:align(SIGHT) * ALIGNMENT
      + birds:cohere(SIGHT) * COHESION
      + birds:evade(hawk, PANIC_DISTANCE) * FEAR
      + birds:wander() * 0.6
  )

  state.hunger = (state.hunger or 0) + dt
  local prey = input.down.mouse1 and input.mouse or birds[math.floor(state.hunger / SECONDS_PER_PREY) % #birds + 1]
  hawk:steer(hawk:pursue(prey) + hawk:wander() * 0.3)

  world:update(dt)
end

return scene
