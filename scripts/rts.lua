-- Squads march in formation over roads and round mud, and workers carry ore from the nearest mine. Lengths are in tiles.
local MAP = [[
..............##................
..............##.......TTTT.....
..===========================...
..=...........##.......TTTT.=...
..=.....TTT...##~~..........=...
..=....TTTTT..~~~~~.........=...
..=.....TTT..~~~~~~~...###..=...
..=...........~~~~~....###..=...
..=...........##~~..........=...
..=...####....##............=...
..=...........TT....~~~.....=...
..=...........TT...~~~~~....=...
..=...........##....~~~.....=...
..===========================...
..............##................
..............##................]]
local LEGEND =
  { ["#"] = { solid = true }, T = { solid = true, tags = "trees" }, ["~"] = { speed = 0.3 }, ["="] = { speed = 1.6 } }
local TANKS = { count = 6, area = { 4, 0, 4, 4 }, radius = 0.45, max_speed = 2.4, max_force = 8, solid = true }
local INFANTRY =
  { count = 20, area = { 3, 9, 3, 3 }, radius = 0.2, max_speed = 2, max_force = 12, solid = true, ignores = "trees" }
local WORKERS = { count = 10, area = { 4, 11, 8, 4 }, radius = 0.18, max_speed = 2.2, max_force = 14, solid = true }
local MINES, LEAST_DRAG = { { 11.5, 8 }, { 18, 15 }, { 30.5, 1 } }, 0.4
local PALETTE = { trees = "#24492f", mine = "#8a7430", depot = "#3d6a96" }

local scene = { title = "RTS", help = "Drag to select. Click to send. Right-click to build." }
scene.world = { size = { 32, 16 }, edges = "solid" }

function scene.setup(world, state)
  world:tiles { cell = 1, rows = MAP, legend = LEGEND }
  state.squads =
    { { units = world:group(TANKS), goal = { 25.5, 10.5 } }, { units = world:group(INFANTRY), goal = { 20, 8.5 } } }
  state.selected, state.workers, state.ore = {}, world:group(WORKERS), 0
  world:box(8, 14.2, 2, 1.4, { tags = "depot" })
  for _, place in ipairs(MINES) do
    world:circle(place, 0.7, { tags = "mine" })
  end
end

-- Takes the soldiers in the box between two corners.
local function select_between(world, state, a, b)
  state.selected = {}
  for m in world:movers() do
    local is_inside = (m.x - a.x) * (m.x - b.x) <= 0 and (m.y - a.y) * (m.y - b.y) <= 0
    if is_inside and m.group ~= state.workers then table.insert(state.selected, m) end
  end
end

-- The selected leave their squads, and march as a new one.
local function send(world, state, goal)
  local units = world:group()
  for _, unit in ipairs(state.selected) do
    units:adopt(unit)
  end
  table.insert(state.squads, { units = units, goal = goal })
  for i = #state.squads, 1, -1 do
    if #state.squads[i].units == 0 then table.remove(state.squads, i).units:remove() end
  end
end

function scene.update(world, state, dt, input)
  state.mouse, state.drag = input.mouse, input.pressed.mouse1 and input.mouse or state.drag
  if state.drag and not input.down.mouse1 then
    if state.drag:distance(input.mouse) < LEAST_DRAG then
      send(world, state, input.mouse)
    else
      select_between(world, state, state.drag, input.mouse)
    end
    state.drag = nil
  end
  if input.pressed.mouse2 then world:box(math.floor(input.mouse.x), math.floor(input.mouse.y), 2, 2) end

  for _, squad in ipairs(state.squads) do
    local units = squad.units
    units:steer(units:go_to(squad.goal, { formation = #units > 6 and "grid" or "wedge" }) + units:avoid_movers())
  end
  local workers = state.workers
  workers:steer(workers:when("loaded", workers:go_to "depot", workers:go_to "mine") + workers:avoid_movers())
  world:update(dt)
  for worker in workers:movers() do
    if worker.arrived then
      state.ore = state.ore + (worker:is "loaded" and 1 or 0)
      worker.tags = worker:is "loaded" and {} or "loaded"
    end
  end
end

function scene.draw(world, state, draw)
  draw.obstacles(world, PALETTE)
  for _, squad in ipairs(state.squads) do
    draw.circle(squad.goal, 0.25, "blue")
    draw.movers(squad.units, "blue")
  end
  draw.movers(state.selected, "green")
  draw.movers(state.workers, { "gray", loaded = "yellow" })
  local a, b = state.drag, state.mouse
  if a then draw.rect(a.x, a.y, b.x - a.x, b.y - a.y, "green") end
  draw.text({ 8.2, 14.8 }, "ore " .. state.ore)
end

return scene
