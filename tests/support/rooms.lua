-- The walls between rooms in a grid, as { x, y, w, h }. A tree of doors joins all rooms, so many are dead ends; a few
-- more doors make loops. Doors are 1.1 to 4 times `body` wide, and `unit` is the length of a meter.
return function(random, columns, rows, side, body, unit)
  local boxes = {}
  local function wall(x, y, upright, has_door)
    local thick = (random() < 0.3 and random(1, 2) or 0.3) * unit
    local width = has_door and body * (1.1 + 2.9 * random() ^ 2) or 0
    local start = random(1.1 * unit, side - 1.1 * unit - width)
    for _, part in ipairs { { 0, start }, { start + width, side - start - width } } do
      boxes[#boxes + 1] = upright and { x - thick / 2, y + part[1], thick, part[2] }
        or { x + part[1], y - thick / 2, part[2], thick }
    end
  end
  for row = 0, rows - 1 do
    for column = 0, columns - 1 do
      local left, both = row == 0 or (column > 0 and random() < 0.5), random() < 0.25
      if column > 0 then wall(column * side, row * side, true, left or both) end
      if row > 0 then wall(column * side, row * side, false, not left or both) end
    end
  end
  return boxes
end
