-- A contact sheet in SVG: the walls of each scene, each walker's trail, and where it ended.
local sheet = {}
local CELL, ACROSS = 400, 4

local function bounds(walkers)
  local left, top, right, bottom = math.huge, math.huge, -math.huge, -math.huge
  for _, walker in ipairs(walkers) do
    for _, point in ipairs(walker.trail) do
      left, right = math.min(left, point.x), math.max(right, point.x)
      top, bottom = math.min(top, point.y), math.max(bottom, point.y)
    end
  end
  local side = math.max(right - left, bottom - top) * 1.1
  return (left + right - side) / 2, (top + bottom - side) / 2, CELL / side
end

-- Its hue tells where it set out from.
local function color_of(walker)
  local angle = walker.trail[1]:angle()
  local function channel(shift) return math.floor(110 + 100 * math.cos(angle + shift)) end
  return ("#%02x%02x%02x"):format(channel(0), channel(2.1), channel(4.2))
end

function sheet.picture(title, plan, walkers)
  local left, top, scale = bounds(walkers)
  local parts = {}
  local function add(format, ...) parts[#parts + 1] = format:format(...) end
  local function place(x, y) return (x - left) * scale, (y - top) * scale end
  local half = plan.building
  for i = half and 0 or 1, #plan.boxes do
    local box, size = plan.boxes[i] or { -half, -half, 2 * half, 2 * half }, plan.body * scale
    local x, y = place(box[1] * plan.body, box[2] * plan.body)
    add('<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="#bbb"/>', x, y, box[3] * size, box[4] * size)
  end
  for _, link in ipairs(plan.links or {}) do
    for _, point in ipairs { link.a, link.b } do
      local x, y = place((point * plan.body):unpack())
      add('<circle cx="%.1f" cy="%.1f" r="4" fill="none" stroke="#000"/>', x, y)
    end
  end
  for _, walker in ipairs(walkers) do
    local points = {}
    for i, point in ipairs(walker.trail) do
      points[i] = ("%.1f,%.1f"):format(place(point:unpack()))
    end
    add(
      '<polyline points="%s" fill="none" stroke="%s" stroke-width="0.4"/>',
      table.concat(points, " "),
      color_of(walker)
    )
  end
  for _, walker in ipairs(walkers) do
    local x, y = place(walker.trail[#walker.trail]:unpack())
    if walker.mover.alive then
      add('<circle cx="%.1f" cy="%.1f" r="%.1f" opacity="0.6"/>', x, y, walker.radius * scale)
    end
  end
  add('<text x="4" y="14" font-size="13">%s: %d, %s, %d a second</text>', title, #walkers, plan.mix, plan.rate)
  return table.concat(parts, "\n")
end

function sheet.of(pictures)
  local cells = {}
  for i, picture in ipairs(pictures) do
    local x, y = (i - 1) % ACROSS * CELL, math.floor((i - 1) / ACROSS) * CELL
    cells[i] = ('<svg x="%d" y="%d" width="%d" height="%d">\n%s\n</svg>'):format(x, y, CELL - 4, CELL - 4, picture)
  end
  local page = '<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif">\n'
    .. '<rect width="100%%" height="100%%" fill="white"/>\n%s\n</svg>\n'
  return page:format(ACROSS * CELL, math.ceil(#pictures / ACROSS) * CELL, table.concat(cells, "\n"))
end

return sheet
