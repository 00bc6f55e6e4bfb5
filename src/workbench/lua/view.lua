-- Which part of the world the canvas shows.
local part, host = ...
local steer, canvas, colors = part "steer", part "canvas", part "colors"

---@class workbench.Camera
---@field x number the world's point in the middle
---@field y number
---@field zoom number? as in the view; without it, the whole area would fit

local CLOSEST, FARTHEST = 4096, 1 / 16 -- times the zoom that fits

--- In points: where the origin is, a unit along x, and a unit along y.
---@alias workbench.Matrix number[]

local IDENTITY = { 0, 0, 1, 0, 0, 1 }

---@class workbench.View
---@field width number of the canvas, in points
---@field height number
---@field matrix workbench.Matrix of the world
---@field zoom number points in a world unit
---@field current workbench.Matrix of what is being drawn
---@field scale number points in a unit of that
---@field scenes workbench.Camera? what the scene has asked for
---@field users workbench.Camera? what the user has made of it, which wins
---@field is_games boolean? a game has the camera, and draws the ground
local view =
  { width = 1280, height = 720, matrix = IDENTITY, current = IDENTITY, zoom = 1, scale = 1, area = { 0, 0, 1280, 720 } }

--- A world without a size is framed round its maps and movers as they stand.
---@param world steer.World
function view.frame(world)
  local size = world.size
  view.area = { 0, 0, size and size.x or 1280, size and size.y or 720 }
  if size or world:stats().movers + world:stats().tile_maps == 0 then return end
  local left, top, right, bottom = math.huge, math.huge, -math.huge, -math.huge
  local function include(x, y, room)
    left, top, right, bottom =
      math.min(left, x - room), math.min(top, y - room), math.max(right, x + room), math.max(bottom, y + room)
  end
  for map in world:tile_maps() do
    include(map.origin.x, map.origin.y, 0)
    include(map.origin.x + map.columns * map.cell, map.origin.y + map.rows * map.cell, 0)
  end
  local open_ground = left == math.huge
  for mover in world:movers() do
    include(mover.x, mover.y, open_ground and math.max(mover.radius * 4, mover.max_speed * 3, 1e-3) or mover.radius)
  end
  view.area = { left, top, right - left, bottom - top }
end

--- A size in points with the area's shape.
---@return integer, integer
function view.natural_size()
  local zoom = math.min(1280 / view.area[3], 800 / view.area[4])
  return math.max(320, math.floor(view.area[3] * zoom + 0.5)), math.max(200, math.floor(view.area[4] * zoom + 0.5))
end

---@return number
local function fitting_zoom() return math.min(view.width / view.area[3], view.height / view.area[4]) end

---@param zoom number
---@return number
local function limited(zoom) return math.min(math.max(zoom, fitting_zoom() * FARTHEST), fitting_zoom() * CLOSEST) end

local function fit()
  local area = view.area
  local camera = view.users or view.scenes or { x = area[1] + area[3] / 2, y = area[2] + area[4] / 2 }
  local zoom = camera.zoom and limited(camera.zoom) or fitting_zoom()
  view.zoom, view.matrix =
    zoom, { view.width / 2 - camera.x * zoom, view.height / 2 - camera.y * zoom, zoom, 0, 0, zoom }
end

local function measure()
  local width, height, density = host.size()
  view.width, view.height = width, height
  canvas.set_size(width, height, density)
end

--- Clears the canvas to the world's ground, and leaves the view in world units.
---@param world steer.World
---@param camera workbench.Camera? the scene's
function view.begin(world, camera)
  if view.is_games then return view.use_world() end
  local size = world.size
  view.scenes = camera
  measure()
  fit()
  host.clear(size and colors.outside or colors.ground)
  view.use_world()
  if size then canvas.box(0, 0, size.x, size.y, colors.ground) end
end

--- A camera that shows nothing, as one that zooms in from zero does, leaves the last one in place.
---@param matrix workbench.Matrix?
function view.use_games_camera(matrix)
  matrix = matrix or IDENTITY
  local zoom = math.sqrt(math.abs(matrix[3] * matrix[6] - matrix[4] * matrix[5]))
  if zoom > 0 and (zoom + matrix[1] + matrix[2]) * 0 == 0 then
    view.matrix, view.zoom = matrix, zoom
  end
  view.is_games = true
  measure()
  view.use_world()
end

--- Takes the camera over for the user, and brings a point of the world to a place on the canvas.
---@param point steer.Vec
---@param x number in points
---@param y number
---@param factor number? by which to zoom in
function view.hold(point, x, y, factor)
  local zoom = limited(view.zoom * (factor or 1))
  view.users = { x = point.x + (view.width / 2 - x) / zoom, y = point.y + (view.height / 2 - y) / zoom, zoom = zoom }
  fit()
end

---@param matrix workbench.Matrix
---@param scale number
local function use(matrix, scale)
  view.current, view.scale = matrix, scale
  canvas.set_view((table.unpack or unpack)(matrix))
end

function view.use_world() use(view.matrix, view.zoom) end

function view.use_points() use(IDENTITY, 1) end

---@param x number
---@param y number
---@return steer.Vec
function view.to_world(x, y)
  local m = view.matrix
  local area = m[3] * m[6] - m[4] * m[5]
  x, y = x - m[1], y - m[2]
  return steer.vec((x * m[6] - y * m[5]) / area, (y * m[3] - x * m[4]) / area)
end

---@param point { x: number, y: number }
---@param matrix workbench.Matrix? if it is not a point of the world
---@return number, number
function view.to_points(point, matrix)
  local m = matrix or view.matrix
  return m[1] + point.x * m[3] + point.y * m[5], m[2] + point.x * m[4] + point.y * m[6]
end

--- The points of the world at the canvas's corners.
---@return steer.Vec[]
function view.corners()
  local right, bottom = view.width, view.height
  return { view.to_world(0, 0), view.to_world(right, 0), view.to_world(0, bottom), view.to_world(right, bottom) }
end

--- A box round what the canvas shows: of the area, unless a game has the camera.
---@return number left
---@return number top
---@return number right
---@return number bottom
function view.visible()
  local area, left, top, right, bottom = view.area, math.huge, math.huge, -math.huge, -math.huge
  for _, corner in ipairs(view.corners()) do
    local x, y = corner:unpack()
    left, top, right, bottom = math.min(left, x), math.min(top, y), math.max(right, x), math.max(bottom, y)
  end
  if view.is_games then return left, top, right, bottom end
  return math.max(left, area[1]),
    math.max(top, area[2]),
    math.min(right, area[1] + area[3]),
    math.min(bottom, area[2] + area[4])
end

--- Where the mouse is taken to be until someone moves it: on a slow figure of eight.
---@param tick integer
---@return steer.Vec
function view.idle_mouse(tick)
  local area, angle = view.area, tick / 60 * 0.45
  return steer.vec(
    area[1] + area[3] * (0.5 + 0.33 * steer.sin(angle)),
    area[2] + area[4] * (0.5 + 0.28 * steer.sin(2 * angle))
  )
end

return view
