-- A pack follows the mouse. Change a weight, and the scene takes it up as it runs.
local PURSUIT, SPACING, WANDERING = 1, 1.5, 0.5

---@type steer.Scene
local scene = { title = "My scene", world = { size = { 1280, 720 }, edges = "solid" } }

-- Runs once. Keep what must outlive an edit in `state`.
function scene.setup(world, state) state.pack = world:group { count = 60 } end

function scene.update(world, state, dt, input)
  local pack = state.pack
  pack:steer(pack:arrive(input.mouse, 200) * PURSUIT + pack:separate(30) * SPACING + pack:wander() * WANDERING)
  world:update(dt)
end

return scene
