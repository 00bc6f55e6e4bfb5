-- Writes small snapshots for the loader's fuzzer to start from. Usage: lua_host tests/fuzz_seeds.lua FOLDER
local steer, files, behaviors = require "steer", require "support.files", require "support.behaviors"

for _, edges in ipairs { "open", "wrap", "solid" } do
  local world = steer.world { size = { 100, 80 }, edges = edges }
  local cast = behaviors.cast(world, steer.vec(30, 20), 6, { count = 5, solid = true, area = { 9, 9, 20, 20 } })
  cast.field:remove()
  world:flow_field({ 80, 60 }, { cell = 10 })
  world:variables { fear = 1, home = { 2, 3 } }
  cast.others:set { fear = 4 }
  world:mover():remove()
  world:tiles {
    cell = 9,
    rows = { "#.~", ".=#" },
    legend = { ["#"] = { solid = true }, ["="] = { solid = true, tags = "low" }, ["~"] = { speed = 0.5 } },
  }
  local fire = world:circle({ 50, 60 }, 8, { cost = 20, tags = "hot" })
  world:box(60, 30, 15, 20, { speed = 0.5 })
  world:link({ 95, 5 }, { 95, 75 }):remove()
  world:link({ 5, 40 }, { 92, 40 }, { time = 5, capacity = 1, needs = "scout" })
  local scouts = world:group { count = 2, position = { 5, 41 }, radius = 2, tags = "scout", costs = { hot = 0.5 } }
  local archers = world:group { count = 3, area = { 70, 60, 20, 15 }, radius = 2, target = fire }
  world:flow_field({ 5, 5 }, { costs = { hot = 3 }, tags = "scout" })
  local function play_tactics()
    scouts:steer(scouts:go_to { { 95, 42 }, archers[1] })
    archers[1]:steer(archers[1]:go_to(scouts, { within = 40, beyond = 20, sight = true }))
    archers[2]:steer(archers[2]:escape("scout", 90))
    archers[3]:steer(archers[3]:go_to(nil, { clearance = 4 }))
    fire:move { 0, 1 }
  end
  cast.others[3]:set { tags = "red", ignores = "low", pushable = false }
  cast.others[4]:push { 500, 0 }
  cast.others[2]:set { target = cast.other, wheeled = true, max_turn_rate = 2 }
  cast.others:steer(cast.others:arrive() + cast.others:avoid_movers() + cast.others:follow_path(cast.path))
  local squad = world:group { count = 3, area = { 9, 9, 20, 20 } }
  squad:steer(squad:go_to({ 90, 20 }, { formation = "line" }))
  cast.other:steer(cast.other:follow_flow(world:flow_field { world:obstacles()(), { 90, 70 } }))
  cast.other:steer(cast.other:go_to { 5, 70 })
  world:obstacles()():move { 1, 0 }
  play_tactics()
  world:update(0.1)
  world:obstacles()():move { 1, 0 }
  play_tactics()
  world:update(0.1)
  files.write(arg[1] .. "/" .. edges, world:save())
end
