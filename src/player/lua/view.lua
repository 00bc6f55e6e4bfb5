-- Which part of the world the canvas shows.
local part, host = ...
local steer, colors = require "steer", part "colors"

---@class player.Camera
---@field x number the world's point in the middle
---@field y number
---@field zoom number? as in the view; without it, the whole area would fit

local CLOSEST, FARTHEST = 4096, 1 / 16 -- times the zoom that fits

---@class player.View
---@field width number of the canvas, in points
---@field height number
---@field left number where the world's origin is, in points
---@field top number
---@field zoom number points in a world unit
---@field scale number points in a unit of what is being drawn
---@field scenes player.Camera? what the scene has asked for
---@field users player.Camera? what the user has made of it, which wins
local view = { width = 1280, height = 720, left = 0, top = 0, zoom = 1, scale = 1, area = { 0, 0, 1280, 720 } }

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

---@param width number
---@param height number
function view.fit(width, height)
  local area = view.area
  local camera = view.users or view.scenes or { x = area[1] + area[3] / 2, y = area[2] + area[4] / 2 }
  view.width, view.height = width, height
  view.zoom = camera.zoom and limited(camera.zoom) or fitting_zoom()
  view.left, view.top = width / 2 - camera.x * view.zoom, height / 2 - camera.y * view.zoom
end

--- Clears the canvas to the world's ground, and leaves the view in world units.
---@param world steer.World
---@param camera player.Camera? the scene's
function view.begin(world, camera)
  local size = world.size
  view.scenes = camera
  view.fit(host.begin_frame(size and colors.outside or colors.ground))
  view.use_world()
  if size then host.box(0, 0, size.x, size.y, colors.ground) end
end

--- Takes the camera over for the user, and brings a point of the world to a place on the canvas.
---@param point steer.Vec
---@param x number in points
---@param y number
---@param factor number? by which to zoom in
function view.hold(point, x, y, factor)
  local zoom = limited(view.zoom * (factor or 1))
  view.users = { x = point.x + (view.width / 2 - x) / zoom, y = point.y + (view.height / 2 - y) / zoom, zoom = zoom }
  view.fit(view.width, view.height)
end

function view.use_world()
  view.scale = view.zoom
  host.set_view(view.left, view.top, view.zoom)
end

function view.use_points()
  view.scale = 1
  host.set_view(0, 0, 1)
end

---@param x number
---@param y number
---@return steer.Vec
function view.to_world(x, y) return steer.vec((x - view.left) / view.zoom, (y - view.top) / view.zoom) end

---@param point { x: number, y: number } of the world
---@return number, number
function view.to_points(point) return view.left + point.x * view.zoom, view.top + point.y * view.zoom end

--- What the canvas shows of the area.
---@return number left
---@return number top
---@return number right
---@return number bottom
function view.visible()
  local area, low, high = view.area, view.to_world(0, 0), view.to_world(view.width, view.height)
  return math.max(low.x, area[1]),
    math.max(low.y, area[2]),
    math.min(high.x, area[1] + area[3]),
    math.min(high.y, area[2] + area[4])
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
