-- The kinds of crowd scene. Each makes a plan from a random generator and a count, in widths of the largest body:
--   walkers   each with `position` and `goal`, and perhaps a `next_goal` that it is sent to once it touches the first
--   boxes     walls, as { x, y, w, h }
--   links     each with its ends `a` and `b`, a `capacity`, and a `time` in bodies walked
--   guards    pinned movers, as { x, y }
--   ending    "leave": it is taken out within `reach` of its goal; "rest": all must be `arrived` at once;
--             "chase": it lasts for a fixed time
--   pack      the point round which they should end up
--   boss, building, hero   what stands or runs there
--   corridor  the boxes only line a straight way, so a release without `go_to` needs no flow field
--   blocked   a box stands in the straight way, so each stream shares one goal, and one flow field
local steer, rooms = require "steer", require "support.rooms"
local vec, sqrt, floor, ceil, pi = steer.vec, math.sqrt, math.floor, math.ceil, math.pi
local kinds = {}

local function kind(name, make) kinds[#kinds + 1] = { name = name, make = make } end
local function new_plan(ending, reach) return { walkers = {}, boxes = {}, ending = ending, reach = reach } end

-- Adds rows that face east, from x = `front` backward, and then turns them about the origin.
local function add_block(plan, random, block, goal_of)
  local pitch, abreast, turn = block.pitch, block.abreast, block.turn or 0
  for i = 0, block.count - 1 do
    local place =
      vec(block.front - floor(i / abreast) * pitch, (block.y or 0) + (i % abreast - (abreast - 1) / 2) * pitch)
    place = place + vec(random(-0.5, 0.5), random(-0.5, 0.5)) * (pitch - 1.05)
    plan.walkers[#plan.walkers + 1] = { position = place:rotate(turn), goal = goal_of(place):rotate(turn) }
  end
end

-- Streams from so many sides: each to one point, or each walker straight on.
local function add_streams(plan, random, count, turns, width, front)
  local each, pitch, shared = ceil(count / #turns), random(1.6, 3), random() < 0.5 or plan.blocked
  local abreast = width and math.max(1, floor(width / pitch)) or ceil(sqrt(each / 2))
  local far = front + abreast * pitch + 12
  plan.reach = shared and 2 + abreast / 3 or 1.5
  for _, turn in ipairs(turns) do
    local block = { count = each, abreast = abreast, pitch = pitch, front = -front - abreast * pitch / 2, turn = turn }
    add_block(plan, random, block, function(place) return vec(2 * far, shared and 0 or place.y) end)
  end
  return plan
end

local FOUR_WAYS = { 0, pi / 2, pi, 3 * pi / 2 }

kind("one stream", function(random, count) return add_streams(new_plan "leave", random, count, { 0 }, nil, 10) end)

kind("two head on", function(random, count)
  local plan, width = new_plan "leave", random() < 0.5 and 4 + sqrt(count) or nil
  if width then
    plan.boxes, plan.corridor = { { -300, width / 2, 600, 1 }, { -300, -width / 2 - 1, 600, 1 } }, true
  end
  return add_streams(plan, random, count, { 0, pi }, width, 4)
end)

kind(
  "streams cross",
  function(random, count)
    return add_streams(new_plan "leave", random, count, random() < 0.5 and FOUR_WAYS or { 0, 2.1, 4.2 }, nil, 4)
  end
)

kind("round a block", function(random, count)
  local plan, width = new_plan "leave", 7 + sqrt(count) * random(0.7, 1.1)
  local half, block = width / 2, width * random(0.25, 0.4)
  plan.boxes, plan.blocked = { { -block / 2, -block / 2, block, block } }, true
  local arm = 3 * width + 30
  for i = 0, random() < 0.6 and 3 or -1 do
    table.insert(plan.boxes, { i % 2 == 0 and half or -half - arm, i < 2 and half or -half - arm, arm, arm })
  end
  return add_streams(plan, random, count, FOUR_WAYS, width * 0.8, 3)
end)

kind("ring", function(random, count)
  local plan, radius = new_plan("rest", 1), math.max(7, count * random(0.24, 0.4))
  for i = 1, count do
    local place = vec(radius, 0):rotate(2 * pi * i / count)
    plan.walkers[i] = { position = place, goal = -place }
  end
  return plan
end)

local function add_gap(plan, width, length, side)
  plan.boxes = { { -length / 2, width / 2, length, side }, { -length / 2, -width / 2 - side, length, side } }
end

local function through_gap(turns, longest)
  return function(random, count)
    local plan, length, each = new_plan("leave", 5), random(longest / 2, longest), ceil(count / #turns)
    add_gap(plan, random(1.2, 3) + sqrt(each) / 5, length, 60 + 2 * sqrt(count))
    for _, turn in ipairs(turns) do
      local block = { count = each, abreast = ceil(sqrt(each)), pitch = 1.7, front = -length / 2 - 3, turn = turn }
      add_block(plan, random, block, function() return vec(length / 2 + 14 + 2 * sqrt(each), 0) end)
    end
    return plan
  end
end
kind("door", through_gap({ 0 }, 1))
kind("door, two ways", through_gap({ 0, pi }, 1))
kind("passage", through_gap({ 0 }, 12))
kind("passage, two ways", through_gap({ 0, pi }, 12))

-- A wall with two or three doors, of which the one at the origin is the nearest.
local function choice_of_doors(is_guarded)
  return function(random, count)
    local plan, length, apart = new_plan("leave", 5), random(1, 5), random(6, 10) + sqrt(count) / 2
    local top, side = -60 - 2 * apart, ceil(sqrt(count))
    for door = random() < 0.5 and -1 or 0, 1 do
      local width = door == 0 and random(1.3, 2.2) or random(1.3, 3)
      table.insert(plan.boxes, { -length / 2, top, length, door * apart - width / 2 - top })
      top = door * apart + width / 2
    end
    table.insert(plan.boxes, { -length / 2, top, length, 60 + apart })
    plan.guards = is_guarded and { { random(-0.5, 0.5) * length, 0 } } or nil
    local block = { count = count, abreast = side, pitch = 1.7, front = -length / 2 - 6 }
    add_block(plan, random, block, function() return vec(length / 2 + 14 + side, 0) end)
    return plan
  end
end
kind("choice of doors", choice_of_doors(false))
kind("guarded door", choice_of_doors(true))

-- Two closed floors side by side, and one or two links between them.
local function by_link(turns)
  return function(random, count)
    local plan, each = new_plan("leave", 4), ceil(count / #turns)
    local side = ceil(sqrt(each))
    local far = 22 + 2 * side
    plan.boxes = {
      { -1, -far, 2, 2 * far },
      { -far - 1, -far - 1, 2 * far + 2, 1 },
      { -far - 1, far, 2 * far + 2, 1 },
      { -far - 1, -far, 1, 2 * far },
      { far, -far, 1, 2 * far },
    }
    plan.links = {}
    for i = 1, random() < 0.5 and 1 or 2 do
      local y, capacity = (i - 1) * (8 + side), random() < 0.7 and floor(random(1, 5)) or nil
      plan.links[i] = { a = vec(-random(2, 5), y), b = vec(random(2, 5), y), time = random(0, 4), capacity = capacity }
    end
    for _, turn in ipairs(turns) do
      local block = { count = each, abreast = side, pitch = 1.7, front = -10, turn = turn }
      add_block(plan, random, block, function() return vec(far - 5, 0) end)
    end
    return plan
  end
end
kind("link", by_link { 0 })
kind("link, two ways", by_link { 0, pi })

-- A road from the west, which bends at the origin.
local function bend(turns_back)
  return function(random, count)
    local width, pitch = 4 + sqrt(count) * random(0.6, 1), random(1.3, 1.9)
    local plan, abreast = new_plan("leave", width / 2 + 1), floor(width / pitch)
    local long = count / abreast * pitch + 12
    plan.boxes = {
      { -long, -width - 1, long + width + 1, 1 },
      { width, -width, 1, 3 * width + 30 },
      { -long - 30, 0, long + 30, turns_back and 2 or 2 * width + 30 },
      turns_back and { -width - 30, width + 2, 2 * width + 30, 1 } or nil,
    }
    local goal = turns_back and vec(-width - 20, 2 + width / 2) or vec(width / 2, width + 20)
    local block = { count = count, abreast = abreast, pitch = pitch, front = -8, y = -width / 2 }
    add_block(plan, random, block, function() return goal end)
    return plan
  end
end
kind("corner", bend(false))
kind("U-turn", bend(true))

local function free_place(random, plan, size, key)
  while true do
    local place, free = vec(random(0.6, size.x - 0.6), random(0.6, size.y - 0.6)), true
    for _, box in ipairs(plan.boxes) do
      free = free
        and (
          math.abs(place.x - box[1] - box[3] / 2) > box[3] / 2 + 0.6
          or math.abs(place.y - box[2] - box[4] / 2) > box[4] / 2 + 0.6
        )
    end
    for _, other in ipairs(plan.walkers) do
      free = free and place:distance(other[key]) > 1.1
    end
    if free then return place end
  end
end

kind("random rooms", function(random, count)
  local plan, columns, rows = new_plan("rest", 2), floor(random(2, 5)), floor(random(1, 4))
  local side = math.max(14, 4 + 2.5 * sqrt(count / (columns * rows)))
  local size = vec(columns, rows) * side
  plan.boxes = rooms(random, columns, rows, side, 1, 2)
  for _, edge in ipairs { { 0, -1, size.x, 1 }, { 0, size.y, size.x, 1 }, { -1, 0, 1, size.y }, { size.x, 0, 1, size.y } } do
    table.insert(plan.boxes, edge)
  end
  for i = 1, count do
    plan.walkers[i] =
      { position = free_place(random, plan, size, "position"), goal = free_place(random, plan, size, "goal") }
  end
  return plan
end)

-- A block that comes from the west, for a point.
local function gathering(random, count, goal, ending)
  local plan = new_plan(ending or "rest")
  local abreast = ceil(sqrt(count) * random(0.4, 1))
  local block = { count = count, abreast = abreast, pitch = random(1.4, 2.2), front = -8 - sqrt(count) }
  add_block(plan, random, block, function() return goal end)
  plan.pack, plan.reach = goal, 2 + 0.75 * sqrt(count)
  return plan
end

kind("gather", function(random, count) return gathering(random, count, vec()) end)

kind("gather past a gap", function(random, count)
  local plan = gathering(random, count, vec(1 + sqrt(count) * random(0.3, 0.7), 0))
  add_gap(plan, random(2, 3) + sqrt(count) / 10, 2, 60 + 2 * sqrt(count))
  return plan
end)

-- Each touches one point, and is then sent off through those who still wait for it.
kind("leave a crowd", function(random, count)
  local plan = new_plan("leave", 3)
  for i = 1, count do
    plan.walkers[i] = {
      position = vec(6 + 1.5 * sqrt(i), 0):rotate(i * 2.4),
      goal = vec(),
      next_goal = vec(12 + sqrt(count), 0):rotate(random(0, 2 * pi)),
    }
  end
  return plan
end)

local function siege(target)
  return function(random, count)
    local plan, size = gathering(random, count, vec()), random(1, 3)
    plan[target], plan.reach = size, plan.reach + size
    return plan
  end
end
kind("surround a mover", siege "boss")
kind("surround a building", siege "building")

kind("chase a hero", function(random, count)
  local plan = gathering(random, count, vec(), "chase")
  plan.hero = { circle = 8 + sqrt(count) * random(0.5, 1), pace = random(0.4, 0.7) }
  return plan
end)

return kinds
