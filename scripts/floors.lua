-- Three floors, each a map of its own, joined by links. People take the stairs or the lift, and carts only the lift.
local PLAN = [[
######################################################
#....#.......#.......#..........#.......#.......#....#
#....#.......#.......#..........#.......#.......#....#
#....#.......#.......#..........#.......#.......#....#
#....###..######..####..........####..######..###....#
#....................................................#
#....................................................#
#....................................................#
######################################################]]
local CELL, STOREY, NAMES, COLORS = 22, 226, { "Ground", "First", "Second" }, { "blue", "green", "orange" }
local STAIR_SECONDS, LIFT_SECONDS, LIFT_HOLDS, STAY_SECONDS = 2, 1, 3, 4
local LOBBY = { 400, 620, 480, 50 }
local PEOPLE = { count = 70, area = LOBBY, radius = 6, max_speed = 80, solid = true, tags = "legs" }
local CARTS = { count = 6, area = LOBBY, radius = 10, max_speed = 60, solid = true, priority = 1 }

local scene = {
  title = "Floors",
  help = "Each has the color of the floor that it is bound for. Hold the mouse button to stop the lift.",
  world = { size = { 1280, 720 } },
}

---@type fun(floor: integer, x: number, y: number): number[]
local function at(floor, x, y) return { 70 + x * CELL, 56 + (3 - floor) * STOREY + y * CELL } end

function scene.setup(world, state)
  world:variables { floor = 1 }
  state.lifts = {}
  for floor = 1, 3 do
    world:tiles { cell = CELL, rows = PLAN, origin = at(floor, 0, 0) }
  end
  for floor = 2, 3 do
    for _, x in ipairs { 3, 51 } do
      world:link(at(floor - 1, x, 2.5), at(floor, x, 6.5), { time = STAIR_SECONDS, cost = 130, needs = "legs" })
    end
    for below = 1, floor - 1 do
      local lift = { time = LIFT_SECONDS * (floor - below), cost = 200, capacity = LIFT_HOLDS }
      table.insert(state.lifts, world:link(at(below, 27, 2.5), at(floor, 27, 2.5), lift))
    end
  end
  state.crowds = { world:group(PEOPLE), world:group(CARTS) }
end

function scene.update(world, state, dt, input)
  for _, lift in ipairs(state.lifts) do
    lift.open = not input.down.mouse1
  end
  for m in world:movers() do
    if not m.target or m.arrived and world:random() < dt / STAY_SECONDS then
      m.floor = math.floor(world:random(1, 4))
      m.target = world:random_point { near = at(m.floor, world:random(7, 47), 5.5), within = 4 * CELL, radius = 16 }
    end
  end
  for _, crowd in ipairs(state.crowds) do
    crowd:steer(crowd:go_to() + crowd:avoid_movers())
  end
  world:update(dt)
end

function scene.draw(world, _, draw)
  draw.obstacles(world, { legs = "yellow" })
  draw.movers(world, COLORS, "floor")
  for floor, name in ipairs(NAMES) do
    draw.text(at(floor, -2.7, 4.2), name, COLORS[floor])
  end
end

return scene
