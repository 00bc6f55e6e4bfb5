-- Finds places for labels, clear of each other and of whatever else must stay in sight. All is in points.

---@class workbench.Box
---@field x number
---@field y number
---@field width number
---@field height number

---@class workbench.Label: workbench.Box
---@field at_x number what it names
---@field at_y number

local GAP, STEP, RINGS, TURNS = 2, 12, 40, 16

---@param a workbench.Box
---@param b workbench.Box
---@return boolean
local function overlap(a, b)
  return a.x < b.x + b.width + GAP
    and b.x < a.x + a.width + GAP
    and a.y < b.y + b.height + GAP
    and b.y < a.y + a.height + GAP
end

---@param label workbench.Box
---@param taken workbench.Box[]
---@param canvas workbench.Box
---@return boolean
local function fits(label, taken, canvas)
  if label.x < 0 or label.y < 0 or label.x + label.width > canvas.width or label.y + label.height > canvas.height then
    return false
  end
  for _, box in ipairs(taken) do
    if overlap(label, box) then return false end
  end
  return true
end

--- Ring by ring round what it names, and in each from the side that faces away.
---@param label workbench.Label
---@param outward number an angle
---@param taken workbench.Box[]
---@param canvas workbench.Box
---@return boolean placed
local function place(label, outward, taken, canvas)
  for ring = 0, RINGS do
    for turn = 0, TURNS - 1 do
      local angle = outward + math.ceil(turn / 2) * (turn % 2 * 2 - 1) * 2 * math.pi / TURNS
      local x, y, distance = math.cos(angle), math.sin(angle), 6 + ring * STEP
      label.x = math.floor(label.at_x + x * distance + (math.max(math.min(2 * x, 1), -1) - 1) * label.width / 2)
      label.y = math.floor(label.at_y + y * distance + (math.max(math.min(2 * y, 1), -1) - 1) * label.height / 2)
      if fits(label, taken, canvas) then return true end
    end
  end
  return false
end

---@param labels workbench.Label[] which get their `x` and `y`
---@param subject workbench.Box which they are put away from
---@param others workbench.Box[]
---@param canvas workbench.Box
---@return workbench.Label[] placed without those that name something off the canvas, or find no room
return function(labels, subject, others, canvas)
  local taken, placed = { subject }, {}
  for i, box in ipairs(others) do
    taken[i + 1] = box
  end
  for _, label in ipairs(labels) do
    local shows = overlap(canvas, { x = label.at_x, y = label.at_y, width = 0, height = 0 })
    local away_x, away_y = label.at_x - subject.x - subject.width / 2, label.at_y - subject.y - subject.height / 2
    if shows and place(label, (math.atan2 or math.atan)(away_y, away_x), taken, canvas) then
      taken[#taken + 1], placed[#placed + 1] = label, label
    end
  end
  return placed
end
