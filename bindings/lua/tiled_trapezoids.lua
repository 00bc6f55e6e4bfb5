-- Slab decomposition: cuts what some edges enclose, by the even-odd rule, into trapezoids with level tops and bottoms.

local SNAP = 1 / 1024 -- pixels; coordinates nearer than this are one

---@alias steer.tiled.Edge number[] x and y of one end, then of the other

--- Its corners are indices of points. Those of one level are consecutive, so a side is a range that has every point
--- at which another trapezoid touches it.
---@class steer.tiled.Trapezoid
---@field top_left integer
---@field top_right integer
---@field bottom_left integer
---@field bottom_right integer

---@param values number[] which it sorts
---@return number[] distinct
---@return table<number, integer> places in that list, by value
local function snapped(values)
  local distinct, places = {}, {}
  table.sort(values)
  for _, value in ipairs(values) do
    if not distinct[1] or value - distinct[#distinct] > SNAP then distinct[#distinct + 1] = value end
    places[value] = #distinct
  end
  return distinct, places
end

--- Each slab has the x of every edge at its top and at its bottom. They are sorted apart, so that edges which
--- rounding has left crossed are uncrossed.
---@param edges steer.tiled.Edge[]
---@param crossings number[]
---@return { y: number, tops: number[], bottoms: number[] }[]
local function slabs_of(edges, crossings)
  local heights, slabs = {}, {}
  for i, edge in ipairs(edges) do
    heights[2 * i - 1], heights[2 * i] = edge[2], edge[4]
  end
  for _, y in ipairs(crossings) do
    heights[#heights + 1] = y
  end
  local levels, level_of = snapped(heights)
  for i, y in ipairs(levels) do
    slabs[i] = { y = y, tops = {}, bottoms = {} }
  end
  for _, edge in ipairs(edges) do
    local from, first, to, last = edge[1], level_of[edge[2]], edge[3], level_of[edge[4]]
    if first > last then
      from, first, to, last = to, last, from, first
    end
    local x = from
    for i = first, last - 1 do
      table.insert(slabs[i].tops, x)
      x = i + 1 == last and to or from + (to - from) * (levels[i + 1] - levels[first]) / (levels[last] - levels[first])
      table.insert(slabs[i].bottoms, x)
    end
  end
  for _, slab in ipairs(slabs) do
    table.sort(slab.tops)
    table.sort(slab.bottoms)
  end
  return slabs
end

--- Adds the points of the level between two slabs, and puts their indices in place of the slabs' x.
---@param points number[][]
---@param y number
---@param above number[]
---@param below number[]
local function number_level(points, y, above, below)
  local all, before = {}, #points
  for i = 1, #above + #below do
    all[i] = above[i] or below[i - #above]
  end
  local distinct, places = snapped(all)
  for i, x in ipairs(distinct) do
    points[before + i] = { x, y }
  end
  for _, xs in ipairs { above, below } do
    for i, x in ipairs(xs) do
      xs[i] = before + places[x]
    end
  end
end

---@param edges steer.tiled.Edge[] of closed outlines, in any order and direction
---@param crossings number[] the y of each place where two cross
---@return steer.tiled.Trapezoid[] trapezoids from the top down
---@return number[][] points
return function(edges, crossings)
  local slabs, trapezoids, points = slabs_of(edges, crossings), {}, {}
  for i, slab in ipairs(slabs) do
    number_level(points, slab.y, i > 1 and slabs[i - 1].bottoms or {}, slab.tops)
  end
  for _, slab in ipairs(slabs) do
    local tops, bottoms = slab.tops, slab.bottoms
    for i = 2, #tops, 2 do
      local last = trapezoids[#trapezoids]
      if last and last.top_right == tops[i - 1] and last.bottom_right == bottoms[i - 1] then
        last.top_right, last.bottom_right = tops[i], bottoms[i]
      elseif tops[i - 1] ~= tops[i] or bottoms[i - 1] ~= bottoms[i] then
        trapezoids[#trapezoids + 1] =
          { top_left = tops[i - 1], top_right = tops[i], bottom_left = bottoms[i - 1], bottom_right = bottoms[i] }
      end
    end
  end
  return trapezoids, points
end
