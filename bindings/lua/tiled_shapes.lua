-- The geometry of Tiled's objects.
local part, steer = ...
local check = part "tiled_check"
local shapes = {}

shapes.ROUND_SIDES = 32 -- of an ellipse, and of a capsule's two ends
local TOLERANCE = 1e-4
local QUARTER_TURNS = { [0] = { 1, 0 }, [90] = { 0, 1 }, [180] = { -1, 0 }, [270] = { 0, -1 } }

---@alias steer.tiled.Transform fun(x: number, y: number): number, number

--- An ellipse is held as the corners of its rectangle, which survive any flip, stretch or turn.
---@class steer.tiled.Shape
---@field form "polygon"|"polyline"|"ellipse"
---@field points number[][]

---@param a number
---@param b number
---@return boolean
function shapes.close(a, b) return math.abs(a - b) <= TOLERANCE end
local close = shapes.close

---@param side integer how many of ROUND_SIDES from the right, clockwise
---@return number cos
---@return number sin
function shapes.round_direction(side)
  local angle = 2 * math.pi * side / shapes.ROUND_SIDES
  return steer.cos(angle), steer.sin(angle)
end

---@param degrees number clockwise
---@param left? number where it puts 0, 0
---@param top? number
---@return steer.tiled.Transform
function shapes.rotation(degrees, left, top)
  local angle = degrees * (math.pi / 180)
  local turn = QUARTER_TURNS[degrees % 360] or { steer.cos(angle), steer.sin(angle) }
  left, top = left or 0, top or 0
  return function(x, y) return left + x * turn[1] - y * turn[2], top + x * turn[2] + y * turn[1] end
end

--- From pixels round an object's position to those of its layer or tile.
---@param where string
---@param object table
---@param grid steer.tiled.Grid
---@return steer.tiled.Transform
function shapes.placement(where, object, grid)
  local left, top = grid.project(check.number(where, object, "x"), check.number(where, object, "y"))
  return shapes.rotation(check.number(where, object, "rotation", 0), grid.origin + left, top)
end

---@param shape steer.tiled.Shape
---@param transform steer.tiled.Transform
---@return steer.tiled.Shape
function shapes.transformed(shape, transform)
  local points = {}
  for i, point in ipairs(shape.points) do
    points[i] = { transform(point[1], point[2]) }
  end
  return { form = shape.form, points = points }
end

---@param shape steer.tiled.Shape
---@param dx number
---@param dy number
---@return steer.tiled.Shape
function shapes.moved(shape, dx, dy)
  return shapes.transformed(shape, function(x, y) return x + dx, y + dy end)
end

---@param width number
---@param height number
---@return steer.tiled.Shape
function shapes.rectangle(width, height)
  return { form = "polygon", points = { { 0, 0 }, { width, 0 }, { width, height }, { 0, height } } }
end

--- A rectangle with a quarter circle for each corner.
---@param width number
---@param height number
---@return steer.tiled.Shape
local function capsule(width, height)
  local radius, points = math.min(math.abs(width), math.abs(height)) / 2, {}
  local left, right = math.min(width, 0) + radius, math.max(width, 0) - radius
  local top, bottom = math.min(height, 0) + radius, math.max(height, 0) - radius
  for quarter, center in ipairs { { right, bottom }, { left, bottom }, { left, top }, { right, top } } do
    local turn = shapes.rotation(90 * (quarter - 1), center[1], center[2])
    local is_joined = (quarter % 2 == 1 and left or top) == (quarter % 2 == 1 and right or bottom)
    for side = 0, shapes.ROUND_SIDES / 4 - 1 do
      local cos, sin = shapes.round_direction(side)
      points[#points + 1] = { turn(radius * cos, radius * sin) }
    end
    if not is_joined then points[#points + 1] = { turn(0, radius) } end
  end
  return { form = "polygon", points = points }
end

---@param where string
---@param object table
---@param grid steer.tiled.Grid
---@return steer.tiled.Shape? shape nil for text and for what has no size
function shapes.of(where, object, grid)
  local form, shape = check.string(where, object, "shape"), nil
  if form == "polygon" or form == "polyline" then
    shape = { form = form, points = {} }
    for i, point in ipairs(check.list(where, object, form)) do
      shape.points[i] = { check.number(where, point, "x"), check.number(where, point, "y") }
    end
    if #shape.points < 2 then return nil end
    if #shape.points == 2 then shape.form = "polyline" end
  elseif form == "rectangle" or form == "ellipse" or form == "capsule" then
    local width, height = check.number(where, object, "width"), check.number(where, object, "height")
    if width == 0 and height == 0 then return nil end
    shape = shapes.rectangle(width, height)
    if form ~= "rectangle" then shape.form = "ellipse" end
    if form == "capsule" and not close(math.abs(width), math.abs(height)) then shape = capsule(width, height) end
    if width == 0 or height == 0 then shape = { form = "polyline", points = { { 0, 0 }, { width, height } } } end
  elseif form == "point" or form == "text" then
    return nil
  else
    check.fail(where, ("the shape %s is not supported; draw it as a polygon"):format(check.shown(form)))
  end
  return shapes.transformed(shapes.transformed(shape, grid.project), shapes.placement(where, object, grid))
end

--- A polyline is, if it ends where it starts.
---@param shape steer.tiled.Shape
---@return boolean
function shapes.is_closed(shape)
  local first, last = shape.points[1], shape.points[#shape.points]
  return shape.form ~= "polyline" or (first[1] == last[1] and first[2] == last[2])
end

--- Its x, y, width and height, if it is an upright rectangle.
---@param shape steer.tiled.Shape
---@return number[]?
function shapes.as_box(shape)
  if shape.form ~= "polygon" or #shape.points ~= 4 then return nil end
  local a, b, c, d = shape.points[1], shape.points[2], shape.points[3], shape.points[4]
  if not close(a[2], b[2]) then
    b, d = d, b
  end
  if not (close(a[2], b[2]) and close(b[1], c[1]) and close(c[2], d[2]) and close(d[1], a[1])) then return nil end
  return { math.min(a[1], c[1]), math.min(a[2], c[2]), math.abs(c[1] - a[1]), math.abs(c[2] - a[2]) }
end

---@param shape steer.tiled.Shape
---@param width number
---@param height number
---@return boolean
function shapes.fills(shape, width, height)
  local box = shapes.as_box(shape)
  return box ~= nil and close(box[1], 0) and close(box[2], 0) and close(box[3], width) and close(box[4], height)
end

--- Whether it is that polygon, from any corner and either way round.
---@param shape steer.tiled.Shape
---@param corners number[][]
---@return boolean
function shapes.has_corners(shape, corners)
  if shape.form ~= "polygon" or #shape.points ~= #corners then return false end
  for start = 1, #corners do
    for way = -1, 1, 2 do
      local is_same = true
      for i, point in ipairs(shape.points) do
        local corner = corners[(start + way * i) % #corners + 1]
        is_same = is_same and close(point[1], corner[1]) and close(point[2], corner[2])
      end
      if is_same then return true end
    end
  end
  return false
end

return shapes
