-- Finds where a polygon crosses itself, and where it runs along itself.

local ON_LINE = 1 / 128 -- pixels; wide enough that no spike is too thin for a trapezoid and too wide for this

---@param edge steer.tiled.Edge
---@param x number
---@param y number
---@return number along from its first end, in pixels
---@return number aside
---@return number length
local function measured(edge, x, y)
  local dx, dy = edge[3] - edge[1], edge[4] - edge[2]
  local length = math.sqrt(dx * dx + dy * dy)
  x, y = x - edge[1], y - edge[2]
  return (x * dx + y * dy) / length, (y * dx - x * dy) / length, length
end

---@param edge steer.tiled.Edge
---@param share number
---@return number[]
local function point_on(edge, share)
  return { edge[1] + (edge[3] - edge[1]) * share, edge[2] + (edge[4] - edge[2]) * share }
end

---@param edge steer.tiled.Edge
---@param other steer.tiled.Edge
---@param crossings number[]
---@param doubled number[][][]
local function compare(edge, other, crossings, doubled)
  local from, from_aside, length = measured(edge, other[1], other[2])
  local to, to_aside = measured(edge, other[3], other[4])
  if math.abs(from_aside) <= ON_LINE and math.abs(to_aside) <= ON_LINE then
    local first, last = math.max(math.min(from, to), 0), math.min(math.max(from, to), length)
    if last - first > ON_LINE then
      doubled[#doubled + 1] = { point_on(edge, first / length), point_on(edge, last / length) }
    end
  end
  if from_aside * to_aside < 0 then
    local share = from_aside / (from_aside - to_aside)
    local along = from + (to - from) * share
    if along > 0 and along < length then crossings[#crossings + 1] = point_on(other, share)[2] end
  end
end

---@param points number[][]
---@return steer.tiled.Edge[] edges
---@return number[] crossings the y of each
---@return number[][][] doubled the ends of each stretch that two edges share
return function(points)
  local edges, crossings, doubled = {}, {}, {}
  for i, a in ipairs(points) do
    local b = points[i % #points + 1]
    if b[2] < a[2] then
      a, b = b, a
    end
    if a[1] ~= b[1] or a[2] ~= b[2] then edges[#edges + 1] = { a[1], a[2], b[1], b[2], i } end
  end
  table.sort(edges, function(a, b) return a[2] < b[2] or (a[2] == b[2] and a[5] < b[5]) end)
  for i, edge in ipairs(edges) do
    for k = i + 1, #edges do
      if edges[k][2] > edge[4] + ON_LINE then break end
      compare(edge, edges[k], crossings, doubled)
    end
  end
  return edges, crossings, doubled
end
