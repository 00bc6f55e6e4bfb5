-- Draws what a mover can see: the region in which `sees` is true.
local part = ...
local steer, canvas, colors, view = part "steer", part "canvas", part "colors", part "view"

local RAY_ANGLE, HALVINGS, FAINT = 0.03, 7, 0x28

---@param center steer.Vec
---@return number distance to the farthest that the canvas shows
local function farthest(center)
  local most = 0
  for _, corner in ipairs(view.corners()) do
    most = math.max(most, center:distance(corner))
  end
  return most
end

---@param world steer.World
---@param mover steer.Mover
---@param options table? as for `sees`
---@param color steer.Color? one that is opaque is made faint
return function(world, mover, options, color)
  if steer.type(mover) ~= "Mover" then
    error("draw: 'mover' must be a Mover, got " .. (steer.type(mover) or type(mover)), 0)
  end
  local shade = colors.read(color, colors.of_mover(mover)) --[[@as integer]]
  if not mover.alive then return end
  mover:sees(mover, options) -- which checks the options
  options = options or {}
  local center, through = steer.vec(canvas.place_of(mover)), { ignores = options.ignores }
  local range, fov =
    math.min(options.range or math.huge, farthest(center), 1e8), math.min(options.fov or math.huge, 2 * math.pi)
  local outline = fov < 2 * math.pi and { center:unpack() } or {}

  ---@param angle number
  ---@return steer.Vec
  local function cast(angle)
    local far = center + steer.vec(range, 0):rotate(angle)
    return world:raycast(center, far, through) or far
  end

  --- Adds a point, and before it those that bring out the edge of a shadow since the last.
  ---@param from number
  ---@param last steer.Vec
  ---@param to number
  ---@param point steer.Vec
  ---@param halvings integer
  local function add(from, last, to, point, halvings)
    local middle = halvings > 0 and cast((from + to) / 2)
    if middle and middle:distance(last:lerp(point, 0.5)) * view.zoom > 1 then
      add(from, last, (from + to) / 2, middle, halvings - 1)
      add((from + to) / 2, middle, to, point, halvings - 1)
    else
      outline[#outline + 1], outline[#outline + 2] = point:unpack()
    end
  end

  local rays, first = math.max(math.ceil(fov / RAY_ANGLE), 1), mover.heading - fov / 2
  local last = cast(first)
  add(first, last, first, last, 0)
  for ray = 1, rays do
    local point = cast(first + fov * ray / rays)
    add(first + fov * (ray - 1) / rays, last, first + fov * ray / rays, point, HALVINGS)
    last = point
  end
  canvas.outline(outline, shade % 256 == 255 and colors.faded(shade, FAINT) or shade, 0, true)
end
