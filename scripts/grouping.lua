-- A handful follow the mouse and keep apart.
local COUNT, PERSONAL_SPACE, SLOW_RADIUS = 9, 52, 220

local scene = { title = "Grouping", help = "Move the mouse. Click to add one.", world = { size = { 1280, 720 } } }

function scene.setup(world, state)
  state.pack = world:group { count = COUNT, radius = 15, max_speed = 240, max_force = 700 }
end

function scene.update(world, state, dt, input)
  local pack = state.pack
  if input.pressed.mouse1 then pack:add { position = input.mouse } end
  pack:steer(pack:arrive(input.mouse, SLOW_RADIUS) + pack:separate(PERSONAL_SPACE) * 1.2)
  world:update(dt)
  state.mouse = input.mouse
end

function scene.draw(world, state, draw)
  for member in state.pack:movers() do
    draw.circle(member, PERSONAL_SPACE / 2, "#6cc4ff50")
  end
  draw.world(world)
  if state.mouse then draw.circle(state.mouse, 5, "white", true) end
end

return scene
