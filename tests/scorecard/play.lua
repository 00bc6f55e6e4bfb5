-- Plays one scene, and measures it.
local steer, scene = require "steer", require "scorecard.scene"
local floor, max = math.floor, math.max

local LOOKS = 20 -- a second, at least
local LOOKS_A_STRIDE = 10 -- between two readings of how far each has to go
local BUMP = 0.01 -- the overlap that counts as one
local TOUCH = 1.25 -- bodies from a goal that has another after it
local CHASE_SECONDS, CHASE_WARM_UP = 30, 15

local function place_hero(plan, hero, time)
  local circle, speed = plan.hero.circle * plan.body, plan.hero.pace * plan.build.max_speed
  local outward = steer.vec(1, 0):rotate(time * speed / circle)
  hero.position, hero.velocity = outward * circle, steer.vec(-outward.y, outward.x) * speed
end

-- Notes when a walker first gets there, and sends it on or takes it out.
local function note_progress(plan, walker, x, y, time)
  local reach = (walker.next_goal and TOUCH or plan.reach) * plan.body
  local dx, dy = x - walker.goal_x, y - walker.goal_y
  if dx * dx + dy * dy > reach * reach and not (plan.pack and walker.mover.arrived) then return end
  if walker.next_goal then
    walker.mover.target = walker.next_goal * plan.body
    walker.goal_x, walker.goal_y = walker.mover.target:unpack()
    walker.next_goal, walker.left = nil, nil
  else
    walker.time = time
    if plan.ending == "leave" then walker.mover:remove() end
  end
end

local function is_over(plan, walkers, solid)
  for _, walker in ipairs(walkers) do
    if not walker.time or (solid and plan.ending == "rest" and not walker.mover.arrived) then return false end
  end
  return true
end

-- Calls `watch(walker, x, y, time, look)` for each at every look. Returns the walkers,
-- whether it came to its end, and how far the pack was from its goal.
local function run(plan, solid, seconds, watch)
  local world, group, target = scene.build(plan, solid)
  local steer_all, every = scene.steering(plan, group, target, solid, world), floor(plan.rate / LOOKS)
  local walkers, lag, lags, over = {}, 0, 0, false
  for i, planned in ipairs(plan.walkers) do
    walkers[i] = { mover = group[i], radius = group[i].radius, next_goal = planned.next_goal }
    walkers[i].goal_x, walkers[i].goal_y = group[i].target:unpack()
  end
  for look = 1, floor(seconds * plan.rate / every) do
    for tick = (look - 1) * every + 1, look * every do
      if plan.hero then place_hero(plan, target, tick / plan.rate) end
      steer_all()
      world:update(1 / plan.rate)
    end
    local time = look * every / plan.rate
    for _, walker in ipairs(walkers) do
      if not (walker.time and plan.ending == "leave") then
        local x, y = walker.mover:xy()
        if watch then watch(walker, x, y, time, look) end
        if not (plan.hero or walker.time) then note_progress(plan, walker, x, y, time) end
      end
    end
    if plan.hero and time > CHASE_WARM_UP then
      lag, lags = lag + group:center():distance(target), lags + 1
    end
    over = is_over(plan, walkers, solid)
    if over then break end
  end
  local off = plan.hero and lag / lags or plan.pack and group:center():distance(plan.pack * plan.body)
  return walkers, over or plan.hero, off and off / plan.body
end

local function is_riding(plan, mover) return plan.links and mover.link end

local function note_contacts(plan, tally, walker)
  local mover = walker.mover
  for _, other in ipairs(mover:near((walker.radius + plan.build.radius) * 0.995)) do
    local overlap = is_riding(plan, other) and 0 or 1 - mover.position:distance(other) / (walker.radius + other.radius)
    tally.overlap = max(tally.overlap, overlap)
    if overlap > BUMP and mover.id < other.id and not walker[other] then
      walker[other], tally.bumps = true, tally.bumps + 1
    end
  end
end

-- As a sprite with eight directions would show it.
local function note_heading(tally, walker, time)
  local facing = floor(walker.mover.heading / (math.pi / 4) + 0.5) % 8
  if facing == walker.facing then return end
  if facing == walker.faced and time - walker.turned_at <= 0.5 then tally.flips = tally.flips + 1 end
  walker.facing, walker.faced, walker.turned_at = facing, walker.facing, time
end

local function note_stride(tally, walker, left)
  if left == math.huge then return end
  tally.backward = tally.backward + max(left - (walker.left or left), 0)
  walker.left = left
end

-- Returns the scene's measures, and with `trails` set, each walker's trail.
return function(plan, trails)
  local alone, longest, total = {}, 0, 0
  if not plan.hero then alone = run(plan, false, 600) end
  for _, walker in ipairs(alone) do
    assert(walker.time, "a walker cannot get there even alone")
    longest, total = max(longest, walker.time), total + walker.time
  end
  -- Time for all to take turns at one gap, and to spare.
  local seconds = plan.hero and CHASE_SECONDS or 30 + 4 * longest + 6 * #plan.walkers * plan.body / plan.build.max_speed
  local tally, ruler, looks = { bumps = 0, overlap = 0, flips = 0, backward = 0 }, scene.ruler(plan), 0
  local walkers, over, off_center = run(plan, true, seconds, function(walker, x, y, time, look)
    looks = looks + 1
    if is_riding(plan, walker.mover) then return end
    note_contacts(plan, tally, walker)
    note_heading(tally, walker, time)
    if look % LOOKS_A_STRIDE == 1 and not plan.hero then
      note_stride(tally, walker, ruler(x, y, walker.mover.target))
    end
    if trails and look % 4 == 1 then
      walker.trail = walker.trail or {}
      table.insert(walker.trail, steer.vec(x, y))
    end
  end)
  local took = 0
  for _, walker in ipairs(walkers) do
    took = took + (walker.time or seconds)
  end
  local measures = {
    locks = over and 0 or 1,
    time = not plan.hero and took / total or nil,
    bumps = tally.bumps / #walkers,
    overlap = tally.overlap * 100,
    backward = not plan.hero and tally.backward / plan.body / #walkers or nil,
    flips = tally.flips / (looks * floor(plan.rate / LOOKS) / plan.rate),
    off_center = off_center,
  }
  return measures, walkers
end
