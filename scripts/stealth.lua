-- Guards patrol until they see or hear the thief, chase while they do, and search round where it was last.
local steer = require "steer"

local MAP = [[
################################
#.........#..........#.........#
#.........#..........#.........#
#..##..............##...====...#
#..##..............##..........#
#.........#..====....#.........#
#.........#..........#.........#
####..#######......######..#####
#..............................#
#..............................#
#####..####..####..######..#####
#.........#..........#.........#
#.........#..##..##..#...##....#
#..====......##..##......##....#
#..............................#
#.........#..........#.........#
#.........#..........#.........#
################################]]
local CELL, LEGEND = 40, { ["#"] = { solid = true }, ["="] = { solid = true, tags = "low" } }
local BEATS = { { { 3, 2 }, { 29, 6 } }, { { 30, 9 }, { 3, 10 } }, { { 3, 16 }, { 16, 3 }, { 29, 16 } } }
local SIGHT = { range = 240, fov = 1.5, ignores = "low" }
local SPEEDS, COLORS =
  { patrol = 70, chase = 150, search = 100 }, { patrol = "#6cc4ff", chase = "#ff6b6b", search = "#ffe27a" }
local THIEF = { position = { 300, 500 }, radius = 10, max_speed = 190, max_force = 1200, solid = true }
local GUARD = { radius = 13, max_turn_rate = 5, solid = true, tags = "guard" }
local SEARCH_SECONDS, SEARCH_RANGE, EARSHOT, NEAR_ENOUGH = 7, 130, 40, 20

local scene = { title = "Stealth", help = "The thief goes to the mouse.", world = { size = { 1280, 720 } } }

function scene.setup(world, state)
  state.map, state.guards = world:tiles { cell = CELL, rows = MAP, legend = LEGEND }, {}
  state.thief = world:mover(THIEF)
  for i, beat in ipairs(BEATS) do
    local body = world:mover(GUARD)
    body.position = state.map:center(beat[1][1], beat[1][2])
    state.guards[i] = { body = body, beat = beat, post = 1, mood = "patrol", alarm = 0 }
  end
end

local function think(world, state, guard, dt)
  local body = guard.body
  local done = not body.target or body.arrived or body.reachable == false
  guard.alarm = guard.alarm - dt
  if body:sees(state.thief, SIGHT) or body:sees(state.thief, { range = EARSHOT }) then
    guard.mood, guard.alarm, guard.seen_at, body.target = "chase", SEARCH_SECONDS, state.thief.position, state.thief
  elseif guard.mood == "chase" then
    guard.mood, body.target = "search", guard.seen_at
  elseif done and guard.alarm > 0 then
    body.target = guard.seen_at + steer.vec(SEARCH_RANGE, 0):rotate(world:random(0, 2 * math.pi))
  elseif done then
    guard.mood, guard.post = "patrol", guard.post % #guard.beat + 1
    body.target = state.map:center(guard.beat[guard.post][1], guard.beat[guard.post][2])
  end
  body.max_speed = SPEEDS[guard.mood]
end

function scene.update(world, state, dt, input)
  state.thief:steer(state.thief:go_to(input.mouse))
  for _, guard in ipairs(state.guards) do
    think(world, state, guard, dt)
    guard.body:steer(guard.body:go_to(nil, { within = NEAR_ENOUGH }) + guard.body:avoid_movers { among = "guard" })
  end
  world:update(dt)
end

function scene.draw(world, state, draw)
  draw.obstacles(world)
  for _, guard in ipairs(state.guards) do
    draw.sight(guard.body, SIGHT, COLORS[guard.mood])
    draw.movers(guard.body, COLORS[guard.mood])
  end
  draw.movers(state.thief, "white")
end

return scene
